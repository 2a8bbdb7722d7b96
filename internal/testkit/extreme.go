package testkit

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/objective"
)

// ExtremeCase is VariantCase with weights and a resolution from anywhere in the stated range: a total
// weight from 1e-280 to 1e280 or of 0, weights that differ by up to 50 orders of magnitude, and
// γ from 1e-12 to 1e12. In half of the cases all factors are powers of two, which keeps proofs exact.
func ExtremeCase(t testing.TB, seed uint64, most int) Case {
	t.Helper()
	c := VariantCase(t, seed, most)
	random := rand.New(rand.NewPCG(seed, 0xe87e))
	pick := func(choices ...float64) float64 { return choices[random.IntN(len(choices))] }
	base := pick(2, 10)
	// power returns one of the base, within so many orders of magnitude of 1.
	power := func(orders float64) float64 {
		return math.Pow(base, math.Trunc((2*random.Float64()-1)*orders/math.Log10(base)))
	}

	spread, share := pick(0, 0, 4, 9, 18), pick(0.2, 1)
	total := 0.0
	for i := range c.List {
		if random.Float64() < share {
			c.List[i].Weight *= power(spread)
		}
		total += math.Abs(c.List[i].Weight)
	}
	scale := pick(1, 1, 1, power(12), power(12), power(250), power(250), pick(2e-280, 0.5e280)/total)
	if total == 0 || random.IntN(40) == 0 {
		scale = 0
	}
	for i := range c.List {
		c.List[i].Weight *= scale
	}
	c.Graph = Must(graph.NewOfKind(c.Vertices(), nil, c.List, c.Kind()))

	if c.Variant.Objective == objective.Sum {
		// It has no resolution.
		return c
	}
	c.Gamma *= pick(1, power(3), power(12), power(13))
	if c.Variant.Objective == objective.CPM && scale > 0 {
		// Its resolution is a weight.
		c.Gamma *= pick(1, scale, scale)
	}
	c.Gamma = min(max(c.Gamma, 1e-12), 1e12)
	return c
}
