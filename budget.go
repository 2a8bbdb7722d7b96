package modmax

import (
	"context"
	"time"

	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/solvelog"
	"github.com/modmax/modmax/postprocess"
)

// leastEstimated is the number of edges below which the proofs always get their half.
const leastEstimated = 25_000

// share gives a stage one part in so many of the time that is left.
func share(ctx context.Context, parts float64) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Duration(float64(time.Until(deadline))/parts))
	}
	return context.WithCancel(ctx)
}

// timeForProofs returns 0 if the proofs may finish beside the search. Otherwise it returns a time limit under
// which they might. It judges by a quick partition.
func (j *job) timeForProofs(ctx context.Context) (time.Duration, error) {
	deadline, limited := ctx.Deadline()
	hasOwnMethod := j.Method != "" && j.Method != heuristics.Auto
	isWorthEstimating := j.graph.Edges() >= leastEstimated && !hasOwnMethod && !j.SinglePass && j.Executor == nil
	if !limited || ctx.Err() != nil || !isWorthEstimating {
		return 0, nil
	}
	defer solvelog.Enter(ctx, "estimate of the proofs")()
	stage, cancel := share(ctx, 4)
	defer cancel()
	quick, err := heuristics.Detect(stage, j.graph, heuristics.Options{Form: j.form, Method: heuristics.Leiden, Iterations: 1, Threads: j.Threads})
	if err != nil || quick.CutShort || stage.Err() != nil {
		return 0, err
	}
	settings := j.refinement(j.form)
	settings.Progress = nil
	least, err := postprocess.Estimate(stage, j.graph, quick.Partition, settings)
	if err != nil || least < time.Until(deadline) {
		return 0, err
	}
	return (2 * least).Truncate(time.Minute) + time.Minute, nil
}
