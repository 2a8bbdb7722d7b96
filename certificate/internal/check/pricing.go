package check

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// The states of a group in a node.
const (
	free int8 = iota
	in
	out
)

// pricingTree walks the proof that no set has a positive reduced cost, and finds the sets
// of an optimal partition that could have one of -depth or more.
//
// Both kinds are wanted. In a least set with a positive reduced cost, each member's link to
// the rest is at least 0 and at least its dual less the depth. Once there is no such set,
// that holds for the second kind too. Where the null model is not negative, the first kind
// is connected, and so is the second in some optimal partition.
type pricingTree struct {
	*problem
	duals  []float64
	depth  float64
	twins  twins
	steps  []witness.Step
	listed map[string]int
	pieces []piece
	// findPieces is nil where the walk has found them.
	findPieces func() error
	// denseLeaves has the nodes that a matrix closes. They take most of the time, and so wait
	// to be checked in batches, on all cores.
	denseLeaves []denseLeaf
}

func walkPricing(ctx context.Context, p *problem, w *witness.Pricing) (t *pricingTree, err error) {
	if len(w.Duals) != len(p.rows) {
		return nil, fmt.Errorf("it has %d duals for %d groups", len(w.Duals), len(p.rows))
	}
	if !(w.Depth >= 0) {
		return nil, errors.New("the depth is negative")
	}
	t = &pricingTree{problem: p, duals: w.Duals, depth: w.Depth, steps: w.Steps, listed: map[string]int{}}
	for i, set := range w.Sets {
		t.listed[fmt.Sprint(set)] = i
	}
	if t.twins, err = p.makeTwins(w.Twins, w.Duals); err != nil {
		return nil, err
	}
	if w.Order != nil {
		return t, t.eliminate(ctx, w)
	}
	if err := p.checkDense(); err != nil {
		return nil, err
	}
	if !slices.Equal(slices.Sorted(slices.Values(w.Roots)), identity(len(p.rows))) {
		return nil, errors.New("the roots do not have each group once")
	}
	rest := make([]int8, len(p.rows))
	for _, root := range w.Roots {
		rest[root] = in
		if err := t.walk(ctx, slices.Clone(rest), anyMass()); err != nil {
			return nil, err
		}
		rest[root] = out
	}
	if len(t.steps) > 0 {
		return nil, errors.New("the pricing proof has steps beyond its end")
	}
	return t, t.checkDenseLeaves(ctx, 0)
}

// walk takes a span that holds the mass of the node's wanted sets in the concave term.
func (t *pricingTree) walk(ctx context.Context, node []int8, mass span) (err error) {
	previous := ""
	for closed := false; !closed && err == nil; {
		if len(t.steps) == 0 || ctx.Err() != nil {
			return errors.New("the pricing proof does not cover every case")
		}
		step := &t.steps[0]
		t.steps = t.steps[1:]
		if slices.ContainsFunc(step.Groups, func(v int32) bool { return !inRange(v, len(node)) || node[v] == out }) {
			return errors.New("a step names a group that is not in its node")
		}
		switch step.Rule {
		case witness.Peel:
			closed, err = t.peel(node, step.Groups)
		case witness.Connect:
			if !t.NonNegative {
				return fmt.Errorf("a set need not be connected in %s", t.Name)
			}
			// A repeat has no effect, and would cost a pass for a few bytes.
			if previous != witness.Connect {
				closed = t.connect(node)
			}
		case witness.Prefix:
			closed = previous != witness.Prefix && t.twins.keepPrefixes(node)
		case witness.Flow:
			closed, err = t.flow(node, mass, step)
		case witness.Above, witness.Below:
			mass, err = t.trim(node, mass, step)
		case witness.Quadratic, witness.Triangles:
			t.denseLeaves = append(t.denseLeaves, denseLeaf{node, step})
			return t.checkDenseLeaves(ctx, leavesInBatch)
		case witness.Set:
			return t.reachSet(node)
		case witness.Branch:
			if len(step.Groups) != 1 || node[step.Groups[0]] != free {
				return errors.New("the pricing proof branches on what is no free group")
			}
			taken := slices.Clone(node)
			taken[step.Groups[0]], node[step.Groups[0]] = in, out
			err = t.walk(ctx, taken, mass)
		default:
			err = fmt.Errorf("unknown rule %.40q", step.Rule)
		}
		previous = step.Rule
	}
	return err
}

// massIn sums, for each term, the masses of the groups that are in.
func (t *pricingTree) massIn(node []int8) []sum {
	inside := make([]sum, len(t.Terms))
	for v, state := range node {
		if state == in {
			t.addMass(inside, v)
		}
	}
	return inside
}

func (t *pricingTree) addMass(masses []sum, v int) {
	for i := range masses {
		masses[i].add(t.mass[i][v])
	}
}

// link is the value of v's pairs with the other groups that are in. Those have these
// masses, with v if it is one of them.
func (t *pricingTree) link(node []int8, v int32, inside []sum) (link sum) {
	for i, term := range t.Terms {
		m := t.mass[i][v]
		link.addTimes(-term.Coefficient*m, inside[i])
		if node[v] == in {
			link.add(term.Coefficient * m * m)
		}
	}
	for _, a := range t.rows[v] {
		if node[a.to] == in {
			link.add(t.Scale * a.weight)
		}
	}
	return link
}

// pairAbove is at least the value of two groups with this weight between them.
func (t *pricingTree) pairAbove(v, u int32, weight float64) float64 {
	var pair sum
	pair.add(t.Scale * weight)
	for i, term := range t.Terms {
		pair.add(-term.Coefficient * t.mass[i][v] * t.mass[i][u])
	}
	return pair.above(4 * unit)
}

// partners returns the groups whose pair with v can be positive: its neighbours, or all if the
// null model has either sign.
func (t *pricingTree) partners(v int32) []arc {
	if t.NonNegative {
		return t.rows[v]
	}
	all := make([]arc, len(t.rows))
	for u := range all {
		all[u].to = int32(u)
	}
	for _, a := range t.rows[v] {
		all[a.to] = a
	}
	return slices.Delete(all, int(v), int(v)+1)
}

// peel drops groups that no wanted set can hold.
func (t *pricingTree) peel(node []int8, groups []int32) (closed bool, err error) {
	if len(groups) == 0 {
		return false, errors.New("a peel names no group")
	}
	inside := t.massIn(node)
	for _, v := range groups {
		if node[v] == out {
			return false, errors.New("a group is peeled twice")
		}
		most := t.link(node, v, inside)
		for _, a := range t.partners(v) {
			if node[a.to] == free {
				most.add(max(0, t.pairAbove(v, a.to, a.weight)))
			}
		}
		if t.duals[v] > t.depth {
			most.add(t.depth, -t.duals[v])
		}
		if !(most.above(t.slop()) < 0) {
			return false, errors.New("a group is peeled that could belong to a set")
		}
		if node[v] == in {
			return true, nil
		}
		node[v] = out
	}
	return false, nil
}

// connect drops the groups that a connected set cannot reach.
func (t *pricingTree) connect(node []int8) (closed bool) {
	start, reached := slices.Index(node, in), make([]bool, len(node))
	reached[start] = true
	for queue := []int32{int32(start)}; len(queue) > 0; queue = queue[1:] {
		for _, a := range t.rows[queue[0]] {
			if node[a.to] != out && !reached[a.to] {
				reached[a.to], queue = true, append(queue, a.to)
			}
		}
	}
	for v := range node {
		if !reached[v] {
			closed, node[v] = closed || node[v] == in, out
		}
	}
	return closed
}

// reducedCost is that of the groups that are in.
func (t *pricingTree) reducedCost(node []int8) (cost sum, members []int32) {
	before := make([]sum, len(t.Terms))
	for v, state := range node {
		if state != in {
			continue
		}
		for _, a := range t.rows[v] {
			if node[a.to] == in && int(a.to) < v {
				cost.add(t.Scale * a.weight)
			}
		}
		for i, term := range t.Terms {
			cost.addTimes(-term.Coefficient*t.mass[i][v], before[i])
		}
		cost.add(-t.duals[v])
		t.addMass(before, v)
		members = append(members, int32(v))
	}
	return cost, members
}

func (t *pricingTree) reachSet(node []int8) error {
	cost, members := t.reducedCost(node)
	loss := -cost.above(t.slop())
	index, listed := t.listed[fmt.Sprint(members)]
	switch {
	case slices.Contains(node, free):
		return errors.New("a node is closed as one set, but has free groups")
	case !(loss >= 0):
		return errors.New("a set may be worth more than its duals")
	case t.twins.keepPrefixes(node):
		// Another set stands for it.
	case listed:
		t.pieces = append(t.pieces, piece{index, members, loss})
	case loss <= t.depth:
		return errors.New("a set within the depth is not listed")
	}
	return nil
}
