package report_test

import (
	"os"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/report"
)

func ExampleReport_WriteSummary() {
	g, _ := instances.Load("karate")
	result, _ := modmax.Score(g, graph.Singletons(g.Vertices()), modmax.Options{})
	_ = report.Report{Graph: g, Result: result}.WriteSummary(os.Stdout)
	// Output:
	// Modularity  -0.049803
	// Communities 34
	// Status      heuristic: nothing is proved
	// Time        0.00 s
}
