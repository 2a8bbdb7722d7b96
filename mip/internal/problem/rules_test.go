package problem

import (
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
)

// Constraints allow all subsets of an allowed set, so all sets are allowed just if the whole graph is.
func TestAllSetsAreAllowedJustIfOneCommunityIs(t *testing.T) {
	seen := map[bool]int{}
	for seed := range uint64(600) {
		c := testkit.VariantCase(t, seed, 8).Constrained()
		p := extract(c, identity(c.Vertices()))
		want := testkit.Obeys(make(graph.Partition, c.Vertices()), c.Constraints)
		seen[want]++
		for _, q := range []*Problem{p, Reduce(p).Problem} {
			if q.Rules.Include(form.AllSetsAllowed) != want {
				t.Fatalf("seed %d: the rules are %b under %+v", seed, q.Rules, c.Constraints)
			}
		}
	}
	if len(seen) < 2 {
		t.Errorf("the cases are all alike: %v", seen)
	}
}

func TestASetWithoutNegativeEdgesHasThatRuleInASignedGraph(t *testing.T) {
	gained := 0
	for seed := range uint64(600) {
		c, members := someSet(t, seed)
		p := extract(c, members)
		hasRule := p.Rules.Include(form.NonNegativeWeights)
		if hasRule == slices.ContainsFunc(p.Weight, func(w float64) bool { return w < 0 }) {
			t.Fatalf("seed %d: the rules are %b with the weights %v", seed, p.Rules, p.Weight)
		}
		graphHasRule := (*form.Form)(c.Form()).Rules().Include(form.NonNegativeWeights)
		if graphHasRule && !hasRule {
			t.Fatalf("seed %d: a set lacks a rule of its graph", seed)
		}
		if hasRule && !graphHasRule {
			gained++
		}
	}
	if gained == 0 {
		t.Error("no set has more rules than its graph")
	}
}
