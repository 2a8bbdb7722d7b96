package check

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// plainModularity is that of disjoint edges as the first release summed and stored it.
func plainModularity(g *graph.Graph) (q float64) {
	for v := 0; v < g.Vertices(); v += 2 {
		share := g.Degree(v) / g.TotalWeight()
		q += share - share*share
	}
	return q
}

func TestALargeCertificateHoldsInAnyOrderAndWithPlainSums(t *testing.T) {
	t.Parallel()
	for _, weights := range [][2]float64{{1, 2}, {0.3, 0.1}} {
		edges, best := testkit.DisjointEdges(100_000, weights[0], weights[1])
		g := testkit.Build(t, len(best), edges)
		f := claimOf(g, Partial, best)
		exact := f.Modularity
		f.Modularity = plainModularity(g)
		if math.Abs(f.Modularity-exact) < 1e-12 {
			t.Errorf("weights %v: plain sums are off by only %g", weights, f.Modularity-exact)
		}
		reversed := rebuilt(g, slices.Clone)
		if verdict, err := Verify(t.Context(), reversed,
			bytes.NewReader(testkit.Must(json.Marshal(f)))); err != nil || verdict.Modularity != exact {
			t.Errorf("weights %v: got %v, %v", weights, verdict, err)
		}
	}
}
