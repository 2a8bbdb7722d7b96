package milp

import (
	"math"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip/internal/problem"
)

func TestPartitioningAgreesWithEnumeration(t *testing.T) {
	library, proved, tried := testkit.HiGHS(t), 0, 0
	for seed := range testkit.Seeds(300) {
		c := testkit.VariantCase(t, seed, 10).Constrained()
		members := make([]int32, c.Vertices())
		for v := range members {
			members[v] = int32(v)
		}
		reduced := problem.Reduce(testkit.Must(problem.Extract((*form.Form)(c.Form()), members)))
		if reduced.Load == nil || reduced.Total == 0 {
			continue
		}
		m := NewPartitioning(reduced.Problem, reduced.Slack)
		m.Offer(graph.Singletons(reduced.Size()))
		outcome := m.Solve(t.Context(), library, 0)
		found := graph.Partition(reduced.ExpandLabels(m.Best))
		if bound := c.Q(found) + reduced.InQ(outcome.Bound-m.Value); !testkit.Obeys(found, c.Constraints) || bound < c.Optimum()-c.Precision() {
			t.Fatalf("seed %d: %v has the bound %v, and the optimum is %v", seed, found, bound, c.Optimum())
		}
		if tried++; !math.IsInf(outcome.Bound, 1) {
			proved++
		}
	}
	if 10*proved < 9*tried || tried == 0 {
		t.Errorf("only %d of %d are proved", proved, tried)
	}
}
