package certificate

import (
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

// division gives each subproblem half of the tolerance, since two splits together
// answer for a pair without an edge.
func (c *checker) division(ctx context.Context, first, second []int32, w *witness.Division) (exact bool, err error) {
	p, position := c.extract(slices.Concat(first, second))
	labels := make([]int32, len(p.rows))
	whole := p.value(labels)
	for i := range first {
		labels[i] = 1
	}
	present := p.value(labels) - whole
	if len(w.Tree) == 0 {
		return p.judge(p.gamma*p.total*p.total/4-present, 0.5)
	}
	if p, _, err = p.reduce(&w.Reduction, position); err != nil {
		return false, err
	}
	if len(p.rows) > maxGroups || !inRange(w.Anchor, len(p.rows)) {
		return false, fmt.Errorf("the anchor is no group, or there are more than %d", maxGroups)
	}
	t := divisionTree{problem: p, present: present, nodes: w.Tree, side: make([]float64, len(p.rows)), exact: true}
	t.side[w.Anchor] = 1
	if err := t.walk(ctx); err != nil {
		return false, err
	}
	if len(t.nodes) > 0 {
		return false, errors.New("the tree has nodes beyond its end")
	}
	return t.exact, nil
}

func (t *divisionTree) walk(ctx context.Context) error {
	if len(t.nodes) == 0 {
		return errors.New("the tree does not cover every case")
	}
	node := t.nodes[0]
	if t.nodes = t.nodes[1:]; node.Branch == nil {
		return t.leaf(ctx, node.Multipliers)
	}
	v := *node.Branch
	if !inRange(v, len(t.side)) || t.side[v] != 0 {
		return errors.New("the tree branches on what is no free group")
	}
	for _, t.side[v] = range [2]float64{1, -1} {
		if err := t.walk(ctx); err != nil {
			return err
		}
	}
	t.side[v] = 0
	return nil
}

// leaf eliminates the variable of the degree term last, which keeps the matrix sparse.
// If that loses too much precision, it eliminates it first.
func (t *divisionTree) leaf(ctx context.Context, y []float64) error {
	free := 0
	for _, side := range t.side {
		free += 1 - int(math.Abs(side))
	}
	if len(y) != free {
		return fmt.Errorf("a leaf has %d multipliers for %d free groups", len(y), free)
	}
	exact, err := t.judge(t.gain(ctx, y, free), 0.5)
	if err != nil || t.whole && !exact && free < 500 {
		if exactly, againErr := t.judge(t.gain(ctx, y, 0), 0.5); againErr == nil {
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
