package sdp

import (
	"context"
	"math"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/mip/internal/problem"
)

// certifier proposes multipliers and has them checked. All of the engine's
// bounds come from here.
type certifier struct {
	p      *problem.Problem
	factor *factor
	y      []float64
}

// newCertifier returns nil if p is too large to factorise, also for want of memory, or ctx ends.
func newCertifier(ctx context.Context, p *problem.Problem) *certifier {
	order := newOrdering(ctx, p)
	if order == nil {
		return nil
	}
	c := &certifier{p: p, y: make([]float64, p.Size())}
	tail := int64(p.Size() - order.head)
	if memory.Allocate(ctx, 8*(tail*tail+int64(len(order.column))), func() { c.factor = newFactor(p, order) }) != nil {
		return nil
	}
	return c
}

// SpectralBound returns a valid bound from one factorisation, or +Inf. It
// proves best optimal when the relaxation is tight there, which for a set left
// whole is the test of one eigenvalue.
func SpectralBound(ctx context.Context, p *problem.Problem, best *problem.Incumbent) float64 {
	c := newCertifier(ctx, p)
	if c == nil {
		return math.Inf(1)
	}
	fixed := make(problem.Sides, p.Size())
	anchor := p.Heaviest()
	fixed[anchor] = best.Sides[anchor]
	return c.atSides(ctx, fixed, best.Sides, best.Value, p.Threshold(best))
}

// atSides tries the multipliers that make sides, of the given value, a
// stationary point. Unlike those of the ascent they have full precision.
func (c *certifier) atSides(ctx context.Context, fixed, sides problem.Sides, value, goal float64) float64 {
	p := c.p
	for v, side := range sides {
		c.y[v] = float64(side) * p.Field(sides, v)
	}
	for _, t := range p.Terms {
		tilt := t.Tilt(sides)
		for v, side := range sides {
			c.y[v] -= float64(side) * (t.Coefficient * t.Mass[v] * tilt / p.WeightScale)
		}
	}
	c.shift(fixed, (goal-value)/2)
	return c.check(ctx, fixed, goal)
}

// atVectors tries the multipliers of the ascent, whose value is below goal.
func (c *certifier) atVectors(ctx context.Context, fixed problem.Sides, a *ascent, value, goal float64) float64 {
	a.multipliers(c.y)
	c.shift(fixed, 0.9*(goal-value))
	return c.check(ctx, fixed, goal)
}

// shift spends room, a rise in the bound, on making the matrix definite. Each
// free vertex gets a share by influence, and light ones a little more.
func (c *certifier) shift(fixed problem.Sides, room float64) {
	p := c.p
	floor, total := p.InfluenceSum/float64(64*p.Size()), 0.0
	for v, side := range fixed {
		if side == 0 {
			total += p.Influence[v] + floor
		}
	}
	rate := 4 * room / (p.WeightScale * total)
	for v, influence := range p.Influence {
		c.y[v] += rate * (influence + floor)
	}
}

// check asks gonum for a second opinion when only rounding keeps the sparse
// bound above goal.
func (c *certifier) check(ctx context.Context, fixed problem.Sides, goal float64) float64 {
	bound, margin := c.factor.bound(ctx, fixed, c.y)
	inDoubt := bound > goal && (math.IsInf(margin, 1) || bound-2*margin <= goal)
	if inDoubt && c.p.Size() <= maxCholesky {
		return min(bound, choleskyBound(c.p, fixed, c.y, goal))
	}
	return bound
}
