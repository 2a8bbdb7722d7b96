package dnn

import (
	"context"
	"math"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/dense"
)

// Certifier turns multipliers into valid bounds. Its zero value is ready to use.
//
// Adding price·x(i)·x(j) for each pair, price·(x(i) − x(i)·x(j)) for each arc and
// tension·(x − x²) for each vertex never lowers the value of a set, as long as the
// prices are not negative. The sum is a quadratic in x, and if that is concave its
// maximum over all real x is a bound.
type Certifier struct {
	// Record, unless it is nil, gets the multipliers of the next bound on a set.
	Record *witness.Step
	matrix dense.Symmetric
}

// build writes minus twice that quadratic as a matrix, whose last row stands for a
// constant 1. shift(v) is added to v's tension. It returns the sum of the tensions,
// and a bound on what rounding the entries can do to a value.
func (c *Certifier) build(r *Relaxation, shift func(v int) float64) (tensions, doubt float64) {
	p, n := r.p, r.p.Size()
	c.matrix.Reset(n + 1)
	r.measureSpread()
	magnitude, degrees := math.Abs(p.Constant), 0.0
	for v := range n {
		r.visit(v)
		row, k := c.matrix.Row(v), p.Degree[v]
		penalty, prices := pairPenalty*r.degree[v]/r.spread, r.prices[v*r.stride:][:n]
		for u := v + 1; u < n; u++ {
			price := r.unit * float64(positive(prices[u]-penalty*r.degree[u]*r.products[u]))
			row[u] = p.Gamma*k*p.Degree[u] - price
			if magnitude += price; c.Record != nil {
				c.Record.Pairs = append(c.Record.Pairs, price)
			}
		}
		for arc := p.Start[v]; arc < p.Start[v+1]; arc++ {
			u := int(p.Target[arc])
			if u < v {
				continue
			}
			row[u] -= p.Weight[arc]
			magnitude += p.Weight[arc]
			if r.isSet() {
				scaledNear, scaledFar, _ := r.effectiveEdgePrices(v, arc)
				near, far := r.unit*float64(scaledNear), r.unit*float64(scaledFar)
				row[u] += near + far
				row[n] -= near
				c.matrix.Row(u)[n] -= far
				if magnitude += 2 * (near + far); c.Record != nil {
					c.Record.Edges = append(c.Record.Edges, near, far)
				}
			}
		}
		tension := r.Tension(v) + shift(v)
		if row[v] = tension; r.isSet() {
			row[v] *= 2
			row[n] -= tension + p.Linear[v]
			magnitude += math.Abs(p.Linear[v])
		}
		if tensions += tension; c.Record != nil {
			c.Record.Tensions = append(c.Record.Tensions, tension)
		}
		magnitude += 2 * math.Abs(tension)
		degrees += k
	}
	return tensions, float64(n+8)*0x1p-52*(magnitude+p.Gamma*degrees*degrees) + p.Doubt
}

// BoundSet returns an upper bound on the value of any set, or +Inf.
func (c *Certifier) BoundSet(ctx context.Context, r *Relaxation) float64 {
	p := r.p
	_, doubt := c.build(r, func(v int) float64 { return float64(r.cushion) * p.TwoM * p.Degree[v] })
	return p.Constant - c.matrix.LastPivot(ctx)/2 + doubt
}

// BoundPartition returns an upper bound on the value of any partition, or +Inf. It
// is about room above the estimate.
//
// If diag(tension) less the matrix of values and prices is positive semidefinite,
// no set is worth more than half of its tensions.
func (c *Certifier) BoundPartition(ctx context.Context, r *Relaxation, room float64) float64 {
	p, total := r.p, 0.0
	for _, k := range p.Degree {
		total += k
	}
	floor := total / float64(16*p.Size())
	rate := 2 * room / (total + floor*float64(p.Size()))
	tensions, doubt := c.build(r, func(v int) float64 { return rate * (p.Degree[v] + floor) })
	if math.IsInf(c.matrix.LastPivot(ctx), -1) || math.IsNaN(tensions+doubt) {
		return math.Inf(1)
	}
	return tensions/2 + doubt
}
