package objective

import (
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/wide"
)

// layer is the edges of one sign, with their sizes as weights and m as their total.
//
// Its modularity is a sum over the communities:
//
//	undirected  l/m − γ(d/2m)²        Newman and Girvan 2004
//	directed    l/m − γ·out·in/m²     Leicht and Newman 2008
//	bipartite   l/m − γ·d₁·d₂/m²      Barber 2007
//
// Barber's is the directed one with every edge pointing from the first side. Since
// 4·out·in = (out + in)² − (out − in)², each is one or two squares of a sum.
type layer struct {
	total float64
	// degree is out + in. balance is out − in, or nil without direction or sides.
	degree, balance []float64
}

// layerOf takes the edges whose weight times factor is positive.
func layerOf(g *graph.Graph, factor float64) layer {
	kind := g.Kind()
	l := layer{degree: make([]float64, g.Vertices())}
	if kind.Directed || kind.Sides != nil {
		l.balance = make([]float64, g.Vertices())
	}
	var twiceTotal wide.Float
	for v := range l.degree {
		loop := wide.Of(max(0, factor*g.SignedLoop(v)))
		outDegree, inDegree := loop, loop
		_, out, in := g.Arcs(v)
		for i := range out {
			outDegree = outDegree.Plus(max(0, factor*out[i]))
			if kind.Directed {
				inDegree = inDegree.Plus(max(0, factor*in[i]))
			}
		}
		degree := outDegree.Add(inDegree)
		twiceTotal, l.degree[v] = twiceTotal.Add(degree), degree.Float64()
		switch {
		case kind.Directed:
			l.balance[v] = outDegree.Sub(inDegree).Float64()
		case kind.Sides != nil && kind.Sides[v] == 1:
			l.balance[v] = l.degree[v]
		case kind.Sides != nil:
			l.balance[v] = -l.degree[v]
		}
	}
	l.total = twiceTotal.Float64() / 2
	return l
}

// terms returns the layer's null model, with this coefficient for the degrees.
func (l layer) terms(coefficient float64) []form.Term {
	switch {
	case l.total == 0:
		return nil
	case l.balance == nil:
		return []form.Term{{Coefficient: coefficient, Mass: l.degree}}
	}
	return []form.Term{{Coefficient: coefficient, Mass: l.degree}, {Coefficient: -coefficient, Mass: l.balance}}
}

// modularity is that of a graph without negative edges. With them it is signed.
func modularity(g *graph.Graph, gamma float64) (form.Parts, error) {
	unit, whole := unitOf(g)
	positive := layerOf(g, unit)
	if g.Kind().Signed {
		if negative := layerOf(g, -unit); negative.total > 0 {
			return signed(g, gamma, positive, negative)
		}
	}
	parts := form.Parts{
		Terms: positive.terms(gamma), Scale: 2 * positive.total, Total: positive.total,
		SelfPairs: true, Degree: 2, Whole: whole, Line: form.ModularityLine,
	}
	parts.Weight, parts.Loop = weigh(g, unit, unit)
	return parts, nil
}
