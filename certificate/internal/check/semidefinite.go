package check

import (
	"context"
	"errors"
	"math"

	"github.com/modmax/modmax/internal/witness"
)

// semidefiniteBound is for all partitions. If diag(y) less the coefficients of the pairs is positive
// semidefinite, a set is worth at most y/2 and the linear part for each member. A partition has each
// group once.
func (p *problem) semidefiniteBound(ctx context.Context, w *witness.Semidefinite) (float64, error) {
	n := len(p.rows)
	var form quadraticForm
	// No group is fixed, so the last variable stays out of the form.
	linear, err := addMultipliers(&form, w, n, n)
	if err != nil {
		return 0, err
	}
	var bound sum
	bound.add(linear...)
	for u := range int32(n) {
		row := form.row(int(u))
		for v := u + 1; int(v) < n; v++ {
			row[v] += p.null(u, v)
		}
		for _, a := range p.rows[u] {
			if a.to > u {
				row[a.to] -= p.valueAbove(a.weight)
				form.constant += 2 * p.Scale * math.Abs(a.weight)
			}
		}
		row[u] = w.Diagonal[u]
		bound.add(row[u] / 2)
	}
	form.constant += p.nullSize()
	// What rounding can take from disjoint sets adds up to no more than for all groups at once.
	floor := form.floor(ctx, p.slop())
	if math.IsInf(floor, -1) {
		return 0, errors.New("the matrix of a semidefinite bound is not definite")
	}
	bound.add(-floor / 2)
	return bound.above(4 * unit), nil
}

// triangles closes a node as quadratic does, with the multipliers of a semidefinite bound.
func (t *pricingTree) triangles(ctx context.Context, form *quadraticForm, node []int8, w *witness.Semidefinite) error {
	f := t.freePart(node)
	n := len(f.groups)
	linear, err := addMultipliers(form, w, n, n+2)
	if err != nil {
		return err
	}
	for i := range f.groups {
		f.linear[i].add(linear[i])
	}
	f.constant.add(linear[n])
	return t.closeByForm(ctx, form, f, w.Diagonal)
}

// addMultipliers begins a form on n groups with terms that are never negative at a set with the members
// x: a multiple of x(u)·x(v) for each pair, and for each flow from s on an edge from u to v, of
//
//	x(u) − x(u)·x(v) − x(s)·x(u) + x(s)·x(v).
//
// Flows may name so many positions; x is 1 at n, and 0 after it. The form gets minus the coefficients
// of the pairs. The linear parts are returned, with the constant at n. All is summed in whole units,
// which is exact.
func addMultipliers(form *quadraticForm, w *witness.Semidefinite, n, positions int) (linear []float64, err error) {
	if w == nil || len(w.Diagonal) != n || len(w.Pairs) < n*(n-1)/2 || !(w.Unit > 0 && w.Unit < 1e100) {
		return nil, errors.New("a semidefinite bound does not have a unit, and a multiplier for each group and pair")
	}
	pairs := make([]int32, n*(n-1)/2)
	if !w.Pairs.Unpack(pairs) {
		return nil, errors.New("a semidefinite bound does not have a multiplier for each pair")
	}
	form.reset(n + 1)
	for u := range n {
		for v := u + 1; v < n; v++ {
			form.row(u)[v], pairs = -float64(max(pairs[0], 0)), pairs[1:]
		}
	}
	if linear, err = addFlows(form, w.Edges, positions); err != nil {
		return nil, err
	}
	for u := range n {
		for v := u + 1; v < n; v++ {
			form.row(u)[v] *= w.Unit
			form.constant += 2 * math.Abs(form.row(u)[v])
		}
	}
	for i := range linear {
		linear[i] *= w.Unit
	}
	return linear, nil
}

func addFlows(form *quadraticForm, edges []witness.EdgeFlows, positions int) (linear []float64, err error) {
	one, total := int32(form.size-1), 0.0
	linear = make([]float64, form.size)
	addProduct := func(u, v int32, coefficient float64) {
		switch u, v = min(u, v), max(u, v); {
		case v > one:
		case v == one || u == v:
			linear[u] += coefficient
		default:
			form.add(int(u), int(v), -coefficient)
		}
	}
	for _, e := range edges {
		flows, ok := e.Flows.Sparse(positions)
		if !ok || !inRange(e.Ends[0], positions) || !inRange(e.Ends[1], positions) {
			return nil, errors.New("a semidefinite bound has flows that are not among its groups")
		}
		for _, f := range flows {
			u, v, amount := e.Ends[0], e.Ends[1], math.Abs(float64(f.Value))
			if f.Value < 0 {
				u, v = v, u
			}
			addProduct(u, u, amount)
			addProduct(u, v, -amount)
			addProduct(f.Index, u, -amount)
			addProduct(f.Index, v, amount)
			total += amount
		}
	}
	if total > 1<<50 {
		return nil, errors.New("the flows of a semidefinite bound are out of range")
	}
	return linear, nil
}
