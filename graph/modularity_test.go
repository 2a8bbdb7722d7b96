package graph_test

import (
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

func TestModularityIsTheNearestDouble(t *testing.T) {
	for seed := range uint64(1500) {
		c := testkit.NewCase(t, seed, 30)
		p := c.RandomPartition(1 + int(seed%6))
		factor := []float64{1, 1, 1e-270, 1e270, 1 << 50}[seed%5]
		for i := range c.List {
			c.List[i].Weight *= factor
		}
		got := testkit.Must(testkit.Build(t, len(p), c.List).Modularity(p, c.Gamma))
		// The margin is for a Q that cancels to nearly 0.
		if want := testkit.ExactQ(c.List, p, c.Gamma); math.Abs(got-want) > 1e-30 {
			t.Errorf("seed %d: Q = %v, want %v", seed, got, want)
		}
	}
}

func TestOneCommunityHasNoModularity(t *testing.T) {
	for seed := range uint64(200) {
		c := testkit.NewCase(t, seed, 30)
		if q := testkit.Must(c.Modularity(c.RandomPartition(1), 1)); q != 0 {
			t.Errorf("seed %d: Q = %v", seed, q)
		}
	}
}

func TestLongSumsDoNotDependOnOrder(t *testing.T) {
	const count = 30_000
	whole, pairs := testkit.DisjointEdges(count, 1, 2)
	tenths, _ := testkit.DisjointEdges(count, 0.1, 0.7)
	star, halves := slices.Clone(tenths), make(graph.Partition, len(pairs))
	for i := range star {
		star[i].U, halves[star[i].V] = 0, i%2
	}
	for name, c := range map[string]struct {
		edges []graph.Edge
		p     graph.Partition
	}{"whole": {whole, pairs}, "tenths": {tenths, pairs}, "star": {star, halves}} {
		want := testkit.ExactQ(c.edges, c.p, 1)
		for _, order := range []string{"forwards", "backwards"} {
			if got := testkit.Must(testkit.Build(t, len(c.p), c.edges).Modularity(c.p, 1)); got != want {
				t.Errorf("%s %s: Q = %v, want %v", name, order, got, want)
			}
			slices.Reverse(c.edges)
			slices.Reverse(c.p)
			for i, e := range c.edges {
				c.edges[i].U, c.edges[i].V = 2*count-1-e.U, 2*count-1-e.V
			}
		}
	}
}

func BenchmarkModularity(b *testing.B) {
	g := testkit.Planted(b, 1, 1000, 200, 5, 0.3)
	p := make(graph.Partition, g.Vertices())
	var fractional []graph.Edge
	for v := range p {
		p[v] = v / 200
		targets, _ := g.Neighbors(v)
		for _, u := range targets {
			fractional = append(fractional, graph.Edge{U: int32(v), V: u, Weight: 0.1})
		}
	}
	for name, g := range map[string]*graph.Graph{"whole": g, "fractional": testkit.Build(b, len(p), fractional)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(g.Modularity(p, 1))
			}
		})
	}
}
