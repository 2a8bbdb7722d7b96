package check

import (
	"context"
	"errors"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/internal/witness"
)

// freePart is what a node leaves open. The reduced cost of a set is the constant, plus the
// linear term of each free member, plus the values of the pairs among those.
type freePart struct {
	constant sum
	groups   []int32
	linear   []sum
	// edges are in rising order of their ends, which are positions in groups.
	edges []freeEdge
}

type freeEdge struct {
	u, v  int
	value float64
}

func (t *pricingTree) freePart(node []int8) (f freePart) {
	f.constant, _ = t.reducedCost(node)
	position, inside := make([]int, len(node)), t.massIn(node)
	for v := range int32(len(node)) {
		if node[v] == free {
			linear := t.link(node, v, inside)
			linear.add(-t.duals[v])
			position[v], f.groups, f.linear = len(f.groups), append(f.groups, v), append(f.linear, linear)
		}
	}
	for _, v := range f.groups {
		for _, a := range t.rows[v] {
			if node[a.to] == free && a.to > v {
				f.edges = append(f.edges, freeEdge{position[v], position[a.to], t.valueAbove(a.weight)})
			}
		}
	}
	return f
}

// denseLeaf is a node with the step that closes it by a matrix.
type denseLeaf struct {
	node []int8
	step *witness.Step
}

// leavesInBatch keeps many cores busy, although leaves differ widely in size.
const leavesInBatch = 1024

// checkDenseLeaves checks those that wait, if they are at least so many.
func (t *pricingTree) checkDenseLeaves(ctx context.Context, least int) error {
	if len(t.denseLeaves) < least {
		return nil
	}
	leaves := t.denseLeaves
	t.denseLeaves = nil
	return firstFailure(ctx, len(leaves), func(i int) error {
		// A matrix is lent to each core, which bounds the memory however many components are checked at once.
		form := <-t.forms
		defer func() { t.forms <- form }()
		leaf := leaves[i]
		if err := form.reserve(ctx, 1+count(leaf.node, free)); err != nil {
			return err
		}
		if leaf.step.Rule == witness.Quadratic {
			return t.quadratic(ctx, form, leaf.node, leaf.step)
		}
		return t.triangles(ctx, form, leaf.node, leaf.step.Semidefinite)
	})
}

func count(node []int8, state int8) (count int) {
	for _, s := range node {
		if s == state {
			count++
		}
	}
	return count
}

// quadratic adds terms that are never negative at a set: a multiple of x(u)·x(v) for
// each pair, of x(u)·(1 − x(v)) both ways for each edge, and of x − x² for each group.
// The form is minus twice the result.
func (t *pricingTree) quadratic(ctx context.Context, form *quadraticForm, node []int8, step *witness.Step) error {
	f := t.freePart(node)
	n := len(f.groups)
	ofEdges := step.Edges
	// Plain modularity keeps to the rules of version 1.
	if len(ofEdges) == 0 && t.Name != string(model.Modularity) {
		ofEdges = make([]float64, 2*len(f.edges))
	}
	if len(step.Diagonal) != n || len(ofEdges) != 2*len(f.edges) || len(step.Pairs) != n*(n-1)/2 {
		return errors.New("a quadratic bound does not have a multiplier for each group, edge and pair")
	}
	form.reset(n + 1)
	pairs := step.Pairs
	for i := range n {
		for j := i + 1; j < n; j++ {
			form.addEntry(i, j, -max(pairs[0], 0))
			pairs = pairs[1:]
		}
	}
	for i, e := range f.edges {
		for end, v := range [2]int{e.u, e.v} {
			multiplier := max(ofEdges[2*i+end], 0)
			form.addEntry(e.u, e.v, multiplier)
			form.addEntry(v, n, -multiplier)
		}
	}
	return t.closeByForm(ctx, form, f, step.Diagonal)
}

// addEntry is add for a term that has been rounded.
func (f *quadraticForm) addEntry(i, j int, x float64) {
	f.add(i, j, x)
	f.constant += 2 * max(x, -x)
}

// closeByForm adds the free part and the multiples of x − x² to a form that has the other multipliers.
func (t *pricingTree) closeByForm(ctx context.Context, form *quadraticForm, f freePart, diagonal []float64) error {
	n := len(f.groups)
	for i, v := range f.groups {
		form.addEntry(i, i, 2*diagonal[i])
		form.addEntry(i, n, -diagonal[i])
		form.addEntry(i, n, -f.linear[i].above(t.slop()))
		for j := i + 1; j < n; j++ {
			for k := range t.mass {
				form.addEntry(i, j, t.Terms[k].Coefficient*t.mass[k][v]*t.mass[k][f.groups[j]])
			}
		}
	}
	for _, e := range f.edges {
		form.addEntry(e.u, e.v, -e.value)
	}
	if f.constant.add(-form.floor(ctx, t.slop())/2, t.depth); !(f.constant.above(t.slop()) < 0) {
		return errors.New("a quadratic bound does not close its node")
	}
	return nil
}
