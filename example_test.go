package modmax_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/instances"
)

func ExampleSolve() {
	g, err := instances.Load("karate")
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := modmax.Solve(ctx, g, modmax.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f, %d communities, %s\n", result.Modularity, result.Partition.Count(), result.Status)
	// Output: 0.419790, 4 communities, pair-optimal
}
