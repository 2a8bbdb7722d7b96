package whole

import (
	"math"
	"testing"

	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
)

func TestPairBoundCountsEveryPairThatGains(t *testing.T) {
	for seed := range testkit.Seeds(3000) {
		c := testkit.VariantCase(t, seed, 12)
		if c.TotalWeight() == 0 {
			continue
		}
		want := 0.0
		for u, row := range c.Matrix() {
			for v, entry := range row {
				if u == v || entry > 0 {
					want += entry
				}
			}
		}
		f := (*form.Form)(c.Form())
		valuer, bound := newValuer(f), 0.0
		for _, members := range componentsOf(f) {
			bound += valuer.pairBound(members)
		}
		if bound < want-c.Precision() || f.Rules().Include(form.Local) && math.Abs(bound-want) > c.Precision() {
			t.Errorf("seed %d, %v: got %v, want %v", seed, c.Variant, bound, want)
		}
	}
}
