package mip

import (
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip/internal/problem"
)

func allVertices(c testkit.Case) (members []int32) {
	for v := range int32(c.Vertices()) {
		members = append(members, v)
	}
	return members
}

func TestCohesionAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	held := 0
	for seed := range testkit.Seeds(6000) {
		c := testkit.VariantCase(t, seed, 8)
		c.Gamma *= 0.3 * c.Random.Float64()
		f, credit, share := (*form.Form)(c.Form()), make([]float64, c.Vertices()), c.Random.Float64()
		for v := range credit {
			credit[v] = share * c.Random.Float64() * f.Strength(v)
		}
		if holds, _ := Cohesion(t.Context(), c.Form(), allVertices(c), credit); !holds {
			continue
		}
		held++
		p := make(graph.Partition, c.Vertices())
		whole := c.Q(p)
		for set := range 1 << (len(p) - 1) {
			var sums [2]float64
			for v := range p {
				p[v] = set >> v & 1
				sums[p[v]] += credit[v] / f.Total()
			}
			if loss := whole - c.Q(p); loss < slices.Min(sums[:])-c.Precision() {
				t.Fatalf("seed %d, %v: %v loses %v, less than %v", seed, c.Variant, p, loss, sums)
			}
		}
	}
	if held < int(testkit.Seeds(6000))/20 {
		t.Errorf("only %d hold", held)
	}
}

func TestSimilarPairsKeepTheBestDivision(t *testing.T) {
	t.Parallel()
	contracted := 0
	for seed := range testkit.Seeds(4000) {
		c := testkit.TwinCase(t, seed, 10)
		if seed%2 == 0 {
			c = testkit.VariantCase(t, seed/2, 10)
		}
		reduced := problem.Reduce(testkit.Must(problem.Extract((*form.Form)(c.Form()), allVertices(c))))
		if reduced.ReduceFurther(t.Context()); reduced.Ratios == nil {
			continue
		}
		contracted++
		best, sides := 0.0, make(problem.Sides, reduced.Size())
		for set := range 1 << len(sides) {
			for v := range sides {
				sides[v] = int8(1 - 2*(set>>v&1))
			}
			best = max(best, reduced.InQ(reduced.Value(sides)))
		}
		if want := c.BestDivisionGain(allVertices(c), nil); best < want-c.Precision() {
			t.Fatalf("seed %d, %v: the best gain falls from %v to %v", seed, c.Variant, want, best)
		}
	}
	if contracted < int(testkit.Seeds(4000))/20 {
		t.Errorf("only %d have similar pairs", contracted)
	}
}
