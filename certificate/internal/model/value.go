package model

import (
	"math"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/wide"
)

// Value returns that of a partition of the graph, summed in twice the precision. No proof
// rests on it.
func (m *Model) Value(p graph.Partition) float64 {
	if m.Total == 0 {
		return 0
	}
	var twiceInner, twiceNull wide.Float
	for v, label := range p {
		twiceInner = twiceInner.Plus(2 * m.weigh(m.Graph.SignedLoop(v)))
		neighbors, out, in := m.Graph.Arcs(v)
		for i, u := range neighbors {
			if p[u] == label {
				twiceInner = twiceInner.Plus(m.Weight(out[i], in[i]))
			}
		}
	}
	communities := p.Communities()
	for _, term := range m.Terms {
		var products wide.Float
		for _, members := range communities {
			products = products.Add(m.orderedPairs(term.Mass, members))
		}
		twiceNull = twiceNull.Add(products.Mul(wide.Of(term.Coefficient)))
	}
	return twiceInner.Sub(twiceNull.Div(wide.Of(m.Scale))).Div(wide.Of(2 * m.Total)).Float64()
}

// orderedPairs sums mass(u)·mass(v) over those that the null model has in a community.
func (m *Model) orderedPairs(mass []float64, members []int32) (pairs wide.Float) {
	var before wide.Float
	for _, v := range members {
		partners := before.Add(before)
		if m.selfPairs {
			partners = partners.Plus(mass[v])
		}
		pairs, before = pairs.Add(partners.Mul(wide.Of(mass[v]))), before.Plus(mass[v])
	}
	return pairs
}

// StatedError bounds how far a file's value of a partition may lie from the true one. A writer
// may have used plain sums, in any order: one over the communities, and unless the weights are
// whole, others over the edges and vertices.
func (m *Model) StatedError(value float64, communities int) float64 {
	g, steps := m.Graph, float64(communities+8)
	if !g.Integral() || g.TotalWeight() >= 1<<52 {
		steps += 4 * float64(g.Edges()+g.Vertices())
		if !g.Kind().Signed && m.Total > 0 {
			steps += m.strayed() / m.Total / Roundoff
		}
	}
	size := max(1, m.Resolution)
	if !m.selfPairs {
		size = max(1, math.Abs(value))
	}
	return max(1e-12, 2*Roundoff*steps) * size
}

// strayed is how far the graph's own sums are off. One that was built from many repeats of
// its edges has summed more terms than it has edges.
func (m *Model) strayed() float64 {
	strayed := 2 * math.Abs(m.weigh(m.Graph.TotalWeight())-m.Total)
	for v, strength := range m.Strength {
		strayed += math.Abs(m.weigh(m.Graph.Degree(v)) - strength)
	}
	return strayed
}
