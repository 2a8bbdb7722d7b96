package graph_test

import (
	"fmt"

	"github.com/modmax/modmax/graph"
)

func ExampleGraph_Modularity() {
	path, _ := graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 1}, {U: 2, V: 3, Weight: 2}})
	q, _ := path.Modularity(graph.Partition{0, 0, 1, 1}, 1)
	fmt.Printf("%.2f\n", q)
	// Output: 0.30
}
