package form

import (
	"math"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/wide"
)

// Line is the value of a partition at every resolution γ, which is Inner − γ·Null.
//
// It has twice the precision of a double. At a high resolution the values of two partitions can
// agree in all the digits of a double, and still differ by more than the tolerance.
type Line struct{ Inner, Null wide.Float }

// At returns the value at a resolution.
func (l Line) At(gamma float64) wide.Float { return l.Inner.Sub(l.Null.Mul(wide.Of(gamma))) }

// Minus returns the line of the difference.
func (l Line) Minus(m Line) Line { return Line{l.Inner.Sub(m.Inner), l.Null.Sub(m.Null)} }

// Over divides both parts by a total weight.
func (l Line) Over(total wide.Float) Line { return Line{l.Inner.Div(total), l.Null.Div(total)} }

// Line returns that of a partition of the graph, in O(n + edges). It comes from the graph's own
// weights, since the form's masses and coefficients have been rounded.
func (f *Form) Line(p graph.Partition) Line {
	if f.parts.Total == 0 {
		return Line{}
	}
	return f.parts.Line(f.graph, Grouping{p, p.Communities()})
}

// Grouping is a partition in both of its shapes.
type Grouping struct {
	Labels      graph.Partition
	Communities [][]int32
}

// UnitNearTotal returns the power of two that brings the total weight of a graph near 1. To
// multiply by it rounds nothing, and keeps products of weights in the range of a double.
func UnitNearTotal(g *graph.Graph) float64 {
	_, exponent := math.Frexp(g.TotalWeight())
	return math.Ldexp(1, -exponent)
}

// SumLayer takes the edges whose weight times factor is positive, with those products as their
// weights. It returns their total m, and m times their modularity: the weight inside the
// communities, less γ·Σ out·in/m.
//
// An edge without direction is half an arc each way. One between two sides is an arc from the first.
func SumLayer(g *graph.Graph, factor float64, p Grouping) (total wide.Float, line Line) {
	kind := g.Kind()
	var products wide.Float
	for _, members := range p.Communities {
		var out, in wide.Float
		for _, v := range members {
			arcs := sumArcs(g, &kind, factor, int(v), p.Labels)
			if arcs == (arcSums{}) {
				continue
			}
			out = out.Add(arcs.out)
			in = in.Add(arcs.in)
			line.Inner = line.Inner.Add(arcs.inside)
		}
		if out != (wide.Float{}) {
			total = total.Add(out)
			products = products.Add(out.Mul(in))
		}
	}
	if total.Float64() > 0 {
		line.Null = products.Div(total)
	}
	return total, line
}

// arcSums has the weight of the arcs that leave a vertex and of those that enter it. inside is
// the part of out that stays in its community.
type arcSums struct{ out, in, inside wide.Float }

func sumArcs(g *graph.Graph, kind *graph.Kind, factor float64, v int, p graph.Partition) arcSums {
	loop := wide.Of(max(0, factor*g.SignedLoop(v)))
	if !kind.Directed && kind.Sides == nil {
		factor /= 2
	}
	sums := arcSums{out: loop, in: loop, inside: loop}
	neighbors, out, in := g.Arcs(v)
	for i, u := range neighbors {
		weight := max(0, factor*out[i])
		sums.out = sums.out.Plus(weight)
		if p[u] == p[v] {
			sums.inside = sums.inside.Plus(weight)
		}
	}
	switch {
	case kind.Directed:
		for _, weight := range in {
			sums.in = sums.in.Plus(max(0, factor*weight))
		}
	case kind.Sides == nil:
		sums.in = sums.out
	case kind.Sides[v] == 2:
		sums = arcSums{in: sums.out}
	}
	return sums
}

// ModularityLine returns the line of a partition in the modularity of a graph that has edges, none
// of them negative.
func ModularityLine(g *graph.Graph, p Grouping) Line {
	total, line := SumLayer(g, UnitNearTotal(g), p)
	return line.Over(total)
}
