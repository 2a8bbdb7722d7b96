package postprocess_test

import (
	"context"
	"fmt"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/postprocess"
)

func ExampleRefine() {
	g, _ := instances.Load("karate")
	oneCommunity := make(graph.Partition, g.Vertices())
	refined, _ := postprocess.Refine(context.Background(), g, oneCommunity, postprocess.Options{})
	fmt.Printf("%.4f with %d open\n", refined.Modularity, len(refined.Open))
	// Output: 0.4198 with 0 open
}
