package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// divisionTree walks the proof of one subproblem. Cutting the set into sides x of +1
// and −1 is worth
//
//	Σ coefficient·(M² − (mᵀx)²)/4 − Scale·Σ w·(1 − x(u)·x(v))/2,
//
// where each term has the masses m, and their sum M.
type divisionTree struct {
	*problem
	// present is the value of the division that is claimed best.
	present float64
	nodes   []witness.Node
	// side is 0 for a free group.
	side  []float64
	exact bool
	form  quadraticForm
	// flows has the parts of the present leaf, by the index that its witness gives a pair.
	flows map[int32]int32
}

// Two splits together answer for a pair without an edge, so each subproblem gets half of
// the tolerance.
const divisionShare = 0.5

// extent has the sums over a community of the strengths, and of the masses in the first term.
type extent struct{ strength, mass float64 }

func (c *Checker) extentOf(members []int32) (e extent) {
	for _, v := range members {
		e.strength += c.Strength[v]
		e.mass += c.Terms[0].Mass[v]
	}
	return e
}

// evenSplit checks a subproblem by the masses of its communities and the weight between them.
// At best it divides into halves of equal mass and cuts no edge.
func (c *Checker) evenSplit(first, second extent, edges edgeSum) (exact bool, err error) {
	if c.Total == 0 {
		// Without edges every partition is worth 0.
		return true, nil
	}
	if !c.Convex() {
		return false, fmt.Errorf("it has no tree, and an even split is no bound for %s", c.Name)
	}
	if edges.hasNegative {
		return false, errors.New("it has no tree, and an even split is no bound beside a negative weight")
	}
	coefficient, excess, mass := c.Terms[0].Coefficient, first.mass-second.mass, first.mass+second.mass
	noise := c.noise(first.strength+second.strength, coefficient*mass*mass)
	return c.accept(coefficient*excess*excess/4+c.Scale*edges.between, c.doubtOf(noise), divisionShare)
}

// cut returns the value of dividing the first so many vertices from the rest, and its edges.
func (p *problem) cut(count int) (value float64, edges edgeSum) {
	for v, row := range p.rows {
		for _, a := range row {
			edges.hasNegative = edges.hasNegative || a.weight < 0
			if v < count && int(a.to) >= count {
				edges.between += a.weight
			}
		}
	}
	for t, term := range p.Terms {
		var first, second sum
		first.add(p.mass[t][:count]...)
		second.add(p.mass[t][count:]...)
		value += term.Coefficient * first.value * second.value
	}
	return value - p.Scale*edges.between, edges
}

func (c *Checker) CheckDivision(ctx context.Context, first, second []int32, w *witness.Division) (exact bool, err error) {
	p, position := c.extract(slices.Concat(first, second))
	present, edges := p.cut(len(first))
	if len(w.Tree) == 0 {
		return c.evenSplit(c.extentOf(first), c.extentOf(second), edges)
	}
	if p, _, err = p.reduce(ctx, &w.Reduction, position); err != nil {
		return false, err
	}
	if err := p.checkDense(); err != nil {
		return false, err
	}
	if !inRange(w.Anchor, len(p.rows)) {
		return false, errors.New("the anchor is no group")
	}
	t := divisionTree{problem: p, present: present, side: make([]float64, len(p.rows)), exact: true}
	t.side[w.Anchor] = 1
	// The shape is checked first, since one leaf can take seconds.
	if err := t.walkAll(w.Tree, func(witness.Node) error { return nil }); err != nil {
		return false, err
	}
	err = t.walkAll(w.Tree, func(n witness.Node) error { return cmp.Or(t.leaf(ctx, n), ctx.Err()) })
	return t.exact, err
}

func (t *divisionTree) walkAll(nodes []witness.Node, leaf func(witness.Node) error) error {
	t.nodes = nodes
	if err := t.walk(len(t.side)-1, leaf); err != nil {
		return err
	}
	if len(t.nodes) > 0 {
		return errors.New("the tree has nodes beyond its end")
	}
	return nil
}

func (t *divisionTree) walk(free int, leaf func(witness.Node) error) error {
	if len(t.nodes) == 0 {
		return errors.New("the tree does not cover every case")
	}
	node := t.nodes[0]
	t.nodes = t.nodes[1:]
	if node.Branch == nil {
		if len(node.Multipliers) != free {
			return fmt.Errorf("a leaf has %d multipliers for %d free groups", len(node.Multipliers), free)
		}
		return leaf(node)
	}
	v := *node.Branch
	if !inRange(v, len(t.side)) || t.side[v] != 0 {
		return errors.New("the tree branches on what is no free group")
	}
	for _, t.side[v] = range [2]float64{1, -1} {
		if err := t.walk(free-1, leaf); err != nil {
			return err
		}
	}
	t.side[v] = 0
	return nil
}
