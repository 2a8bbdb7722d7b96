package heuristics

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics/internal/cnts"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
)

func eachMethod(t *testing.T, check func(t *testing.T, method Method)) {
	for _, method := range methods {
		t.Run(string(method.name), func(t *testing.T) {
			t.Parallel()
			check(t, method.name)
		})
	}
}

func TestMethodsEndOnDegenerateGraphs(t *testing.T) {
	var complete, star, ties []graph.Edge
	for v := range int32(12) {
		star = append(star, testkit.Pairs(12, v)...)
		ties = append(ties, graph.Edge{U: v, V: (v + 1) % 12, Weight: 0.1 + 0.2}, graph.Edge{U: v, V: (v + 2) % 12, Weight: 0.3})
		for u := range v {
			complete = append(complete, testkit.Pairs(u, v)...)
		}
	}
	cases := []struct {
		name    string
		g       *graph.Graph
		atLeast float64
	}{
		{"empty", testkit.Build(t, 0, nil), 0},
		{"no edges", testkit.Build(t, 3, nil), 0},
		{"one edge", testkit.Build(t, 2, testkit.Pairs(0, 1)), 0},
		{"loops", testkit.Build(t, 2, testkit.Pairs(0, 0, 1, 1)), 0.5},
		{"disconnected", testkit.Build(t, 8, testkit.Pairs(0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 3, 5)), 0.5},
		{"complete", testkit.Build(t, 12, complete), 0},
		{"star", testkit.Build(t, 13, star), 0},
		{"ties", testkit.Build(t, 12, ties), 0.15},
		{"cycling", testkit.Build(t, 7, testkit.Pairs(0, 1, 0, 2, 0, 5, 0, 6, 1, 2, 1, 4, 2, 3, 2, 5, 2, 6, 3, 4)), 0.1},
	}
	eachMethod(t, func(t *testing.T, method Method) {
		for _, c := range cases {
			for seed := range uint64(5) {
				result := testkit.Must(Detect(t.Context(), c.g, Options{Method: method, Seed: seed, Parameters: quick()}))
				if len(result.Partition) != c.g.Vertices() || result.Modularity < c.atLeast-1e-12 {
					t.Errorf("%s, seed %d: %+v", c.name, seed, result)
				}
			}
		}
	})
}

func TestMethodsHonourWeightsAndResolution(t *testing.T) {
	eachMethod(t, func(t *testing.T, method Method) {
		const cases = 100
		shortfall := 0.0
		for seed := range uint64(cases) {
			c := testkit.NewCase(t, seed, 10)
			result := testkit.Must(Detect(t.Context(), c.Graph, Options{Method: method, Resolution: c.Gamma, Seed: seed, Parameters: quick()}))
			if math.Abs(result.Modularity-c.Q(result.Partition)) > 1e-12 {
				t.Fatalf("seed %d: reported %v, but Q is %v", seed, result.Modularity, c.Q(result.Partition))
			}
			for v, label := range result.Partition {
				if c.Degree(v) == 0 && len(result.Partition.Communities()[label]) > 1 {
					t.Fatalf("seed %d: the isolated vertex %d is not alone", seed, v)
				}
			}
			shortfall += c.Optimum() - result.Modularity
		}
		if shortfall/cases > 0.005 {
			t.Errorf("on average %v below the optimum", shortfall/cases)
		}
	})
}

func TestCancelledMethodsStillReturnAPartition(t *testing.T) {
	g := testkit.Planted(t, 1, 20, 200, 5, 0.3)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	eachMethod(t, func(t *testing.T, method Method) {
		if result := testkit.Must(Detect(ctx, g, Options{Method: method})); !result.CutShort || len(result.Partition) != g.Vertices() {
			t.Errorf("cut short %v, %d labels", result.CutShort, len(result.Partition))
		}
	})
}

func TestSeedDecidesTheResult(t *testing.T) {
	g := testkit.Must(instances.Load("adjnoun"))
	eachMethod(t, func(t *testing.T, method Method) {
		one := testkit.Must(Detect(t.Context(), g, Options{Method: method, Seed: 3, Threads: 1}))
		if many := testkit.Must(Detect(t.Context(), g, Options{Method: method, Seed: 3, Threads: 4})); !slices.Equal(one.Partition, many.Partition) {
			t.Error("the partitions differ")
		}
	})
}

func TestParallelLeidenIsDeterministicAndConnected(t *testing.T) {
	g := testkit.Planted(t, 1, 60, 100, 6, 0.3)
	want := testkit.Must(Detect(t.Context(), g, Options{Method: Leiden, Threads: 1}))
	for threads := 2; threads < 6; threads++ {
		if got := testkit.Must(Detect(t.Context(), g, Options{Method: Leiden, Threads: threads})); !slices.Equal(got.Partition, want.Partition) {
			t.Errorf("%d threads give another partition", threads)
		}
	}
	planted := make(graph.Partition, g.Vertices())
	for v := range planted {
		planted[v] = v / 100
	}
	if q := testkit.Must(g.Modularity(planted, 1)); want.Modularity < q-1e-3 {
		t.Errorf("Q is %v, but the planted groups have %v", want.Modularity, q)
	}
	checkConnected(t, g, want.Partition)
}

func checkConnected(t *testing.T, g *graph.Graph, p graph.Partition) {
	t.Helper()
	reached := make([]bool, len(p))
	for label, members := range p.Communities() {
		found := []int32{members[0]}
		reached[members[0]] = true
		for i := 0; i < len(found); i++ {
			targets, _ := g.Neighbors(int(found[i]))
			for _, u := range targets {
				if p[u] == label && !reached[u] {
					reached[u], found = true, append(found, u)
				}
			}
		}
		if len(found) != len(members) {
			t.Errorf("community %d is not connected", label)
		}
	}
}

func TestRunsAreTheSingleRunsOfConsecutiveSeeds(t *testing.T) {
	g := testkit.Must(instances.Load("adjnoun"))
	all := testkit.Must(Detect(t.Context(), g, Options{Method: Louvain, Seed: 5, Runs: 6}))
	var want []float64
	for seed := range uint64(6) {
		want = append(want, testkit.Must(Detect(t.Context(), g, Options{Method: Louvain, Seed: 5 + seed})).Modularity)
	}
	if !slices.Equal(all.Runs, want) || all.Modularity != slices.Max(want) || slices.Min(want) == slices.Max(want) {
		t.Errorf("got %v with best %v, want %v", all.Runs, all.Modularity, want)
	}
}

func TestEveryPrioritizerAndStartWorks(t *testing.T) {
	g := testkit.Must(instances.Load("power"))
	values := map[float64]bool{}
	for i, name := range append(cnts.Prioritizers, "mindegq") {
		p := DefaultParameters()
		p.CNTS.Prioritizer, p.CNTS.PlainStart = name, i == len(cnts.Prioritizers)
		q := testkit.Must(Detect(t.Context(), g, Options{Method: CNTS, Parameters: p})).Modularity
		if q < 0.92 || values[q] {
			t.Errorf("%s gives %v, which is low or the same as another's", name, q)
		}
		values[q] = true
	}
}

func TestMethodsReachTheirPapersOnSmallGraphs(t *testing.T) {
	for _, c := range []struct {
		method Method
		graph  string
		best   float64
	}{
		{HGT, "karate", 0.4195}, {HGT, "dolphins", 0.5185}, {HGT, "polbooks", 0.4995}, {HGT, "football", 0.4795},
		{ITS, "karate", 0.41975}, {CNTS, "football", 0.6044}, {CNTSML, "football", 0.6044}, {NR, "dolphins", 0.5285},
	} {
		g := testkit.Must(instances.Load(c.graph))
		if q := testkit.Must(Detect(t.Context(), g, Options{Method: c.method, Seed: 1, Runs: 10})).Modularity; q < c.best {
			t.Errorf("%s on %s: %v, want %v", c.method, c.graph, q, c.best)
		}
	}
}

// quick keeps the slow methods short on tiny graphs.
func quick() *Parameters {
	p := DefaultParameters()
	p.ITS.RefinementRounds, p.ITS.Cutoff, p.HGT.Generations = 5, 100, 100
	return p
}
