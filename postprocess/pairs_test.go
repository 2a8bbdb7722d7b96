package postprocess_test

import (
	"context"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/postprocess"
)

func areAdjacent(g *graph.Graph, first, second []int32) bool {
	return slices.ContainsFunc(first, func(v int32) bool {
		targets, _ := g.Neighbors(int(v))
		return slices.ContainsFunc(targets, func(u int32) bool { return slices.Contains(second, u) })
	})
}

// Two communities without an edge gain no more than their splits, but for signed modularity.
func TestOnlySignedModularityNeedsPairsWithoutAnEdge(t *testing.T) {
	counterexamples := map[testkit.Variant]int{}
	for seed := range uint64(6000) {
		c := testkit.VariantCase(t, seed, 8)
		communities := c.RandomPartition(4).Communities()
		if len(communities) < 2 || areAdjacent(c.Graph, communities[0], communities[1]) {
			continue
		}
		splits := c.BestDivisionGain(communities[0], nil) + c.BestDivisionGain(communities[1], nil)
		if c.BestDivisionGain(communities[0], communities[1]) > splits+c.Precision() {
			counterexamples[c.Variant]++
		}
	}
	for _, v := range testkit.Variants() {
		if (counterexamples[v] > 0) != v.Attracts() {
			t.Errorf("%v has %d counterexamples", v, counterexamples[v])
		}
	}
}

// matching returns so many disjoint edges, of which the first ones are negative.
func matching(edges, negative int32) *graph.Graph {
	var list []graph.Edge
	for i := range edges {
		list = append(list, graph.Edge{U: 2 * i, V: 2*i + 1, Weight: 1})
		if i < negative {
			list[i].Weight = -1
		}
	}
	return testkit.Must(graph.NewOfKind(int(2*edges), nil, list, graph.Kind{Signed: true}))
}

func TestSplitsAnswerForPairsWithoutNegativeEdges(t *testing.T) {
	const edges = 5000
	g := matching(edges, 2)
	result := testkit.Must(postprocess.Refine(t.Context(), g, graph.Singletons(g.Vertices()), postprocess.Options{}))
	if len(result.Open) > 0 || result.Partition.Count() != edges || result.Subproblems != edges+edges*(edges-1)/2 {
		t.Errorf("%d communities, %d subproblems, %d open", result.Partition.Count(), result.Subproblems, len(result.Open))
	}
}

func TestManyPairsWithoutAnEdgeAreAllWorked(t *testing.T) {
	// Only such pairs gain: the ends of the edges form two communities.
	g := matching(190, 190)
	result := testkit.Must(postprocess.Refine(t.Context(), g, graph.Singletons(g.Vertices()), postprocess.Options{}))
	if len(result.Open) > 0 || result.Partition.Count() != 2 {
		t.Errorf("%d communities, %d open", result.Partition.Count(), len(result.Open))
	}
}

func TestListOfOpenPairsIsLimited(t *testing.T) {
	g := matching(50_000, 50_000)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result := testkit.Must(postprocess.Refine(ctx, g, graph.Singletons(g.Vertices()), postprocess.Options{}))
	if len(result.Open) != g.Edges()+65_536 || result.Subproblems != g.Vertices()+len(result.Open) || len(result.Reasons) != 2 {
		t.Errorf("%d of %d subproblems are open, because %q", len(result.Open), result.Subproblems, result.Reasons)
	}
}

func TestListOfOpenSplitsIsLimitedAndAllAreWorkedInTurn(t *testing.T) {
	const edges = 70_000
	g := matching(edges, 0)
	_, start := testkit.DisjointEdges(edges, 1, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result := testkit.Must(postprocess.Refine(ctx, g, start, postprocess.Options{}))
	if len(result.Open) != 65_536 || !result.MoreAreOpen || !result.CutShort {
		t.Errorf("%d subproblems are open, because %q", len(result.Open), result.Reasons)
	}
	result = testkit.Must(postprocess.Refine(t.Context(), g, start, postprocess.Options{}))
	if len(result.Open) != 0 || result.MoreAreOpen || result.Subproblems != edges {
		t.Errorf("%d of %d subproblems are open, because %q", len(result.Open), result.Subproblems, result.Reasons)
	}
}
