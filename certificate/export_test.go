package certificate

import (
	"context"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/objective"
)

// The solvers import this package, so its own tests cannot import them. The external
// tests lend them through Run.

// Job is a refinement or a proof from singletons.
type Job struct {
	Proves    bool
	Graph     *graph.Graph
	Objective objective.Objective
	Gamma     float64
	Recorder  *Recorder
}

// Outcome is what the tests need of a job's result.
type Outcome struct {
	Status     string
	Partition  graph.Partition
	Modularity float64
	Failures   []string
}

// Run does a job.
var Run func(ctx context.Context, job Job) Outcome

// Divisions returns the witnesses that a recorder holds.
func (r *Recorder) Divisions() map[any]any {
	held := map[any]any{}
	for key, w := range r.state().divisions {
		held[key] = w
	}
	return held
}
