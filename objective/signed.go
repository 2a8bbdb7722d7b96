package objective

import (
	"cmp"
	"errors"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
)

// leastShare keeps the square of a layer's weight an ordinary number beside the other's.
const leastShare = 1e-60

func checkLayers(positive, negative layer) error {
	least := min(positive.total, negative.total)
	if least > 0 && least < leastShare*max(positive.total, negative.total) {
		return errors.New("the edges of one sign weigh less than 1e-60 of the others; leave them out")
	}
	return nil
}

// signed is (m⁺Q⁺ − m⁻Q⁻)/(m⁺ + m⁻), where each Q is the modularity of the edges of one sign
// (Gómez, Jensen and Arenas 2009). Its null model has γ/2m⁺ for the positive degrees and
// −γ/2m⁻ for the negative ones, over the common denominator 2m⁺m⁻.
func signed(g *graph.Graph, gamma float64, positive, negative layer) (form.Parts, error) {
	unit, whole := unitOf(g)
	// Without positive edges, their term and its denominator fall away.
	plus, minus := cmp.Or(positive.total, 1), negative.total
	parts := form.Parts{
		Terms: slices.Concat(positive.terms(gamma*minus), negative.terms(-gamma*plus)),
		Scale: 2 * plus * minus, Total: positive.total + negative.total,
		SelfPairs: true, Degree: 3, Whole: whole, Line: signedLine,
	}
	if positive.total == 0 {
		parts.Degree = 2
	}
	parts.Weight, parts.Loop = weigh(g, unit, unit)
	return parts, checkLayers(positive, negative)
}

func signedLine(g *graph.Graph, p form.Grouping) form.Line {
	unit := form.UnitNearTotal(g)
	mPlus, plus := form.SumLayer(g, unit, p)
	mMinus, minus := form.SumLayer(g, -unit, p)
	return plus.Minus(minus).Over(mPlus.Add(mMinus))
}
