package objective

import (
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/wide"
)

// maxWholeSum is the total up to which whole weights stay as they are. It is above maxWholeTotal,
// since no weight is multiplied by another here. Beyond it the engines could not tell two values
// apart that differ by 1.
const maxWholeSum = 1 << 36

// sumOfWeights is Σ l, the objective of clique partitioning (Grötschel and Wakabayashi 1989). It has
// no null model and no resolution. Weights keep their sign.
func sumOfWeights(g *graph.Graph, _ float64) (form.Parts, error) {
	whole := g.Integral() && g.TotalWeight() <= maxWholeSum
	unit := 1.0
	if !whole {
		unit = form.UnitNearTotal(g)
	}
	parts := form.Parts{Scale: 1, Total: unit, InWeights: true, Degree: 1, Whole: whole, Line: sumLine}
	parts.Weight, parts.Loop = weigh(g, unit, unit)

	// The engines size their steps at a vertex by its strength and its masses. There are no masses
	// here, so the strength must stay positive even where opposite arcs cancel.
	parts.Strength = make([]float64, g.Vertices())
	for v := range parts.Strength {
		parts.Strength[v] = unit * g.Degree(v)
	}
	return parts, nil
}

func sumLine(g *graph.Graph, p form.Grouping) form.Line {
	isDirected := g.Kind().Directed
	var inside wide.Float
	for v, label := range p.Labels {
		inside = inside.Plus(g.SignedLoop(v))
		neighbors, out, _ := g.Arcs(v)
		for i, u := range neighbors {
			// An edge without direction is in the rows of both its ends, and counts at the lower.
			if p.Labels[u] == label && (isDirected || v < int(u)) {
				inside = inside.Plus(out[i])
			}
		}
	}
	return form.Line{Inner: inside}
}
