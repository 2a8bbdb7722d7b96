package its

import (
	"math"
	"testing"

	"github.com/modmax/modmax/heuristics/internal/core"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
)

// checkWalk follows best moves, and compares each with all that are allowed.
func checkWalk(t *testing.T, seed uint64, c testkit.Case, moves neighborhood, labels []int32, targets func(v int32) []int32) {
	moves.reset(labels)
	banned := map[int32]bool{}
	for range 25 {
		p := testkit.PartitionOf(labels)
		before, want := c.Q(p), math.Inf(-1)
		for v, home := range labels {
			for _, to := range targets(int32(v)) {
				if p[v] = int(to); to != home && !banned[int32(v)] {
					want = max(want, c.Q(p)-before)
				}
			}
			p[v] = int(home)
			if moves.ceiling(int32(v)) < moves.bestOf(int32(v)).gain-1e-12*c.TotalWeight() {
				t.Fatalf("seed %d: the ceiling of %d is too low", seed, v)
			}
		}
		if best := moves.best(); best != noStep {
			moves.move(best.vertex, best.to)
			banned[best.vertex] = true
			if got := c.Q(testkit.PartitionOf(labels)) - before; math.Abs(got-best.gain/c.TotalWeight()) > 1e-12 || math.Abs(got-want) > 1e-12 {
				t.Fatalf("seed %d: gained %v, claimed %v, best %v", seed, got, best.gain/c.TotalWeight(), want)
			}
		} else if !math.IsInf(want, -1) {
			t.Fatalf("seed %d: a move was overlooked", seed)
		}
		if v := c.Random.Int32N(int32(len(labels))); banned[v] {
			moves.lift(v)
			delete(banned, v)
		}
	}
}

func TestIncrementalGainsMatchModularity(t *testing.T) {
	for seed := range uint64(120) {
		c := testkit.NewCase(t, seed, 20)
		g, labels := core.NewGraph((*form.Form)(c.Form())), c.RandomLabels(4)
		checkWalk(t, seed, c, newBisection(g), c.RandomLabels(2), func(int32) []int32 { return []int32{0, 1} })
		checkWalk(t, seed, c, newRefinement(g), labels, func(v int32) (touched []int32) {
			for _, u := range g.Targets(v) {
				touched = append(touched, labels[u])
			}
			return touched
		})
	}
}
