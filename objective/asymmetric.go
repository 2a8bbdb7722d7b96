package objective

import (
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
)

// asymmetric is Q⁺ − m⁻Q⁻/(m⁺ + m⁻) (Rubinov and Sporns 2011). With m = m⁺ + m⁻, that is
// signed modularity in which the positive edges and their null model count m/m⁺ times.
func asymmetric(g *graph.Graph, gamma float64) (form.Parts, error) {
	unit, _ := unitOf(g)
	positive, negative := layerOf(g, unit), layerOf(g, -unit)
	if positive.total == 0 || negative.total == 0 {
		return modularity(g, gamma)
	}
	m := positive.total + negative.total
	boost := m / positive.total
	parts := form.Parts{
		Terms: slices.Concat(positive.terms(gamma*boost*boost), negative.terms(-gamma*m/negative.total)),
		Scale: 2 * m, Total: m, SelfPairs: true, Line: asymmetricLine,
	}
	parts.Weight, parts.Loop = weigh(g, unit*boost, unit)
	return parts, checkLayers(positive, negative)
}

func asymmetricLine(g *graph.Graph, p form.Grouping) form.Line {
	unit := form.UnitNearTotal(g)
	mPlus, plus := form.SumLayer(g, unit, p)
	mMinus, minus := form.SumLayer(g, -unit, p)
	return plus.Over(mPlus).Minus(minus.Over(mPlus.Add(mMinus)))
}
