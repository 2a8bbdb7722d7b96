package mip

import (
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/objective"
)

// connectedParts cuts each community where it has no edge.
func connectedParts(g *graph.Graph, p graph.Partition) graph.Partition {
	parts := graph.Singletons(len(p))
	for range p {
		for v := range p {
			targets, _ := g.Neighbors(v)
			for _, u := range targets {
				if p[u] == p[v] {
					parts[v] = min(parts[v], parts[u])
				}
			}
		}
	}
	return parts
}

func TestOnlySignedModularityNeedsDisconnectedCommunities(t *testing.T) {
	t.Parallel()
	for _, variant := range testkit.Variants() {
		losses := 0
		for seed := range uint64(60) {
			c := variant.NewCase(t, seed, 8)
			best := testkit.Must(Prove(t.Context(), c.Graph, poorStart(c, seed), ProofOptions{Form: c.Form(), Threads: 1}))
			if c.Q(connectedParts(c.Graph, best.Partition)) >= c.Optimum()-best.Tolerance-c.Precision() {
				continue
			}
			losses++
			if (*form.Form)(c.Form()).Rules().Include(form.Local) {
				t.Errorf("%v, seed %d: connected communities are worse", variant, seed)
			}
		}
		if variant.Attracts() != (losses > 0) {
			t.Errorf("%v: connected communities are worse on %d graphs", variant, losses)
		}
	}
}

// The ends of two negative edges gain by being together, unless an edge joins them. So the best
// communities reach across the graph's components, and only the isolated vertex stays alone.
func TestSignedModularityJoinsComponents(t *testing.T) {
	edges := []graph.Edge{{U: 0, V: 1, Weight: -1}, {U: 2, V: 3, Weight: -1}}
	g := testkit.Must(graph.NewOfKind(5, nil, edges, graph.Kind{Signed: true}))
	proof := testkit.Must(Prove(t.Context(), g, graph.Singletons(5), ProofOptions{}))
	sizes := []int{}
	for _, members := range proof.Partition.Communities() {
		sizes = append(sizes, len(members))
	}
	if !proof.Optimal || proof.Modularity != 0.5 || !slices.Equal(sizes, []int{2, 2, 1}) {
		t.Errorf("got %+v", proof)
	}
}

// A pass over all pairs of this graph would not end.
func TestLargeSignedGraphGetsABound(t *testing.T) {
	t.Parallel()
	const n = 100_000
	var edges []graph.Edge
	best := make(graph.Partition, n)
	for v := int32(0); v < n; v += 2 {
		edges, best[v] = append(edges, graph.Edge{U: v, V: v + 1, Weight: -1}), 1
	}
	g := testkit.Must(graph.NewOfKind(n, nil, edges, graph.Kind{Signed: true}))
	reached := testkit.Must(testkit.Must(objective.Modularity.On(g, 1)).Value(best))
	proof := testkit.Must(Prove(t.Context(), g, graph.Singletons(n), ProofOptions{}))
	if proof.Optimal || proof.CutShort || proof.UpperBound < reached || proof.UpperBound > 1 ||
		!slices.Equal(proof.Reasons, []string{"a component has more than 5000 vertices after contraction, and too great a treewidth"}) {
		t.Errorf("the bound is %v for a value of %v, since %q", proof.UpperBound, reached, proof.Reasons)
	}
}
