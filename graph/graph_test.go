package graph_test

import (
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

func TestModularityMatchesItsDefinition(t *testing.T) {
	for seed := range uint64(500) {
		c := testkit.NewCase(t, seed, 20)
		p := c.RandomPartition(4)
		for v := range p {
			p[v] = (p[v] - 1) * 1000
		}
		if got, want := testkit.Must(c.Modularity(p, c.Gamma)), c.Q(p); math.Abs(got-want) > 1e-12 {
			t.Fatalf("seed %d: Q = %v, want %v", seed, got, want)
		}
	}
}

func TestLoopsCountAsInIgraph(t *testing.T) {
	g := testkit.Build(t, 5, testkit.Pairs(0, 0, 0, 1, 0, 2, 0, 3, 1, 3, 2, 4))
	q := testkit.Must(g.Modularity(graph.Partition{0, 0, 1, 0, 1}, 1))
	if math.Abs(q-5.0/24) > 1e-15 || g.Edges() != 5 || g.Loops() != 1 || g.TotalWeight() != 6 || g.Degree(0) != 5 {
		t.Errorf("Q %v, %d edges, %d loops, m %v, degree %v", q, g.Edges(), g.Loops(), g.TotalWeight(), g.Degree(0))
	}
}

func TestRepeatedEdgesAddUp(t *testing.T) {
	g := testkit.Build(t, 3, testkit.Pairs(0, 1, 1, 2, 1, 0))
	targets, weights := g.Neighbors(1)
	if !slices.Equal(targets, []int32{0, 2}) || !slices.Equal(weights, []float64{2, 1}) {
		t.Errorf("row 1 is %v, %v", targets, weights)
	}
}

func TestContractionKeepsModularity(t *testing.T) {
	for seed := range uint64(300) {
		c := testkit.NewCase(t, seed, 20)
		p := c.RandomPartition(5)
		coarse := testkit.Must(c.Contract(p))
		if got := testkit.Must(coarse.Modularity(graph.Singletons(p.Count()), c.Gamma)); math.Abs(got-c.Q(p)) > 1e-12 {
			t.Fatalf("seed %d: Q = %v, want %v", seed, got, c.Q(p))
		}
	}
}

func TestCanonicalOrdersBySizeThenFirstVertex(t *testing.T) {
	got := graph.Partition{7, -3, 5, 5, -3, 9, 9, 9}.Canonical()
	if want := (graph.Partition{3, 1, 2, 2, 1, 0, 0, 0}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	for _, e := range []graph.Edge{{U: 2, Weight: 1}, {V: -1, Weight: 1}, {Weight: -1}, {Weight: math.NaN()}, {Weight: math.Inf(1)}, {Weight: 1e308}} {
		if _, err := graph.New(2, []graph.Edge{e}); err == nil {
			t.Errorf("%v was accepted", e)
		}
	}
	if _, err := graph.NewNamed([]string{"a", "a"}, nil); err == nil {
		t.Error("a repeated name was accepted")
	}
	g := testkit.Build(t, 2, nil)
	if _, err := g.Modularity(graph.Partition{0}, 1); err == nil {
		t.Error("a short partition was accepted")
	}
	if _, err := g.Modularity(graph.Partition{0, 0}, 0); err == nil {
		t.Error("γ = 0 was accepted")
	}
}
