package cnts

import (
	"math"
	"testing"

	"github.com/modmax/modmax/heuristics/internal/core"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
)

func TestIncrementalGainsMatchModularity(t *testing.T) {
	for seed := range uint64(300) {
		c := testkit.NewCase(t, seed, 16)
		g, n := core.NewGraph((*form.Form)(c.Form())), int32(c.Vertices())
		k := newClustering(core.NewEngine(t.Context(), seed, 0, 1), g, c.RandomLabels(8), core.Singletons(int(n)), nil, Parameters{})
		for range 30 {
			v, to := c.Random.Int32N(n), k.Labels[c.Random.Int32N(n)]
			if k.Labels[v] == to {
				continue
			}
			before, claimed := c.Q(testkit.PartitionOf(k.Labels)), k.mergeGain(k.Labels[v], to)
			if claimed > 0 && c.Random.IntN(2) == 0 {
				k.merge(k.Labels[v], to, func(int32, int32, float64) {})
			} else {
				claimed = k.move(v, to)
			}
			p := testkit.PartitionOf(k.Labels)
			if q := c.Q(p); math.Abs(q-before-claimed/g.M) > 1e-10 || math.Abs(q-k.q) > 1e-12 || k.communities != p.Count() {
				t.Fatalf("seed %d: Q went from %v to %v; claimed a gain of %v to %v", seed, before, q, claimed/g.M, k.q)
			}
		}
	}
}

func TestReverseMoverGainsMatchModularity(t *testing.T) {
	for seed := range uint64(300) {
		c := testkit.NewCase(t, seed, 16)
		r := newReverser(core.NewGraph((*form.Form)(c.Form())), core.Singletons(c.Vertices()))
		for range 30 {
			before := c.Q(testkit.PartitionOf(r.Labels))
			claimed := r.draw(c.Random.Int32N(int32(c.Vertices()))) / r.M
			if got := c.Q(testkit.PartitionOf(r.Labels)) - before; math.Abs(got-claimed) > 1e-12 || claimed < 0 {
				t.Fatalf("seed %d: gained %v, claimed %v", seed, got, claimed)
			}
		}
	}
}
