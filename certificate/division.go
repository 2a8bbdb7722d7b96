package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// divisionTree walks the proof of one subproblem. Cutting the set into sides x of +1
// and −1 is worth
//
//	γ·(D² − (kᵀx)²)/4 − 2m·Σ w·(1 − x(u)·x(v))/2.
type divisionTree struct {
	*problem
	// present is the value of the division that is claimed best.
	present float64
	nodes   []witness.Node
	// side is 0 for a free group.
	side  []float64
	exact bool
	form  form
}

// Two splits together answer for a pair without an edge, so each subproblem gets half of
// the tolerance.
const divisionShare = 0.5

// evenSplit checks a subproblem by its degree sums and the weight between them. At best
// it divides into equal halves and cuts no edge.
func (c *checker) evenSplit(first, second, between float64) (exact bool, err error) {
	gain := c.gamma*(first-second)*(first-second)/4 + c.twoM*between
	return c.accept(gain+c.doubtOf(first+second), divisionShare)
}

// present returns the degree sums of the first so many vertices and of the rest, and the
// weight between them.
func (p *problem) present(count int) (first, second, between float64) {
	for v, row := range p.rows {
		if v >= count {
			second += p.degree[v]
			continue
		}
		first += p.degree[v]
		for _, a := range row {
			if int(a.to) >= count {
				between += a.weight
			}
		}
	}
	return first, second, between
}

func (c *checker) division(ctx context.Context, first, second []int32, w *witness.Division) (exact bool, err error) {
	p, position := c.extract(slices.Concat(first, second))
	d1, d2, between := p.present(len(first))
	if len(w.Tree) == 0 {
		return c.evenSplit(d1, d2, between)
	}
	if p, _, err = p.reduce(ctx, &w.Reduction, position); err != nil {
		return false, err
	}
	if !inRange(w.Anchor, len(p.rows)) {
		return false, errors.New("the anchor is no group")
	}
	t := divisionTree{problem: p, present: c.gamma*d1*d2 - c.twoM*between, side: make([]float64, len(p.rows)), exact: true}
	t.side[w.Anchor] = 1
	// The shape is checked first, since one leaf can take seconds.
	if err := t.walkAll(w.Tree, func([]float64) error { return nil }); err != nil {
		return false, err
	}
	err = t.walkAll(w.Tree, func(y []float64) error { return cmp.Or(t.leaf(ctx, y), ctx.Err()) })
	return t.exact, err
}

func (t *divisionTree) walkAll(nodes []witness.Node, leaf func(y []float64) error) error {
	t.nodes = nodes
	if err := t.walk(len(t.side)-1, leaf); err != nil {
		return err
	}
	if len(t.nodes) > 0 {
		return errors.New("the tree has nodes beyond its end")
	}
	return nil
}

func (t *divisionTree) walk(free int, leaf func(y []float64) error) error {
	if len(t.nodes) == 0 {
		return errors.New("the tree does not cover every case")
	}
	node := t.nodes[0]
	t.nodes = t.nodes[1:]
	if node.Branch == nil {
		if len(node.Multipliers) != free {
			return fmt.Errorf("a leaf has %d multipliers for %d free groups", len(node.Multipliers), free)
		}
		return leaf(node.Multipliers)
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

// leaf eliminates the variable of the degree term last, which keeps the matrix sparse.
// If that loses too much precision, it eliminates it first.
func (t *divisionTree) leaf(ctx context.Context, y []float64) error {
	free := len(y)
	exact, err := t.judge(t.gain(ctx, y, free), divisionShare)
	if err != nil || t.whole && !exact && free < 500 {
		if exactly, againErr := t.judge(t.gain(ctx, y, 0), divisionShare); againErr == nil {
			exact, err = exactly, nil
		}
	}
	t.exact = t.exact && exact
	return err
}

// gain bounds what the sides of a leaf add to the present division. With c = γ/2m
// and any real τ, the form
//
//	Σ y·x² − xᵀAx + 2τ·kᵀx − τ²/c
//
// is at most Σy − (xᵀAx − c·(kᵀx)²). tau is the position of τ among the free groups.
func (t *divisionTree) gain(ctx context.Context, y []float64, tau int) float64 {
	one := len(y) + 1
	t.form.reset(one+1, tau)
	// A fixed group is the last variable, times its side.
	variable, sign := make([]int, len(t.side)), slices.Clone(t.side)
	var quarters sum
	free := 0
	for v, side := range t.side {
		if variable[v] = one; side == 0 {
			if variable[v], sign[v] = free, 1; free >= tau {
				variable[v]++
			}
			t.form.add(variable[v], variable[v], y[free])
			quarters.add(y[free])
			free++
		}
	}
	for v, row := range t.rows {
		inner, toFixed := 0.0, 0.0
		for _, a := range row {
			inner += a.weight
			if toFixed += a.weight * t.side[a.to]; t.side[v] == 0 && t.side[a.to] == 0 && int(a.to) > v {
				t.form.add(variable[v], variable[a.to], -a.weight)
			}
		}
		t.form.add(variable[v], one, -sign[v]*toFixed)
		t.form.add(variable[v], tau, sign[v]*t.degree[v])
		t.form.constant += 2 * inner
		quarters.add(-inner)
	}
	t.form.add(tau, tau, -t.twoM/t.gamma)
	t.form.linear, t.form.quadratic = 2*t.total, t.twoM/t.gamma
	floor := t.form.floor(ctx, t.slop())
	if math.IsInf(floor, -1) {
		return math.Inf(1)
	}
	quarters.add(-floor)
	var gain sum
	gain.add(t.gamma*t.total*t.total/4, t.twoM*quarters.above(t.slop())/4, -t.present)
	return gain.above(8 * unit)
}
