package core

import (
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

func TestBestMoveGainsWhatItSaysAndNoOtherGainsMore(t *testing.T) {
	for seed := range uint64(400) {
		c := testkit.NewCase(t, seed, 12)
		var s State
		var links Links
		s.Reset(NewGraph(c.Graph, c.Gamma), c.RandomLabels(4))
		links.Reserve(s.Size())
		for v := range int32(s.Size()) {
			trial := testkit.PartitionOf(s.Labels)
			before, best := c.Q(trial), 0.0
			for trial[v] = 0; trial[v] <= s.Size(); trial[v]++ {
				best = max(best, c.Q(trial)-before)
			}
			claimed := 0.0
			if move := s.BestMove(&links, v); move.To != s.Labels[v] {
				claimed = s.Gain(move) / s.M
				s.Put(v, move.To)
			}
			if got := c.Q(testkit.PartitionOf(s.Labels)) - before; math.Abs(got-claimed) > 1e-12 || got < best-1e-10 {
				t.Fatalf("seed %d: gained %v, claimed %v, best %v", seed, got, claimed, best)
			}
		}
	}
}

func TestContractionKeepsDifferencesInValue(t *testing.T) {
	for seed := range uint64(300) {
		c := testkit.NewCase(t, seed, 20)
		e, g, labels := NewEngine(t.Context(), seed, 0, 1), NewGraph(c.Graph, c.Gamma), c.RandomLabels(4)
		size := e.Compact(labels)
		var coarse Graph
		e.Contract(&coarse, g, labels, size)
		got := (coarse.Value(Singletons(size)) - coarse.Value(make([]int32, size))) / g.M
		if want := c.Q(testkit.PartitionOf(labels)) - (1 - c.Gamma); math.Abs(got-want) > 1e-12 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestAgglomerationAlwaysTakesTheBestMerge(t *testing.T) {
	for seed := range uint64(200) {
		c := testkit.NewCase(t, seed, 14)
		n := c.Vertices()
		merges := NewEngine(t.Context(), seed, 0, 1).Agglomerate(NewGraph(c.Graph, c.Gamma), nil)
		for done := range len(merges) + 1 {
			after := c.Q(testkit.PartitionOf(Merged(n, merges[:min(done+1, len(merges))])))
			for _, e := range c.List {
				if other := append(slices.Clone(merges[:done]), Merge{e.U, e.V}); c.Q(testkit.PartitionOf(Merged(n, other))) > after+1e-10 {
					t.Fatalf("seed %d: after %d merges, that of %d and %d is better", seed, done, e.U, e.V)
				}
			}
		}
	}
}

// Each pair is split over two communities, so both ends want to move to the other.
func TestNeighboursDoNotSwapForEver(t *testing.T) {
	const n = 40_000
	labels := Singletons(n)
	var ends []int32
	for v := range labels {
		ends, labels[v] = append(ends, int32(v)), int32(v/8*2+v%2)
	}
	e, g := NewEngine(t.Context(), 1, 0, 1), NewGraph(testkit.Build(t, n, testkit.Pairs(ends...)), 1)
	for moves := 0; e.Move(g, labels); moves++ {
		if moves == 20 {
			t.Fatal("the vertices do not settle")
		}
	}
}
