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

// Solve searches with a heuristic and refines what that finds. The search gets at
// most half of the time until ctx's deadline.
func Solve(ctx context.Context, g *graph.Graph, options Options) (*Result, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	searchCtx, cancel := share(ctx, 2)
	defer cancel()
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

// share gives a stage one part in so many of the time that is left.
func share(ctx context.Context, parts time.Duration) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/parts)
	}
	return context.WithCancel(ctx)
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
	refined, err := postprocess.Refine(ctx, g, start, options.refinement())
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

// Prove looks for the best of all partitions, and for a bound that shows it is. It
// begins with start, or with a search if that is nil. The search gets at most half of
// the time until ctx's deadline, and a quick refinement a quarter of the rest.
func Prove(ctx context.Context, g *graph.Graph, start graph.Partition, options Options) (*Result, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	var search *heuristics.Result
	if start == nil {
		stage, cancel := share(ctx, 2)
		defer cancel()
		var err error
		if search, err = heuristics.Detect(stage, g, options.search()); err != nil {
			return nil, err
		}
		start = search.Partition
	}
	initial, err := Score(g, start, options)
	if err != nil {
		return nil, err
	}
	// Where even the search had too little time, listing the pairs could take the rest.
	cutShort := search != nil && search.CutShort
	if !cutShort {
		stage, cancel := share(ctx, 4)
		defer cancel()
		quick := options.refinement()
		quick.SearchOnly, quick.SinglePass = true, false
		refined, err := postprocess.Refine(stage, g, start, quick)
		if err != nil {
			return nil, err
		}
		start, cutShort = refined.Partition, refined.CutShort
	}
	proof, err := mip.Prove(ctx, g, start, options.proof())
	if err != nil {
		return nil, err
	}
	result := unproved(proof.Partition, proof.Modularity, options)
	result.InitialModularity, result.Search, result.Proof = initial.Modularity, search, proof
	result.CutShort = proof.CutShort || cutShort
	if result.Status = Bounded; proof.Optimal {
		result.Status = Optimal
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
