package check

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/objective"
)

func trialOf(variant testkit.Variant, gamma float64, n int, edges []graph.Edge, sides ...uint8) trial {
	g := testkit.Must(graph.NewOfKind(n, nil, edges,
		graph.Kind{Directed: variant.Directed, Signed: variant.Signed, Sides: sides}))
	return newTrial(testkit.Case{Graph: g, List: edges, Gamma: gamma, Variant: variant})
}

func (c trial) checkRejects(t *testing.T, f *File, reason string) {
	t.Helper()
	if _, err := f.Verify(t.Context(), c.Graph, model.Objective(c.Variant.Objective)); err == nil ||
		!strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want %q", err, reason)
	}
}

func TestTheDigestCoversDirectionSignsAndSides(t *testing.T) {
	edges := []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}}
	reversed, negated := slices.Clone(edges), slices.Clone(edges)
	reversed[1].U, reversed[1].V, negated[1].Weight = 3, 2, -1
	loop := func(weight float64) []graph.Edge { return append(slices.Clone(edges), graph.Edge{Weight: weight}) }
	directed, signed := testkit.Variant{Directed: true}, testkit.Variant{Signed: true}
	seen := map[string]string{}
	for name, c := range map[string]trial{
		"plain":              trialOf(testkit.Variant{}, 1, 4, edges),
		"directed":           trialOf(directed, 1, 4, edges),
		"a reversed arc":     trialOf(directed, 1, 4, reversed),
		"arcs both ways":     trialOf(directed, 1, 4, testkit.Pairs(0, 1, 1, 0, 2, 3, 3, 2)),
		"a negative edge":    trialOf(signed, 1, 4, negated),
		"a loop":             trialOf(signed, 1, 4, loop(1)),
		"a negative loop":    trialOf(signed, 1, 4, loop(-1)),
		"sides":              trialOf(testkit.Variant{Bipartite: true}, 1, 4, edges, 1, 2, 1, 2),
		"one edge's swapped": trialOf(testkit.Variant{Bipartite: true}, 1, 4, edges, 1, 2, 2, 1),
	} {
		if twin, isSeen := seen[c.header.Digest]; isSeen {
			t.Errorf("%s and %s have the same digest", name, twin)
		}
		seen[c.header.Digest] = name
	}
}

func TestVersion1IsOnlyForPlainModularity(t *testing.T) {
	karate := testkit.Must(instances.Load("karate"))
	_, _, err := ResumeFor(t.Context(), karate, model.CPM, bytes.NewReader(stored(Optimal)))
	if err == nil || err.Error() != `it is for the objective "modularity", not "cpm"` {
		t.Errorf("got %v", err)
	}
	signed := trialOf(testkit.Variant{Signed: true}, 1, 2, testkit.Pairs(0, 1))
	checkRejected(t, "signed", signed.Graph, stored(Optimal), `"modularity", not "signed modularity"`)
}

func TestAnIsolatedVertexMustBeAloneInCPM(t *testing.T) {
	c := trialOf(testkit.Variant{Objective: objective.CPM}, 0.5, 4, testkit.Pairs(0, 1))
	f := c.claim(Optimal, graph.Partition{0, 0, 2, 3})
	f.Components = []*witness.Component{{Reduction: witness.Reduction{Passes: [][][2]int32{{{0, 1}}},
		Groups: []int32{1}}}}
	testkit.Must(f.Verify(t.Context(), c.Graph, model.CPM))
	for _, f.Labels = range []graph.Partition{{0, 0, 0, 3}, {0, 0, 2, 2}} {
		f.Modularity = c.Q(f.Labels)
		c.checkRejects(t, f, "is not connected")
	}
}

// The communities are equal, and the edge between them is next to nothing.
func TestANegativeEdgeInEitherCommunityRefusesTheEvenSplit(t *testing.T) {
	for _, weights := range [][2]float64{{1, -1}, {-1, 1}} {
		edges := []graph.Edge{{U: 0, V: 1, Weight: weights[0]}, {U: 1, V: 2, Weight: 1e-12},
			{U: 2, V: 3, Weight: weights[1]}}
		c := trialOf(testkit.Variant{Objective: objective.CPM, Signed: true}, 0.1, 4, edges)
		f := c.claim(Partial, graph.Partition{0, 0, 1, 1})
		f.Subproblems = []Subproblem{{Communities: []int{0, 1}}}
		c.checkRejects(t, f, "beside a negative weight")
	}
}

func TestAllPairsOfASignedGraphAreNeverListed(t *testing.T) {
	const n = 20_000
	edges, _ := testkit.DisjointEdges(n/2, 1, -1)
	g := testkit.Must(graph.NewOfKind(n, nil, edges, graph.Kind{Signed: true}))
	checkAllocation(t, "a partial certificate", 200, func() {
		recorder := testkit.Must(NewRecorderFor(g, "", 1))
		recorder.Reached(graph.Singletons(n))
		var content bytes.Buffer
		testkit.Must(recorder.Write(&content))
		if verdict := testkit.Must(Verify(t.Context(), g,
			bytes.NewReader(content.Bytes()))); verdict.Total != n*(n-1)/2 {
			t.Errorf("got %v", verdict)
		}
		checkRejected(t, "raised claim", g, bytes.Replace(content.Bytes(), []byte(Partial), []byte(PairOptimal), 1),
			"the proof is missing")
	})
}
