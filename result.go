package modmax

import (
	"cmp"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/mip"
	"github.com/modmax/modmax/postprocess"
)

// Status is what a result claims.
type Status string

// The claims.
const (
	// Heuristic claims nothing.
	Heuristic Status = "heuristic"
	// Partial says that some subproblems are still open.
	Partial Status = "partial"
	// PairOptimal says that no community can be split, and no two can be merged
	// or re-divided, with a gain.
	PairOptimal Status = "pair-optimal"
	// Bounded says that no partition exceeds the upper bound.
	Bounded Status = "bounded"
	// Optimal says that no partition is better.
	Optimal Status = "optimal"
)

// Result is a partition and what is known of it.
type Result struct {
	// Partition numbers the communities from 0 by falling size, ties by first
	// vertex.
	Partition  graph.Partition
	Resolution float64
	// InitialModularity is that before any exact work.
	InitialModularity, Modularity float64
	Status                        Status
	// CutShort says that the context ended work which could have gone on.
	CutShort bool

	// These describe the stages that ran. The others are nil.
	Search     *heuristics.Result
	Refinement *postprocess.Result
	Proof      *mip.Proof
}

func unproved(p graph.Partition, q float64, options Options) *Result {
	return &Result{
		Partition: p, Resolution: cmp.Or(options.Resolution, 1),
		InitialModularity: q, Modularity: q, Status: Heuristic,
	}
}
