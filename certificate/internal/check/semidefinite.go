package check

import (
	"context"
	"errors"
	"math"

	"github.com/modmax/modmax/internal/witness"
)

const (
	// mostFlow keeps every sum of whole multipliers below 2⁵³, where it is exact. A flow has four products.
	mostFlow = 1 << 50
	// mostUnit is the limit on all numbers of a witness, which keeps their products from overflowing.
	mostUnit = 1e100
)

// semidefiniteBound is at least the value of every partition.
//
// With the multipliers added, a set with the members x is worth at most xᵀPx/2 + λᵀx, where P has the
// coefficients of the pairs and λ the linear ones. If diag(y) − P is positive semidefinite, xᵀPx ≤ Σ y·x² = Σ y·x.
// So a set is worth at most y/2 + λ for each member, and a partition has each group once.
//
// Elimination shows that a nearby matrix is positive semidefinite, and −floor bounds the sizes of all entries of
// the difference together. Disjoint sets use different entries, so that margin is needed only once.
func (p *problem) semidefiniteBound(ctx context.Context, w *witness.Semidefinite) (float64, error) {
	if err := p.checkDense(); err != nil {
		return 0, err
	}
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
	floor := form.floor(ctx, p.slop())
	if math.IsInf(floor, -1) {
		return 0, errors.New("the matrix of a semidefinite bound is not definite")
	}
	bound.add(-floor / 2)
	return bound.above(4 * unit), nil
}

// addMultipliers begins a form on n groups with terms that are never negative at a set with the members
// x: a multiple of x(u)·x(v) for each pair, and for each flow from s on an edge from u to v, of
//
//	x(u) − x(u)·x(v) − x(s)·x(u) + x(s)·x(v).
//
// That is x(u)·(1 − x(v)) if s is out, and x(v)·(1 − x(u)) if it is in: a triangle inequality.
//
// Flows may name so many positions; x is 1 at n, and 0 after it. The form gets minus the coefficients
// of the pairs. The linear parts are returned, with the constant at n. All is summed in whole units,
// which is exact.
func addMultipliers(form *quadraticForm, w *witness.Semidefinite, n, positions int) (linear []float64, err error) {
	if w == nil || len(w.Diagonal) != n || len(w.Pairs) < n*(n-1)/2 || !(w.Unit > 0 && w.Unit < mostUnit) {
		return nil, errors.New("a semidefinite bound does not have a unit, and a multiplier for each group and pair")
	}
	pairs := make([]int32, n*(n-1)/2)
	if !w.Pairs.Unpack(pairs) {
		return nil, errors.New("a semidefinite bound does not have a multiplier for each pair")
	}
	form.reset(n + 1)
	for u := range n {
		for v := u + 1; v < n; v++ {
			form.row(u)[v] = -float64(max(pairs[0], 0))
			pairs = pairs[1:]
		}
	}
	linear, err = addFlows(form, w.Edges, positions)
	if err != nil {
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
	one := int32(form.size - 1)
	total := 0.0
	linear = make([]float64, form.size)
	addProduct := func(u, v int32, coefficient float64) {
		u, v = min(u, v), max(u, v)
		switch {
		case v > one:
			// One factor is 0.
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
			u, v := e.Ends[0], e.Ends[1]
			amount := math.Abs(float64(f.Value))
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
	if total > mostFlow {
		return nil, errors.New("the flows of a semidefinite bound are out of range")
	}
	return linear, nil
}
