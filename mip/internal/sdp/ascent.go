package sdp

import (
	"math"
	"math/rand/v2"

	"github.com/modmax/modmax/mip/internal/cut"
)

const (
	// rank is the dimension of the relaxation: one 256-bit register of float32.
	rank = 8

	overshoot      = 0.42
	sweepsPerClimb = 4
)

type vector [rank]float32

// rows is the data of the ascent in the layout that the kernels read. Row v is
// divided by v's degree, so that single precision serves any mix of weights.
// The gradient at v is
//
//	Σ coupling·vectors[u] − pull·(sum − mass[v]·vectors[v]).
type rows struct {
	start    []int32
	target   []int32
	coupling []float32
	// mass is each vertex's share of the degree sum.
	mass    []float32
	vectors []vector
	// along is the gradient's component along each vector, set by measure.
	along []float32
	// sum is Σ mass·vector.
	sum  vector
	pull float32
	// overshoot, below 1/2, turns a vector past its gradient. That speeds the
	// ascent as over-relaxation does, and still never lowers the value.
	overshoot float32
}

// ascent solves the semidefinite relaxation in low rank: each side becomes a
// unit vector, and each vector in turn moves towards its gradient (the mixing
// method of Wang, Chang and Kolter 2017). It only guides the search. No proof
// rests on it, which is why single precision is enough.
type ascent struct {
	rows
	p *cut.Problem
	// offset is the part of the value that does not depend on the vectors.
	offset float64
}

func newAscent(p *cut.Problem, random *rand.Rand) *ascent {
	n := p.Size()
	a := &ascent{p: p, rows: rows{
		start: p.Start, target: p.Target, coupling: make([]float32, len(p.Target)),
		mass: make([]float32, n), vectors: make([]vector, n), along: make([]float32, n),
		pull: float32(p.Terms[0].Coefficient * p.Terms[0].Sum / p.WeightScale), overshoot: overshoot,
	}}
	a.offset = p.Ceiling()
	for v, k := range p.Terms[0].Mass {
		a.mass[v] = float32(k / p.Terms[0].Sum)
		a.offset -= p.Terms[0].Coefficient * k * k / 4
		for i := p.Start[v]; i < p.Start[v+1] && k > 0; i++ {
			a.coupling[i] = float32(p.Weight[i] / k)
			a.offset -= p.WeightScale * p.Weight[i] / 4
		}
		a.vectors[v] = randomVector(random)
	}
	return a
}

func randomVector(random *rand.Rand) vector {
	var v vector
	for i := range v {
		v[i] = float32(random.NormFloat64())
	}
	length := float32(math.Sqrt(float64(dot(&v, &v))))
	for i := range v {
		v[i] /= length
	}
	return v
}

// climb sweeps over the free vertices and returns the relaxation's value.
func (a *ascent) climb(free []int32) float64 {
	resum(&a.rows)
	for range sweepsPerClimb {
		sweep(&a.rows, free)
	}
	resum(&a.rows)
	measure(&a.rows)
	total := 0.0
	for v, k := range a.p.Terms[0].Mass {
		total += k * float64(a.along[v])
	}
	return a.offset + a.p.WeightScale*total/4
}

// multipliers writes the dual guess that the last climb gives.
func (a *ascent) multipliers(y []float64) {
	for v, k := range a.p.Terms[0].Mass {
		y[v] = k * (float64(a.along[v]) - a.p.Terms[0].Coefficient*k/a.p.WeightScale)
	}
}

// round puts each vertex on its vector's side of the plane with this normal.
func (a *ascent) round(normal *vector, sides cut.Sides) {
	for v := range sides {
		sides[v] = 1
		if dot(&a.vectors[v], normal) < 0 {
			sides[v] = -1
		}
	}
}

// noise is about the error of a value computed in single precision.
func (a *ascent) noise() float64 { return 2e-7 * a.p.Magnitude() }

// sweepWork estimates the cost of a sweep in the units of a budget.
func (a *ascent) sweepWork() int64 { return int64(len(a.target)/2 + 16*len(a.mass)) }
