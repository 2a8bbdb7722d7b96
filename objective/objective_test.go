package objective_test

import (
	"math"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/objective"
)

func TestValuesFollowTheDefinitions(t *testing.T) {
	for _, variant := range testkit.Variants() {
		for seed := range uint64(500) {
			c := variant.NewCase(t, seed, 9)
			p := c.RandomPartition(3)
			if got, want := testkit.Must(c.Form().Value(p)), c.Q(p); math.Abs(got-want) > c.Precision() {
				t.Fatalf("%v, seed %d: %v, not %v", variant, seed, got, want)
			}
		}
	}
}

func TestTheFormHasTheWorthOfEachPair(t *testing.T) {
	for _, variant := range testkit.Variants() {
		for seed := range uint64(300) {
			c := variant.NewCase(t, seed, 7)
			f, b := (*form.Form)(c.Form()), c.Matrix()
			for u := range b {
				worth, strength := make([]float64, len(b)), 0.0
				targets, weights := f.Row(u)
				for i, v := range targets {
					worth[v], strength = weights[i], strength+math.Abs(weights[i])
				}
				for v := range b {
					null := 0.0
					for _, term := range f.Terms() {
						null += term.Coefficient * term.Mass[u] * term.Mass[v] / f.Scale()
					}
					got, want := (worth[v]-null)/f.Total(), 2*b[u][v]
					if u == v {
						got, want = f.Alone(u)/f.Total(), b[u][u]
					}
					if math.Abs(got-want) > c.Precision() || f.Rules().Include(form.NonNegativeNull) && null < -1e-15*f.Total() || strength > f.Strength(u)*(1+1e-15) {
						t.Fatalf("%v, seed %d: the pair %d, %d is worth %v, not %v", variant, seed, u, v, got, want)
					}
				}
			}
		}
	}
}

func TestRulesFollowFromTheForm(t *testing.T) {
	edges := []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 1}, {U: 2, V: 3, Weight: 1}}
	for _, variant := range testkit.Variants() {
		kind := graph.Kind{Directed: variant.Directed, Signed: variant.Signed}
		if variant.Bipartite {
			kind.Sides = []uint8{1, 2, 1, 2}
		}
		edges[1].Weight = 1
		if variant.Signed {
			edges[1].Weight = -1
		}
		f := (*form.Form)(testkit.Must(variant.Objective.On(testkit.Must(graph.NewOfKind(4, nil, edges, kind)), 1)))
		if f.Rules().Include(form.NonNegativeNull) == variant.Attracts() || f.Rules().Include(form.ConvexNull) != variant.HasConvexNull() {
			t.Errorf("%v: %v and %v", variant, f.Rules().Include(form.NonNegativeNull), f.Rules().Include(form.ConvexNull))
		}
	}
}

func TestExtremeWeightsKeepTheValue(t *testing.T) {
	for _, variant := range testkit.Variants() {
		c := variant.NewCase(t, 5, 8)
		p := c.RandomPartition(2)
		for _, factor := range []float64{0x1p-800, 0x1p800} {
			var scaled []graph.Edge
			for _, e := range c.List {
				scaled = append(scaled, graph.Edge{U: e.U, V: e.V, Weight: e.Weight * factor})
			}
			f, err := variant.Objective.On(testkit.Must(graph.NewOfKind(len(p), nil, scaled, c.Kind())), c.Gamma)
			if variant.Objective == objective.CPM {
				if (err != nil) != (factor < 1) {
					t.Errorf("%v, factor %g: %v", variant, factor, err)
				}
			} else if variant.Objective == objective.Sum {
				if got := testkit.Must(f.Value(p)) / factor; math.Abs(got-c.Q(p)) > c.Precision() {
					t.Errorf("%v, factor %g: %v times that, not %v", variant, factor, got, c.Q(p))
				}
			} else if got := testkit.Must(f.Value(p)); math.Abs(got-c.Q(p)) > 1e-12 {
				t.Errorf("%v, factor %g: %v, not %v", variant, factor, got, c.Q(p))
			}
		}
	}
}
