package dnn

import (
	"math"

	"github.com/modmax/modmax/mip/internal/dense"
)

// These affect only how fast the multipliers become good.
const (
	pairPenalty, pairInertia = 0.2, 0.3
	edgePenalty, edgeInertia = 0.2, 0.5
	// The penalties are divided by spreads, which vanish at a set.
	leastSpread, edgeFloor = 0.001, 0.002
	jitter                 = 0.02
	sweepsInStep           = 2

	firstShift, maxShift, shiftShare = 0.01, 0.03, 0.7
)

// Relaxation is the state of the augmented Lagrangian for one problem.
//
// For a partition each vector u has length 1. For a single set it lies on the
// sphere u·u = u[0], and u[0] is the degree of membership x. There, edges also
// have the constraints u(i)·u(j) ≤ x(i) and x(j).
type Relaxation struct {
	p            *Problem
	rank, stride int
	// vectors has a row for each vertex, and columns one for each dimension.
	vectors, columns []float32
	// Each pair has a multiplier, and so has each arc.
	pairMultipliers, arcMultipliers []float32
	// constrained lists the arcs that have a penalty, and firstConstrained each vertex's first.
	constrained, firstConstrained []int32

	// These are the problem's numbers, scaled for single precision. unit is the
	// problem's value of 1.
	degree, weight, arcPenalty, linear []float32
	unit                               float64
	// pull is the coefficient of a first term whose masses are the degrees, which the
	// kernel of the penalties takes along. terms has all others.
	pull  float32
	terms []nullTerm

	products, coefficients, gradient []float32
	// spread is Σ degree·x·(1 − x), the scale of the products.
	spread float32
	// diagonal has each sphere's multiplier, as of the vertex's last visit.
	diagonal []float32
	// shift·degree·x·(1 − x) is added to the value of a set. It keeps the vectors off
	// the poles, where they would learn no multipliers. As a shift of the diagonal, it is
	// the margin by which the certificate's matrix is definite.
	shift float32
}

func (r *Relaxation) vector(v int) []float32 { return r.vectors[v*r.rank:][:r.rank] }

func (r *Relaxation) constrainedArcs(v int) []int32 {
	return r.constrained[r.firstConstrained[v]:r.firstConstrained[v+1]]
}

func (r *Relaxation) isSet() bool { return r.p.Linear != nil }

// turn points v's vector along the gradient.
func (r *Relaxation) turn(v int) {
	squares := float32(0)
	for _, g := range r.gradient {
		squares += g * g
	}
	if !(squares > 0x1p-120) {
		return
	}
	scale, centre := 1/float32(math.Sqrt(float64(squares))), float32(0)
	if r.isSet() {
		scale, centre = scale/2, 0.5
	}
	own, column := r.vector(v)[:len(r.gradient)], r.columns[v:]
	for d, g := range r.gradient {
		// The added constant keeps a decaying component from becoming denormal.
		own[d] = scale*g + centre + 0x1p-24
		column[d*r.stride], centre = own[d], 0
	}
}

// Membership returns v's x, from 0 to 1.
func (r *Relaxation) Membership(v int) float64 { return float64(r.columns[v]) }

// Diagonal returns the multiplier of v's sphere, in the problem's units.
func (r *Relaxation) Diagonal(v int) float64 { return float64(r.diagonal[v]) * r.unit }

func (r *Relaxation) measureSpread() {
	total := float32(0)
	r.spread = 0
	for v, x := range r.columns[:r.p.Size()] {
		total += r.degree[v]
		r.spread += r.degree[v] * x * (1 - x)
	}
	r.spread += leastSpread * total
	if !r.isSet() {
		r.spread = total * pairPenalty
	}
}

// Step moves the vectors and then the multipliers. It returns the Lagrangian, which
// estimates the bound.
func (r *Relaxation) Step() (estimate float64) {
	r.measureSpread()
	for range sweepsInStep {
		r.sumTerms()
		estimate = r.sweep()
	}
	r.moveMultipliers()
	return estimate
}

// moveMultipliers has a pass of its own, in which no vector moves. Otherwise a pair's two
// copies of its multiplier would drift apart, and set the vectors spinning.
func (r *Relaxation) moveMultipliers() {
	for v := range r.p.Size() {
		r.penalize(v, 1)
		for _, arc := range r.constrainedArcs(v) {
			near, _, _ := r.effectiveMultipliers(v, arc)
			r.arcMultipliers[arc] = max(near, dense.Negligible)
		}
	}
}

// penalize computes v's products, and its coefficients but for the edges.
func (r *Relaxation) penalize(v int, step float32) {
	k := r.degree[v]
	dense.Combine(r.products, r.columns, r.vector(v), r.stride)
	dense.Penalize(r.coefficients, r.products, r.pairMultipliers[v*r.stride:][:r.stride], r.degree, pairPenalty*k/r.spread, r.pull*k, step)
}

func (r *Relaxation) sweep() float64 {
	value := 0.0
	for v := range r.p.Size() {
		share, inertia := r.visit(v)
		value += float64(share)
		own, keep := r.vector(v), inertia
		if r.isSet() {
			keep *= 2
			r.gradient[0] -= keep / 2
		}
		for d, u := range own {
			r.gradient[d] += keep * u
		}
		r.addToTerms(v, -1)
		r.turn(v)
		r.addToTerms(v, 1)
	}
	return r.p.Constant + value*r.unit
}

// visit computes v's gradient and its sphere's multiplier. It returns v's share of the Lagrangian,
// and about the curvature that the penalties add.
func (r *Relaxation) visit(v int) (share, inertia float32) {
	own, k := r.vector(v), r.degree[v]
	r.penalize(v, 0)
	r.coefficients[v], inertia = 0, pairInertia*pairPenalty*k
	linear := r.linear[v]
	from, to := r.p.Start[v], r.p.Start[v+1]
	weights, coefficients := r.weight[from:to], r.coefficients
	for i, u := range r.p.Target[from:to] {
		coefficients[u] += weights[i]
	}
	for _, arc := range r.constrainedArcs(v) {
		near, far, curvature := r.effectiveMultipliers(v, arc)
		coefficients[r.p.Target[arc]] -= near + far
		linear += near
		inertia += curvature
	}
	dense.Project(r.gradient, r.columns, r.coefficients, r.stride)
	r.pullByTerms(v)
	along := float32(0)
	for d, u := range own {
		along += r.gradient[d] * u
	}
	if !r.isSet() {
		r.diagonal[v] = along
		return along / 2, inertia
	}
	r.gradient[0] += linear + r.shift*k*(1-2*own[0])
	r.diagonal[v] = 2*(along+(linear+r.shift*k*(1-2*own[0]))*own[0]) - r.gradient[0]
	return along/2 + linear*own[0], inertia
}

// effectiveMultipliers returns those of the constraints at v's end of an arc and at
// the other. The products must be v's.
func (r *Relaxation) effectiveMultipliers(v int, arc int32) (near, far, curvature float32) {
	u := r.p.Target[arc]
	x, y, product := r.columns[v], r.columns[u], r.products[u]
	otherSpread := y * (1 - y)
	penalty := edgePenalty * r.arcPenalty[arc] / (x*(1-x) + otherSpread + edgeFloor)
	near = positive(r.arcMultipliers[arc] - penalty*(x-product))
	far = positive(r.arcMultipliers[r.p.Reverse[arc]] - penalty*(y-product))
	if near+far > dense.Negligible {
		curvature = edgeInertia * penalty * otherSpread
	}
	return near, far, curvature
}

// positive is max(x, 0) without the care for NaN that makes that slow.
func positive(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}

// AdaptShift spends a part of room, by which the bound may exceed the estimate, on the
// shift.
func (r *Relaxation) AdaptShift(room float64) {
	affordable := shiftShare * room / (r.unit * float64(r.spread))
	present := float64(r.shift)
	r.shift = float32(max(min(affordable, 1.5*present+0.002, maxShift), present/2))
}

// ShiftCost returns what the shift adds to the bound.
func (r *Relaxation) ShiftCost() float64 {
	return r.unit * float64(r.shift) * float64(r.spread)
}
