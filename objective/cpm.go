package objective

import (
	"errors"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/wide"
)

// mostPairCost keeps products of the null model in range.
const mostPairCost = 1e60

// constantPotts is Σ(l − γ·pairs)/Σ|w| (Traag, Van Dooren and Nesterov 2011). A community has
// n(n−1)/2 pairs, with direction n(n−1), and with sides n₁·n₂. Weights keep their sign.
func constantPotts(g *graph.Graph, gamma float64) (form.Parts, error) {
	if gamma > mostPairCost*g.TotalWeight() {
		return form.Parts{}, errors.New("the resolution of CPM is a weight, and this one exceeds 1e60 times that of all edges")
	}
	unit, whole := unitOf(g)
	parts := form.Parts{Scale: 1, Total: unit * g.TotalWeight(), Degree: 1, Whole: whole, Line: pottsLine}
	parts.Weight, parts.Loop = weigh(g, unit, unit)
	ones, cost := slices.Repeat([]float64{1}, g.Vertices()), unit*gamma
	switch kind := g.Kind(); {
	case kind.Directed:
		parts.Terms = []form.Term{{Coefficient: 2 * cost, Mass: ones}}
	case kind.Sides != nil:
		// 4·n₁·n₂ = (n₁ + n₂)² − (n₁ − n₂)²
		sign := make([]float64, len(ones))
		for v, side := range kind.Sides {
			sign[v] = 3 - 2*float64(side)
		}
		parts.Scale, parts.Terms = 2, []form.Term{{Coefficient: cost, Mass: ones}, {Coefficient: -cost, Mass: sign}}
	default:
		parts.Terms = []form.Term{{Coefficient: cost, Mass: ones}}
	}
	return parts, nil
}

func pottsLine(g *graph.Graph, p form.Grouping) form.Line {
	unit := form.UnitNearTotal(g)
	total, line := form.SumLayer(g, unit, p)
	if g.Kind().Signed {
		mMinus, minus := form.SumLayer(g, -unit, p)
		total = total.Add(mMinus)
		line = line.Minus(minus)
	}
	var pairs wide.Float
	for _, members := range p.Communities {
		if len(members) > 1 {
			pairs = pairs.Add(pairsAmong(g.Kind(), members))
		}
	}
	// The resolution is a weight, and so is multiplied by the unit too.
	line.Null = pairs.Mul(wide.Of(unit))
	return line.Over(total)
}

// pairsAmong counts the pairs that CPM charges a community for.
func pairsAmong(kind graph.Kind, members []int32) wide.Float {
	n := float64(len(members))
	switch {
	case kind.Directed:
		return wide.Of(n).Mul(wide.Of(n - 1))
	case kind.Sides == nil:
		return wide.Of(n / 2).Mul(wide.Of(n - 1))
	}
	first := 0.0
	for _, v := range members {
		if kind.Sides[v] == 1 {
			first++
		}
	}
	return wide.Of(first).Mul(wide.Of(n - first))
}
