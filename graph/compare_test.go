package graph_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// mostKept tries every way to pair the labels from this one on.
func mostKept(a, b graph.Partition, label int, used uint) int {
	if label == 5 {
		return 0
	}
	best := mostKept(a, b, label+1, used)
	for other := range 5 {
		shared := 0
		for v := range a {
			if a[v] == label && b[v] == other {
				shared++
			}
		}
		if used>>other&1 == 0 {
			best = max(best, shared+mostKept(a, b, label+1, used|1<<other))
		}
	}
	return best
}

func TestMovedIsTheLeastPossible(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		var a, b graph.Partition
		for range random.IntN(40) {
			a, b = append(a, random.IntN(1+random.IntN(5))), append(b, random.IntN(1+random.IntN(5)))
		}
		if got := testkit.Must(graph.Compare(a, b)); got.Moved != len(a)-mostKept(a, b, 0, 0) || math.IsNaN(got.NMI+got.AdjustedRand) {
			t.Fatalf("%v and %v: got %+v", a, b, got)
		}
	}
}

// The figures are those of igraph's compare_communities.
func TestComparisonAgreesWithIgraph(t *testing.T) {
	got := testkit.Must(graph.Compare(graph.Partition{0, 0, 0, 1, 1, 1, 2, 2}, graph.Partition{5, 5, 7, 7, 7, 7, 7, -1}))
	if math.Abs(got.NMI-0.4925986063135097)+math.Abs(got.AdjustedRand-0.1999999999999998)+math.Abs(got.VariationOfInformation-1.0058986952713127) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}
