package graph

import (
	"errors"
	"math"

	"github.com/modmax/modmax/internal/resolution"
	"github.com/modmax/modmax/internal/wide"
)

// Modularity returns Q = Σ l/m − γ(d/2m)² over the communities of p, with inner
// weight l, degree sum d, total weight m and resolution γ > 0 (Newman and Girvan
// 2004). A graph without edges has Q = 0. It takes O(n + edges). Direction and sides
// play no part; package objective has the variants in which they do.
//
// It works in twice the precision and rounds once, so the order of the vertices, the
// edges and the labels can affect at most the last bit, unless Q cancels to nearly 0.
func (g *Graph) Modularity(p Partition, gamma float64) (float64, error) {
	if err := g.checkPartition(p); err != nil {
		return 0, err
	}
	if err := resolution.Check(gamma); err != nil {
		return 0, err
	}
	if g.total == 0 {
		return 0, nil
	}
	if g.kind.Signed {
		return 0, errors.New("plain modularity is not defined for a signed graph")
	}
	labels, limit := p.small()
	degrees := make([]wide.Float, limit)
	var twiceInner wide.Float
	isWhole := g.hasExactSums()
	for v, label := range labels {
		inner, degree := g.rowSums(v, labels)
		if isWhole {
			twiceInner = wide.Of(twiceInner.Float64() + inner.Float64())
			degrees[label] = wide.Of(degrees[label].Float64() + degree.Float64())
			continue
		}
		twiceInner = twiceInner.Add(inner)
		degrees[label] = degrees[label].Add(degree)
	}
	// A power of two keeps the squares in range without rounding anything.
	_, exponent := math.Frexp(g.total)
	scale := wide.Of(math.Ldexp(1, -exponent))
	twiceInner = twiceInner.Mul(scale)
	var twoM, squares wide.Float
	for _, degree := range degrees {
		if degree == (wide.Float{}) {
			continue
		}
		degree = degree.Mul(scale)
		twoM = twoM.Add(degree)
		squares = squares.Add(degree.Mul(degree))
	}
	numerator := twiceInner.Mul(twoM).Sub(squares.Mul(wide.Of(gamma)))
	return numerator.Div(twoM.Mul(twoM)).Float64(), nil
}

// hasExactSums says that the weights are whole numbers, which a double adds up without rounding.
func (g *Graph) hasExactSums() bool { return g.integral && g.total < 1<<52 }

// rowSums returns the part of v's degree that lies in its community, and the whole.
func (g *Graph) rowSums(v int, labels Partition) (inner, degree wide.Float) {
	label, twiceLoop := labels[v], 2*g.loop[v]
	targets, weights := g.Neighbors(v)
	if g.hasExactSums() {
		sum := twiceLoop
		for i, u := range targets {
			sum += weights[i] * oneIf(labels[u] == label)
		}
		return wide.Of(sum), wide.Of(g.degree[v])
	}
	inner, degree = wide.Of(twiceLoop), wide.Of(twiceLoop)
	for i, u := range targets {
		inner = inner.Plus(weights[i] * oneIf(labels[u] == label))
		degree = degree.Plus(weights[i])
	}
	return inner, degree
}

// oneIf compiles to no branch, which the processor would often mispredict.
func oneIf(condition bool) float64 {
	one := 0
	if condition {
		one = 1
	}
	return float64(one)
}
