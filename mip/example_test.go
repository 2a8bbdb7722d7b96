package mip_test

import (
	"context"
	"fmt"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/mip"
)

func ExampleProve() {
	g, _ := instances.Load("dolphins")
	proof, _ := mip.Prove(context.Background(), g, graph.Singletons(g.Vertices()), mip.ProofOptions{})
	fmt.Printf("%.6f %v\n", proof.UpperBound, proof.Optimal)
	// Output: 0.528519 true
}
