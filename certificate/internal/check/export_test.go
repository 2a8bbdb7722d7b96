package check

import (
	"context"
	"io"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// The solvers and the recorder import this package, so its own tests cannot import them. The external
// tests lend them through the variables here.

// Recorder is a record.Ledger.
type Recorder interface {
	witness.Ledger
	Write(w io.Writer) (*Verdict, error)
}

// These are the functions of package record.
var (
	NewRecorderFor func(g *graph.Graph, o model.Objective, gamma float64) (Recorder, error)
	ResumeFor      func(ctx context.Context, g *graph.Graph, o model.Objective, r io.Reader) (Recorder, *Verdict, error)
	Rescale        func(f *File, to *model.Model)
)

func Resume(ctx context.Context, g *graph.Graph, r io.Reader) (Recorder, *Verdict, error) {
	return ResumeFor(ctx, g, "", r)
}

func Verify(ctx context.Context, g *graph.Graph, r io.Reader) (*Verdict, error) {
	return VerifyFor(ctx, g, "", r)
}

// Job is a refinement or a proof from singletons.
type Job struct {
	Proves    bool
	Graph     *graph.Graph
	Objective model.Objective
	Gamma     float64
	Recorder  Recorder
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
