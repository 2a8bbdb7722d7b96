package gonumgraph_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/modmax/modmax/graph/gonumgraph"
	"github.com/modmax/modmax/internal/testkit"
)

func TestGonumAgreesOnModularity(t *testing.T) {
	for seed := range uint64(300) {
		c := testkit.NewCase(t, seed, 12)
		if c.TotalWeight() == 0 {
			continue
		}
		p := c.RandomPartition(3)
		theirs, nodes := gonumgraph.To(c.Graph)
		communities := testkit.Must(gonumgraph.Communities(p, nodes))
		back, nodes, err := gonumgraph.From(theirs)
		again := testkit.Must(gonumgraph.Partition(communities, testkit.Must(nodes, err)))
		if !slices.Equal(again.Canonical(), p.Canonical()) || math.Abs(community.Q(theirs, communities, c.Gamma)-c.Q(p)) > 1e-12 ||
			math.Abs(testkit.Must(back.Modularity(p, c.Gamma))-c.Q(p)) > 1e-12 {
			t.Errorf("seed %d: the conversion changed something", seed)
		}
	}
}

func ExampleFrom() {
	follows := simple.NewDirectedGraph()
	for _, pair := range [][2]simple.Node{{10, 20}, {20, 10}, {30, 20}} {
		follows.SetEdge(simple.Edge{F: pair[0], T: pair[1]})
	}
	g, nodes, err := gonumgraph.From(follows)
	fmt.Println(g.Edges(), g.TotalWeight(), nodes, err)
	// Output: 2 2 [10 20 30] <nil>
}
