package moves

import (
	"slices"
	"testing"

	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip/internal/problem"
)

func TestSearchEndsWhereNoMoveGains(t *testing.T) {
	gains := map[testkit.Variant]int{}
	for seed := range uint64(4500) {
		c := testkit.VariantCase(t, seed, 10)
		var members []int32
		for v := range int32(c.Vertices() - c.Random.IntN(c.Vertices()/2)) {
			members = append(members, v)
		}
		p := testkit.Must(problem.Extract((*form.Form)(c.Form()), members))
		best := p.NewIncumbent(slices.Repeat(problem.Sides{1}, p.Size()))
		NewSearcher(p).Improve(t.Context(), best, best.Sides, 4)
		for v := range best.Sides {
			best.Sides[v] *= -1
			if gain := p.Value(best.Sides) - best.Value; gain > 2*p.MinGain+p.Noise {
				t.Fatalf("seed %d: moving vertex %d gains %v", seed, v, p.InQ(gain))
			}
			best.Sides[v] *= -1
		}
		if best.Value > 0 {
			gains[c.Variant]++
		}
	}
	for _, variant := range testkit.Variants() {
		if gains[variant] < 20 {
			t.Errorf("%v: the search gained only %d times", variant, gains[variant])
		}
	}
}
