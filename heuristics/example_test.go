package heuristics_test

import (
	"context"
	"fmt"

	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/instances"
)

func ExampleDetect() {
	g, _ := instances.Load("karate")
	best, _ := heuristics.Detect(context.Background(), g, heuristics.Options{Method: heuristics.CNTS, Runs: 20})
	fmt.Printf("%.4f from %d runs\n", best.Modularity, len(best.Runs))
	// Output: 0.4198 from 20 runs
}
