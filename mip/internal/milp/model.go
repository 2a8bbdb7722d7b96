package milp

import (
	"math"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/cut"
)

const (
	// Up to this degree sum the model has every secant from the start.
	maxSecants = 4096
	// firstTangents is the number of evenly spaced lines otherwise.
	firstTangents = 64

	// span is the degree sum in a model without whole degrees. It is large so
	// that the absolute tolerances of HiGHS are small beside it.
	span = 1 << 12

	// smallestEntry is above the size at which HiGHS drops a coefficient.
	smallestEntry = 1e-11

	// A vertex with less than this share of the degree sum is light. In one row
	// with the others it would drown in the tolerances of HiGHS, which then
	// reports bounds that are too low.
	lightShare = 2e-6
)

// model is the linear form of a problem. Its columns are a binary x for each
// vertex, a cut variable of at least |x(u) − x(v)| for each edge, the degree sum
// d of the side x = 1, and the product z.
//
// HiGHS solves no quadratic MIPs, but d·(D − d) is concave, so z lies below
// lines that touch it. The model's objective is thus never below the true value,
// and equal to it where a line touches.
type model struct {
	highs.Model
	p *cut.Problem
	// anchor is fixed at x = 0.
	anchor int
	d, z   int
	// degree and total are the degrees and D in the model's units.
	degree []float64
	total  float64
	// secants says that d is whole, so a line can touch at two neighbours.
	secants bool
	touched map[float64]bool
	// unit is the problem's value of one unit of the objective.
	unit float64
	// light lists the vertices that d leaves out.
	light []int
}

func newModel(p *cut.Problem) *model {
	m := &model{p: p, anchor: p.Heaviest(), touched: map[float64]bool{}, degree: make([]float64, p.Size())}
	m.secants = p.Whole && p.Terms[0].Sum <= maxSecants
	m.unit = p.Slack / slackInObjective
	scale := 1.0
	if !m.secants {
		scale = span / p.Terms[0].Sum
	}
	m.total = scale * p.Terms[0].Sum

	var balance []highs.Term
	for v, k := range p.Terms[0].Mass {
		upper := 1.0
		if v == m.anchor {
			upper = 0
		}
		if k < lightShare*p.Terms[0].Sum {
			m.AddInteger(p.Terms[0].Coefficient*k*p.Terms[0].Sum/m.unit, 0, upper)
			m.light = append(m.light, v)
			continue
		}
		m.AddInteger(0, 0, upper)
		m.degree[v] = scale * k
		balance = append(balance, highs.Term{Column: v, Coefficient: m.degree[v]})
	}
	m.eachEdge(func(u, v int, weight float64) {
		y := highs.Term{Column: m.AddContinuous(-p.WeightScale*weight/m.unit, 0, 1), Coefficient: 1}
		for _, sign := range []float64{1, -1} {
			m.AddRow(0, math.Inf(1), y, highs.Term{Column: u, Coefficient: sign}, highs.Term{Column: v, Coefficient: -sign})
		}
	})
	m.d = m.AddContinuous(0, 0, m.total)
	m.z = m.AddContinuous(p.Terms[0].Coefficient*m.total/(scale*scale*m.unit), 0, m.total/4)
	m.AddRow(0, 0, append(balance, highs.Term{Column: m.d, Coefficient: -1})...)
	m.addLightProducts()

	step := 2.0
	if !m.secants {
		step = m.total / firstTangents
	}
	for at := 0.0; at <= m.total; at += step {
		m.touch(at)
	}
	return m
}

// addLightProducts accounts for the light vertices in the objective alone. With s
// their degree sum on the side x = 1, the product is d·(D − d) + s·D − 2s·d − s².
// Each gets a column for x·d/D, and leaving out s² only raises the bound.
func (m *model) addLightProducts() {
	p := m.p
	for _, v := range m.light {
		product := m.AddContinuous(-2*p.Terms[0].Coefficient*p.Terms[0].Mass[v]*p.Terms[0].Sum/m.unit, 0, 1)
		m.AddRow(-1, math.Inf(1), highs.Term{Column: product, Coefficient: 1},
			highs.Term{Column: m.d, Coefficient: -1 / m.total}, highs.Term{Column: v, Coefficient: -1})
	}
}

func (m *model) eachEdge(visit func(u, v int, weight float64)) {
	for u := range m.p.Size() {
		targets, weights := m.p.Row(u)
		for i, v := range targets {
			if u < int(v) {
				visit(u, int(v), weights[i])
			}
		}
	}
}

// touch makes the model exact where d = at, and reports whether that is new.
// The line through the points at a and b is (D − a − b)·d + a·b; z is in units
// of D.
func (m *model) touch(at float64) bool {
	a, b := at, at
	if m.secants {
		b++
	}
	if m.touched[a] {
		return false
	}
	m.touched[a], m.touched[b] = true, true
	terms := []highs.Term{{Column: m.z, Coefficient: 1}}
	height := a * b / m.total
	if slope := (m.total - a - b) / m.total; math.Abs(slope) >= smallestEntry {
		terms = append(terms, highs.Term{Column: m.d, Coefficient: -slope})
	} else {
		height += math.Abs(slope) * m.total
	}
	m.AddRow(math.Inf(-1), height, terms...)
	return true
}

// sideDegree returns d for the given sides.
func (m *model) sideDegree(sides cut.Sides) float64 {
	d := 0.0
	for v, side := range sides {
		if side != sides[m.anchor] {
			d += m.degree[v]
		}
	}
	return d
}

// columns returns the model's solution for the given sides.
func (m *model) columns(sides cut.Sides) []float64 {
	differ := func(u, v int) float64 { return float64(1-sides[u]*sides[v]) / 2 }
	values := make([]float64, 0, m.z+1)
	for v := range sides {
		values = append(values, differ(v, m.anchor))
	}
	m.eachEdge(func(u, v int, _ float64) { values = append(values, differ(u, v)) })
	d := m.sideDegree(sides)
	values = append(values, d, d*(m.total-d)/m.total)
	for _, v := range m.light {
		values = append(values, differ(v, m.anchor)*d/m.total)
	}
	return values
}

func (m *model) sides(values []float64) cut.Sides {
	sides := make(cut.Sides, m.p.Size())
	for v := range sides {
		sides[v] = 1
		if values[v] > 0.5 {
			sides[v] = -1
		}
	}
	return sides
}
