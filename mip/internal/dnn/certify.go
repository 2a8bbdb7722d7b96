package dnn

import (
	"context"
	"math"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/dense"
)

// Certifier turns multipliers into valid bounds. Its zero value is ready to use.
//
// At a set, x is 0 or 1. So adding λ·x(i)·x(j) for each pair, μ·x(i)·(1 − x(j)) for each arc
// and y·(x − x²) for each vertex never lowers its value, as long as λ, μ ≥ 0. The sum is a
// quadratic in x, and if that is concave its maximum over all real x is a bound (Poljak,
// Rendl and Wolkowicz 1995). Every pair has a multiplier, so the matrix is dense and takes
// the null model's terms as they are, whatever their signs.
type Certifier struct {
	// Record, unless it is nil, gets the multipliers of the next bound on a set.
	Record *witness.Step
	matrix dense.Symmetric
	// magnitude sums the sizes of all that has entered the matrix.
	magnitude float64
}

// build writes minus twice that quadratic as a matrix, whose last row stands for a
// constant 1. shift(v) is added to v's y. It returns Σy, and a bound on what rounding the
// entries can do to a value.
func (c *Certifier) build(r *Relaxation, shift func(v int) float64) (trace, margin float64) {
	p, n := r.p, r.p.Size()
	c.matrix.Reset(n + 1)
	r.measureSpread()
	r.sumTerms()
	c.magnitude = math.Abs(p.Constant)
	for v := range n {
		r.visit(v)
		c.addPairs(r, v)
		c.addEdges(r, v)
		row, y := c.matrix.Row(v), r.Diagonal(v)+shift(v)
		row[v] = y
		if r.isSet() {
			row[v] *= 2
			row[n] -= y + p.Linear[v]
			c.magnitude += math.Abs(p.Linear[v])
		}
		trace += y
		c.magnitude += 2 * math.Abs(y)
		if c.Record != nil {
			c.Record.Diagonal = append(c.Record.Diagonal, y)
		}
	}
	for _, term := range p.Terms {
		extent := 0.0
		for _, mass := range term.Mass {
			extent += math.Abs(mass)
		}
		c.magnitude += math.Abs(term.Coefficient) * extent * extent
	}
	return trace, float64(n+8)*0x1p-52*c.magnitude + p.Margin
}

// addPairs enters the null model and λ for v and each later vertex. The products must be v's.
func (c *Certifier) addPairs(r *Relaxation, v int) {
	n := r.p.Size()
	row := c.matrix.Row(v)[:n]
	for _, term := range r.p.Terms {
		pull, masses := term.Coefficient*term.Mass[v], term.Mass[:n]
		for u := v + 1; u < n; u++ {
			row[u] += pull * masses[u]
		}
	}
	penalty, multipliers, total := pairPenalty*r.degree[v]/r.spread, r.pairMultipliers[v*r.stride:][:n], 0.0
	for u := v + 1; u < n; u++ {
		multiplier := r.unit * float64(positive(multipliers[u]-penalty*r.degree[u]*r.products[u]))
		row[u] -= multiplier
		total += multiplier
		if c.Record != nil {
			c.Record.Pairs = append(c.Record.Pairs, multiplier)
		}
	}
	c.magnitude += total
}

// addEdges enters the weights, and for a set μ, of the edges from v to later vertices.
func (c *Certifier) addEdges(r *Relaxation, v int) {
	p, row, last := r.p, c.matrix.Row(v), r.p.Size()
	for arc := p.Start[v]; arc < p.Start[v+1]; arc++ {
		u := int(p.Target[arc])
		if u < v {
			continue
		}
		row[u] -= p.Weight[arc]
		c.magnitude += math.Abs(p.Weight[arc])
		// A witness leaves out the edges' multipliers if it has none.
		if len(r.constrained) == 0 {
			continue
		}
		scaledNear, scaledFar, _ := r.effectiveMultipliers(v, arc)
		near, far := r.unit*float64(scaledNear), r.unit*float64(scaledFar)
		row[u] += near + far
		row[last] -= near
		c.matrix.Row(u)[last] -= far
		c.magnitude += 2 * (near + far)
		if c.Record != nil {
			c.Record.Edges = append(c.Record.Edges, near, far)
		}
	}
}

// BoundSet returns an upper bound on the value of any set, or +Inf. The least value of the
// matrix's form, with its last variable at 1, is its last pivot.
func (c *Certifier) BoundSet(ctx context.Context, r *Relaxation) float64 {
	p := r.p
	_, margin := c.build(r, func(v int) float64 { return float64(r.shift) * p.Scale * p.Degree[v] })
	if math.IsNaN(margin) {
		return math.Inf(1)
	}
	return p.Constant - c.matrix.LastPivot(ctx)/2 + margin
}

// BoundPartition returns an upper bound on the value of any partition, or +Inf. It
// is about room above the estimate.
//
// Let V have the values of the pairs. If diag(y) − V − λ is positive semidefinite, a set is
// worth xᵀVx/2 ≤ yᵀx/2. The sets of a partition have each vertex once, which gives Σy/2.
func (c *Certifier) BoundPartition(ctx context.Context, r *Relaxation, room float64) float64 {
	p, total := r.p, 0.0
	for _, k := range p.Degree {
		total += k
	}
	floor := total / float64(16*p.Size())
	rate := 2 * room / (total + floor*float64(p.Size()))
	trace, margin := c.build(r, func(v int) float64 { return rate * (p.Degree[v] + floor) })
	if math.IsInf(c.matrix.LastPivot(ctx), -1) || math.IsNaN(trace+margin) {
		return math.Inf(1)
	}
	return trace/2 + margin
}
