package hgt

import (
	"math"
	"testing"

	"github.com/modmax/modmax/heuristics/internal/core"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
)

func TestIncrementalFitnessMatchesModularity(t *testing.T) {
	for seed := range uint64(300) {
		c := testkit.NewCase(t, seed, 16)
		b := newBreeder(core.NewEngine(t.Context(), seed, 0, 1), core.NewGraph((*form.Form)(c.Form())))
		parent := b.newChromosome(c.RandomLabels(4))
		for range 30 {
			child := b.build(b.randomNeighbor(parent))
			got := c.Q(testkit.PartitionOf(child.genes)) - c.Q(testkit.PartitionOf(parent.genes))
			if claimed := (child.fitness - parent.fitness) / c.TotalWeight(); math.Abs(got-claimed) > 1e-12 || child.hash != b.newChromosome(child.genes).hash {
				t.Fatalf("seed %d: gained %v, claimed %v, or the hash is stale", seed, got, claimed)
			}
			parent = child
		}
	}
}
