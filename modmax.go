// Package modmax finds communities of maximum modularity, and says what it has
// proved about them.
//
// Every call returns its best result when its context ends. Unless that cuts it
// short, the same input and seed give the same partition on any number of cores.
package modmax

import (
	"context"
	"time"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/resolution"
	"github.com/modmax/modmax/mip"
	"github.com/modmax/modmax/postprocess"
)

// Options are the settings of all calls. The zero value is ready to use.
type Options struct {
	// Resolution is γ; 0 means 1. A larger one gives smaller communities.
	Resolution float64
	Seed       uint64
	// Threads is the number of cores to use; 0 means all.
	Threads int
	// Method, Runs and Parameters are as in heuristics.Options.
	Method     heuristics.Method
	Runs       int
	Parameters *heuristics.Parameters
	Solver     mip.Solver
	// SinglePass is as in postprocess.Options.
	SinglePass bool
	// Progress, if set, is called often, by one goroutine at a time.
	Progress func(Progress)
}

// Progress describes a running call.
type Progress struct {
	// Stage is "search" or "refine".
	Stage      string
	Modularity float64
	// Proved and Total count the subproblems of the current partition.
	Proved, Total int
}

func (o Options) search() heuristics.Options {
	settings := heuristics.Options{
		Method: o.Method, Resolution: o.Resolution, Seed: o.Seed, Runs: o.Runs, Threads: o.Threads, Parameters: o.Parameters,
	}
	if o.Progress != nil {
		settings.Progress = func(q float64) { o.Progress(Progress{Stage: "search", Modularity: q}) }
	}
	return settings
}

// Check reports the first setting that a call would reject.
func (o Options) Check() error {
	if err := o.search().Check(); err != nil {
		return err
	}
	return o.Solver.Check()
}

// Solve searches with a heuristic and refines what that finds. The search gets at
// most half of the time until ctx's deadline.
func Solve(ctx context.Context, g *graph.Graph, options Options) (*Result, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	searchCtx := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		searchCtx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	found, err := Detect(searchCtx, g, options)
	if err != nil {
		return nil, err
	}
	result, err := Refine(ctx, g, found.Partition, options)
	if err != nil {
		return nil, err
	}
	result.Search = found.Search
	result.CutShort = result.CutShort || found.CutShort
	return result, nil
}

// Detect runs a heuristic alone.
func Detect(ctx context.Context, g *graph.Graph, options Options) (*Result, error) {
	found, err := heuristics.Detect(ctx, g, options.search())
	if err != nil {
		return nil, err
	}
	result := unproved(found.Partition, found.Modularity, options)
	result.Search, result.CutShort = found, found.CutShort
	return result, nil
}

// Refine improves start until no split, merge or re-division gains, and proves
// that. Modularity never falls.
func Refine(ctx context.Context, g *graph.Graph, start graph.Partition, options Options) (*Result, error) {
	settings := postprocess.Options{
		Resolution: options.Resolution, Solver: options.Solver, Seed: options.Seed,
		Threads: options.Threads, SinglePass: options.SinglePass,
	}
	if options.Progress != nil {
		settings.Progress = func(p postprocess.Progress) {
			options.Progress(Progress{Stage: "refine", Modularity: p.Modularity, Proved: p.Proved, Total: p.Total})
		}
	}
	refined, err := postprocess.Refine(ctx, g, start, settings)
	if err != nil {
		return nil, err
	}
	result := unproved(refined.Partition, refined.Modularity, options)
	result.InitialModularity, result.Refinement, result.CutShort = refined.InitialModularity, refined, refined.CutShort
	if result.Status = PairOptimal; len(refined.Open) > 0 {
		result.Status = Partial
	}
	return result, nil
}

// Score returns the result that stands for p as it is.
func Score(g *graph.Graph, p graph.Partition, options Options) (*Result, error) {
	gamma, err := resolution.OrDefault(options.Resolution)
	if err != nil {
		return nil, err
	}
	q, err := g.Modularity(p, gamma)
	if err != nil {
		return nil, err
	}
	return unproved(p.Canonical(), q, options), nil
}
