package check_test

import (
	"context"
	"io"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/certificate/internal/check"
	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/certificate/internal/record"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/objective"
)

func init() {
	check.Run = run
	check.Rescale = record.Rescale
	check.NewRecorderFor = func(g *graph.Graph, o model.Objective, gamma float64) (check.Recorder, error) {
		return record.New(g, objective.Objective(o), gamma)
	}
	check.ResumeFor = func(
		ctx context.Context, g *graph.Graph, o model.Objective, r io.Reader,
	) (check.Recorder, *check.Verdict, error) {
		return record.Resume(ctx, g, objective.Objective(o), r)
	}
}

func run(ctx context.Context, job check.Job) check.Outcome {
	do := modmax.Refine
	if job.Proves {
		do = modmax.Prove
	}
	recorder := (*certificate.Recorder)(witness.NewRecorder(job.Recorder))
	options := modmax.Options{Objective: objective.Objective(job.Objective), Resolution: job.Gamma, Recorder: recorder}
	result := testkit.Must(do(ctx, job.Graph, graph.Singletons(job.Graph.Vertices()), options))
	return check.Outcome{
		Status:     string(result.Status),
		Partition:  result.Partition,
		Modularity: result.Modularity,
		Failures:   result.Failures,
	}
}
