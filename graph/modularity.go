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
	labels, count := p.compact()
	communities := make([]struct{ twiceInner, degree wide.Float }, count)
	for v, label := range labels {
		inner, degree := g.rowSums(v, labels)
		c := &communities[label]
		c.twiceInner, c.degree = c.twiceInner.Add(inner), c.degree.Add(degree)
	}
	// A power of two keeps the squares in range without rounding anything.
	_, exponent := math.Frexp(g.total)
	scale := wide.Of(math.Ldexp(1, -exponent))
	var twiceInner, twoM, squares wide.Float
	for _, c := range communities {
		degree := c.degree.Mul(scale)
		twiceInner = twiceInner.Add(c.twiceInner.Mul(scale))
		twoM = twoM.Add(degree)
		squares = squares.Add(degree.Mul(degree))
	}
	numerator := twiceInner.Mul(twoM).Sub(squares.Mul(wide.Of(gamma)))
	return numerator.Div(twoM.Mul(twoM)).Float64(), nil
}

// rowSums returns the part of v's degree that lies in its community, and the whole.
func (g *Graph) rowSums(v int, labels Partition) (inner, degree wide.Float) {
	label, twiceLoop := labels[v], 2*g.loop[v]
	targets, weights := g.Neighbors(v)
	// Sums of whole numbers are exact as they are.
	if g.integral && g.total < 1<<52 {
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
