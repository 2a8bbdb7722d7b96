package certificate

import (
	"context"

	"github.com/modmax/modmax/graph"
)

// The solvers import this package, so its own tests cannot import them. The external
// tests lend them through Run.

// Job is a refinement or a proof from singletons.
type Job struct {
	Proves   bool
	Graph    *graph.Graph
	Gamma    float64
	Recorder *Recorder
}

// Run returns the status and the partition of a job.
var Run func(ctx context.Context, job Job) (status string, p graph.Partition)

// Divisions returns the witnesses that a recorder holds.
func (r *Recorder) Divisions() map[any]any {
	held := map[any]any{}
	for key, w := range r.state().divisions {
		held[key] = w
	}
	return held
}
