package model

import (
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/wide"
)

// layer is the edges of one sign, with their sizes as weights.
type layer struct {
	// isEmpty tells no edges from edges that underflow.
	isEmpty bool
	total   float64
	// degree is out + in. balance is out − in, or nil without direction or sides. An edge
	// between sides points from the first.
	degree, balance []float64
}

// layerOf takes the edges with the sign of factor, and multiplies them by it.
func layerOf(g *graph.Graph, factor float64) layer {
	kind := g.Kind()
	l := layer{isEmpty: true}
	if factor < 0 && !kind.Signed {
		return l
	}
	l.degree = make([]float64, g.Vertices())
	if kind.Directed || kind.Sides != nil {
		l.balance = make([]float64, g.Vertices())
	}
	sum := func(weights ...float64) (total wide.Float) {
		for _, w := range weights {
			if w != 0 && (w < 0) == (factor < 0) {
				total = total.Plus(w * factor)
				l.isEmpty = false
			}
		}
		return total
	}
	var twiceTotal wide.Float
	for v := range l.degree {
		_, out, in := g.Arcs(v)
		leaving, entering := sum(out...), wide.Float{}
		if kind.Directed {
			entering = sum(in...)
		} else if kind.Sides != nil && kind.Sides[v] == 2 {
			leaving, entering = entering, leaving
		}
		degree := leaving.Add(entering).Add(sum(2 * g.SignedLoop(v)))
		twiceTotal = twiceTotal.Add(degree)
		l.degree[v] = degree.Float64()
		if l.balance != nil {
			// The null model must not turn negative by a rounding.
			l.balance[v] = max(-l.degree[v], min(leaving.Sub(entering).Float64(), l.degree[v]))
		}
	}
	l.total = twiceTotal.Float64() / 2
	return l
}

// terms returns the null model c·k(u)·k(v), or with direction or sides
// 2c·(out(u)·in(v) + in(u)·out(v)), which is that less c·balance(u)·balance(v).
func (l layer) terms(c float64) []Term {
	terms := []Term{{Coefficient: c, Mass: l.degree, Size: l.degree}}
	if l.balance != nil {
		terms = append(terms, Term{Coefficient: -c, Mass: l.balance, Size: l.degree, IsBalance: true})
	}
	return terms
}
