package milp

import (
	"math"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/problem"
)

const (
	// span is Σ|mass| in a term without small whole masses. It is large so
	// that the absolute tolerances of HiGHS are small beside it.
	span = 1 << 12

	// A vertex with less than this share of Σ|mass| is light. In one row
	// with the others it would drown in the tolerances of HiGHS, which then
	// reports bounds that are too low.
	lightShare = 2e-6
)

// term is the linear form of c·a·(M − a), where a is the mass of the side x = 1. HiGHS solves
// no quadratic MIPs. The parabola a·(M − a) is concave, so lines that touch it bound it from
// above, as a positive c needs, and its chords from below, as a negative c needs.
type term struct {
	problem.Term
	// unit is the model's.
	unit float64
	// The rest is in the term's own units, scale times the problem's.
	scale float64
	// sum is M and size is Σ|mass|. a lies between low and high.
	sum, size, low, high float64
	// whole says that a is a whole number.
	whole bool
	// points are where the lines touch, in the order of their arrival, or else the ends of the
	// chords, in rising order.
	points []float64
	// touched marks each a at which a line is exact.
	touched map[float64]bool
	// lightSize is Σ|mass| over the light vertices, in the problem's units.
	lightSize float64
}

func newTerm(given problem.Term, whole bool, unit float64) *term {
	t := &term{Term: given, unit: unit, scale: 1, whole: whole && given.AbsSum <= span, touched: map[float64]bool{}}
	if !t.whole {
		t.scale = span / t.AbsSum
	}
	t.sum, t.size = t.scale*t.Sum, t.scale*t.AbsSum
	t.low, t.high = (t.sum-t.size)/2, (t.sum+t.size)/2
	for v, mass := range t.Mass {
		if t.isLight(v) {
			t.lightSize += math.Abs(mass)
		}
	}
	if t.Coefficient > 0 {
		t.firstLines()
	} else {
		t.firstChords()
	}
	return t
}

func (t *term) isLight(v int) bool { return math.Abs(t.Mass[v]) < lightShare*t.AbsSum }

func (t *term) parabola(a float64) float64 { return a * (t.sum - a) }

// heavyMass returns a without the light vertices.
func (t *term) heavyMass(x []float64) (a float64) {
	for v, mass := range t.Mass {
		if !t.isLight(v) {
			a += t.scale * mass * x[v]
		}
	}
	return a
}

// touch makes the term exact at a, and reports whether that is new.
func (t *term) touch(a float64) bool {
	if t.Coefficient > 0 {
		return t.touchLine(a)
	}
	return t.touchChords(a)
}

// build adds the term's columns and rows. x is the start.
func (t *term) build(g *program, x []float64) {
	var balance []highs.Term
	for v, mass := range t.Mass {
		if !t.isLight(v) {
			balance = append(balance, times(t.scale*mass, v))
		}
	}
	start := t.heavyMass(x)
	a := g.continuous(0, t.low, t.high, start)
	g.AddRow(0, 0, append(balance, times(-1, a))...)
	if t.Coefficient > 0 {
		z := t.addProduct(g, start)
		t.addLightProducts(g, a)
		t.addLines(g, a, z)
	} else {
		t.addLightProducts(g, a)
		t.addChords(g, a)
	}
}

// lightCost and addLightProducts account for the light vertices in the objective alone. With s
// their mass on the side x = 1 and a that of the others, the product is
//
//	a·(M − a) + s·M − 2s·a − s².
//
// Leaving out s² only raises the bound if c is positive. Otherwise Σ|mass|·x times lightSize
// takes its place.
func (t *term) lightCost(v int) float64 {
	if !t.isLight(v) {
		return 0
	}
	return (t.Coefficient*t.Mass[v]*t.Sum - min(t.Coefficient, 0)*math.Abs(t.Mass[v])*t.lightSize) / t.unit
}

// addLightProducts gives each light vertex a column for x·a/size. The bounds of McCormick (1976)
// are exact for a binary x, and only those that oppose the cost are needed.
func (t *term) addLightProducts(g *program, a int) {
	// Any range that holds a/size will do, and this one makes no tiny entries.
	low, high := math.Floor(t.low/t.size), math.Ceil(t.high/t.size)
	for v, mass := range t.Mass {
		if mass == 0 || !t.isLight(v) {
			continue
		}
		cost := -2 * t.Coefficient * mass * t.AbsSum / t.unit
		product := g.continuous(cost, low, high, g.start[v]*g.start[a]/t.size)
		// The cost drives the product towards near.
		sign, near, far := 1.0, low, high
		if cost > 0 {
			sign, near, far = -1, high, low
		}
		g.atLeast(-sign*far, times(sign, product), times(-sign/t.size, a), times(-sign*far, v))
		if near != 0 {
			g.atLeast(0, times(sign, product), times(-sign*near, v))
		}
	}
}
