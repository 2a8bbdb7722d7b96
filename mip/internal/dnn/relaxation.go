package dnn

import (
	"math"
	"math/rand/v2"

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

	firstCushion, maxCushion, cushionShare = 0.01, 0.03, 0.7
)

// Relaxation is the state of the augmented Lagrangian for one problem.
//
// For a partition each vector u has length 1. For a single set it lies on the
// sphere u·u = u[0], and u[0] is the degree of membership x. There, each edge also
// has the constraints u(i)·u(j) ≤ x(i) and x(j).
type Relaxation struct {
	p            *Problem
	rank, stride int
	// vectors has a row for each vertex, and columns one for each dimension.
	vectors, columns []float32
	// prices has the multiplier of each pair, and edgePrices that of each arc.
	prices, edgePrices []float32

	// These are the problem's numbers, scaled for single precision. unit is the
	// problem's value of 1.
	degree, weight, linear []float32
	pull                   float32
	unit                   float64

	products, coefficients, gradient []float32
	// spread is Σ degree·x·(1 − x), the scale of the products.
	spread float32
	// tension is each sphere's multiplier, as of the vertex's last visit.
	tension []float32
	// cushion·degree·x·(1 − x) is added to the value of a set. It keeps the vectors
	// off the poles, where they would learn no prices, and it is the margin by which
	// the certificate's matrix is definite.
	cushion float32
}

func (r *Relaxation) load(p *Problem, rank int) {
	n := p.Size()
	r.p, r.rank, r.stride = p, rank, (n+dense.Strip-1)/dense.Strip*dense.Strip
	r.vectors, r.columns = resize(r.vectors, n*rank), zeroed(r.columns, rank*r.stride)
	r.prices, r.edgePrices = zeroed(r.prices, n*r.stride), zeroed(r.edgePrices, len(p.Target))
	r.degree, r.weight, r.linear = zeroed(r.degree, r.stride), resize(r.weight, len(p.Target)), zeroed(r.linear, n)
	r.products, r.coefficients = resize(r.products, r.stride), resize(r.coefficients, r.stride)
	r.gradient, r.tension = resize(r.gradient, rank), zeroed(r.tension, n)
	mean := 0.0
	for _, k := range p.Degree {
		mean += k / float64(n)
	}
	r.unit, r.pull = mean*p.TwoM, float32(p.Gamma*mean/p.TwoM)
	for v, k := range p.Degree {
		r.degree[v] = float32(k / mean)
	}
	for arc, w := range p.Weight {
		r.weight[arc] = float32(w / r.unit)
	}
	for v, a := range p.Linear {
		r.linear[v] = float32(a / r.unit)
	}
}

func (r *Relaxation) vector(v int) []float32 { return r.vectors[v*r.rank:][:r.rank] }

func (r *Relaxation) isSet() bool { return r.p.Linear != nil }

// Start begins at random. The rank is a multiple of 8.
func (r *Relaxation) Start(p *Problem, rank int, random *rand.Rand) {
	r.load(p, rank)
	r.cushion = 0
	if r.isSet() {
		r.cushion = firstCushion
	}
	for v := range p.Size() {
		for d := range r.gradient {
			r.gradient[d] = random.Float32() - 0.5
		}
		if r.isSet() {
			r.gradient[0] = -float32(math.Sqrt(float64(rank))) / 2
		}
		r.turn(v)
	}
}

// Inherit begins where the relaxation of a problem with more vertices stands.
func (r *Relaxation) Inherit(p *Problem, parent *Relaxation, random *rand.Rand) {
	r.load(p, parent.rank)
	r.cushion = max(parent.cushion, firstCushion)
	kept := matches(p.Vertex, parent.p.Vertex, nil)
	noise := random.Uint64()
	for v, old := range kept {
		copy(r.gradient, parent.vector(int(old)))
		r.gradient[0] -= 0.5
		// A vector that has settled on a pole would otherwise never leave it.
		for d := range r.gradient {
			noise = noise*6364136223846793005 + 1442695040888963407
			r.gradient[d] += jitter * float32(int32(noise>>32)) * 0x1p-32
		}
		r.turn(v)
		to, from := r.prices[v*r.stride:][:len(kept)], parent.prices[int(old)*parent.stride:][:parent.stride]
		scale := float32(parent.unit / r.unit)
		for u, old := range kept {
			to[u] = scale * from[old]
		}
	}
	for arc, old := range matches(p.Arc, parent.p.Arc, kept[:0]) {
		r.edgePrices[arc] = float32(parent.unit/r.unit) * parent.edgePrices[old]
	}
}

// matches appends the position in whole of each entry of part. Both are rising.
func matches(part, whole, positions []int32) []int32 {
	at := int32(0)
	for _, entry := range part {
		for whole[at] != entry {
			at++
		}
		positions = append(positions, at)
	}
	return positions
}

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

// Tension returns how strongly v is held where it is, in the problem's units.
func (r *Relaxation) Tension(v int) float64 { return float64(r.tension[v]) * r.unit }

func (r *Relaxation) measureSpread() {
	total := float32(0)
	r.spread = 0
	for v, x := range r.columns[:r.p.Size()] {
		total += r.degree[v]
		r.spread += r.degree[v] * x * (1 - x)
	}
	if r.spread += leastSpread * total; !r.isSet() {
		r.spread = total * pairPenalty
	}
}

// Step moves the vectors and then the prices. It returns the Lagrangian, which
// estimates the bound.
func (r *Relaxation) Step() (estimate float64) {
	r.measureSpread()
	for range sweepsInStep {
		estimate = r.sweep()
	}
	r.movePrices()
	return estimate
}

// movePrices has a pass of its own, in which no vector moves. Otherwise a pair's two
// copies of its price would drift apart, and set the vectors spinning.
func (r *Relaxation) movePrices() {
	for v := range r.p.Size() {
		r.penalize(v, 1)
		for arc := r.p.Start[v]; arc < r.p.Start[v+1] && r.isSet(); arc++ {
			near, _, _ := r.effectiveEdgePrices(v, arc)
			r.edgePrices[arc] = max(near, dense.Negligible)
		}
	}
}

// penalize computes v's products, and its coefficients but for the edges.
func (r *Relaxation) penalize(v int, step float32) {
	k := r.degree[v]
	dense.Combine(r.products, r.columns, r.vector(v), r.stride)
	dense.Penalize(r.coefficients, r.products, r.prices[v*r.stride:][:r.stride], r.degree, pairPenalty*k/r.spread, r.pull*k, step)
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
		r.turn(v)
	}
	return r.p.Constant + value*r.unit
}

// visit computes v's gradient and tension. It returns v's share of the Lagrangian,
// and about the curvature that the penalties add.
func (r *Relaxation) visit(v int) (share, inertia float32) {
	own, k := r.vector(v), r.degree[v]
	r.penalize(v, 0)
	r.coefficients[v], inertia = 0, pairInertia*pairPenalty*k
	linear := r.linear[v]
	for arc := r.p.Start[v]; arc < r.p.Start[v+1]; arc++ {
		u := r.p.Target[arc]
		r.coefficients[u] += r.weight[arc]
		if r.isSet() {
			near, far, curvature := r.effectiveEdgePrices(v, arc)
			r.coefficients[u] -= near + far
			linear += near
			inertia += curvature
		}
	}
	dense.Project(r.gradient, r.columns, r.coefficients, r.stride)
	along := float32(0)
	for d, u := range own {
		along += r.gradient[d] * u
	}
	if r.tension[v] = along; !r.isSet() {
		return along / 2, inertia
	}
	r.gradient[0] += linear + r.cushion*k*(1-2*own[0])
	r.tension[v] = 2*(along+(linear+r.cushion*k*(1-2*own[0]))*own[0]) - r.gradient[0]
	return along/2 + linear*own[0], inertia
}

// effectiveEdgePrices returns those of the constraints at v's end of an arc and at
// the other. The products must be v's.
func (r *Relaxation) effectiveEdgePrices(v int, arc int32) (near, far, curvature float32) {
	u := r.p.Target[arc]
	x, y, product := r.columns[v], r.columns[u], r.products[u]
	otherSpread := y * (1 - y)
	penalty := edgePenalty * r.weight[arc] / (x*(1-x) + otherSpread + edgeFloor)
	near = positive(r.edgePrices[arc] - penalty*(x-product))
	far = positive(r.edgePrices[r.p.Reverse[arc]] - penalty*(y-product))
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

// Cushion spends a part of room, by which the bound may exceed the estimate, on the
// cushion.
func (r *Relaxation) Cushion(room float64) {
	affordable := cushionShare * room / (r.unit * float64(r.spread))
	present := float64(r.cushion)
	r.cushion = float32(max(min(affordable, 1.5*present+0.002, maxCushion), present/2))
}

// CushionCost returns what the cushion adds to the bound.
func (r *Relaxation) CushionCost() float64 {
	return r.unit * float64(r.cushion) * float64(r.spread)
}
