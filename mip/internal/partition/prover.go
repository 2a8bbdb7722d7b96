// Package partition bounds all partitions of one problem, and proves the best where it can.
//
// Three tasks share the time: the flow bound, the semidefinite bound, and column generation
// (Aloise et al. 2010), which starts from their duals. Under constraints HiGHS is a fourth.
//
// Give each vertex a dual. A partition is worth the sum of all duals plus the reduced costs
// of its sets, so if none of those is positive, that sum bounds it. Where the sum exceeds the
// best partition, any better one consists of sets whose reduced costs are below 0 by less than
// the difference. Those are listed, and a search branches on which of them covers each vertex.
package partition

import (
	"math"
	"math/rand/v2"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/partition/colgen/pricing"
	"github.com/modmax/modmax/mip/internal/problem"
)

// Obstacle is why a Prover has given up the proof. Its bound may still improve.
type Obstacle int

// The obstacles.
const (
	None Obstacle = iota
	// TooLarge is a problem beyond both kinds of exact pricing.
	TooLarge
	TooManySets
	// Precision means that rounding errors exceed the tolerance.
	Precision
	// Breakdown comes with a failure.
	Breakdown
)

// Options are the settings of a Prover.
type Options struct {
	// Library, unless it is nil, solves the master problems.
	Library *highs.Library
	// Integer, unless it is nil, may take on a small problem with loads.
	Integer *highs.Library
	Seed    uint64
	Threads int
	// Spacing is as form.Form.Spacing gives it.
	Spacing float64
	// Improved is called when the partition or the bound has changed.
	Improved func()
	// Record counts only bounds that have a witness. A proof goes on until it has one, if it can.
	Record bool
	// Progressed, unless it is nil, is called during long steps, one call at a time. It may call Pause.
	Progressed func()
	// Remote, unless it is nil, takes the long steps of a proof with Record.
	Remote pricing.Remote
	// Check is needed beside Remote and Resume. A proof with steps from either counts only if Check
	// returns no error for its witness. The source says where those steps are from.
	Check func(proof *witness.Pricing, source string) error
	// Resume, unless it is nil, is where an earlier proof of this problem stood.
	Resume *witness.Unfinished
	// Start may have the sets and duals of a problem that is much like this one.
	Start Basis
}

// Basis is a solution of the master problem.
type Basis struct {
	// Duals are in the objective's units.
	Duals []float64
	// Sets has those that cost about their value.
	Sets [][]int32
}

// Prover holds the best partition of one problem and a bound on all of them.
type Prover struct {
	Options
	// Proof shows that the best partition is optimal, and Bound has the least bound with a witness.
	// Both lack the reduction. The bound's Value is in the problem's units; see GapOf.
	Proof    *witness.Pricing
	Bound    *witness.Bound
	Obstacle Obstacle
	// LacksMemory says that the work has gone on without the semidefinite bound.
	LacksMemory bool
	// Basis is the last one, once there is no more work.
	Basis Basis
	// Failures has the errors of the master's solvers.
	Failures []error
	// Changes rises whenever Pause may have something new.
	Changes int

	problem *problem.Problem
	graph   *pricing.Graph
	scale   problem.Scale
	// slack is how far the bound may lie above a value that it proves best. exact says that no
	// other value lies within it.
	slack float64
	exact bool

	best         []pricing.Set
	value, bound float64
	// centre has the duals of the least bound of a relaxation.
	centre []float64
	random *rand.Rand

	schedule
}

// New begins with the given partition.
func New(p *problem.Problem, start graph.Partition, options Options) *Prover {
	v := &Prover{
		Options: options, problem: p, graph: pricing.NewGraph(p), scale: p.Scale, slack: p.Slack, exact: p.Exact,
		bound: math.Inf(1), random: rand.New(rand.NewPCG(options.Seed, uint64(p.Size()))),
	}
	if !p.Exact {
		// The components of a graph share the tolerance.
		v.slack *= p.Share
	}
	if spaced := 0.9 * options.Spacing * p.WeightScale * p.Total; spaced > 0 && spaced > 64*p.Noise {
		v.slack, v.exact = spaced, true
	}
	if p.Size() < leastParallel {
		v.Threads = 1
	}
	for _, members := range start.Communities() {
		v.best = append(v.best, v.graph.NewSet(members))
	}
	v.value = valueOf(v.best)
	if p.Size() == 1 {
		v.bound, v.Proof = v.value, &witness.Pricing{}
	}
	return v
}

// leastParallel is the size from which a second thread saves more than it costs.
const leastParallel = 24

func valueOf(sets []pricing.Set) (value float64) {
	for _, s := range sets {
		value += s.Value
	}
	return value
}

// Partition returns the best one known.
func (v *Prover) Partition() graph.Partition {
	labels := make(graph.Partition, v.graph.Size())
	for label, s := range v.best {
		for _, member := range s.Members {
			labels[member] = label
		}
	}
	return labels
}

// Proved reports whether that partition is optimal.
func (v *Prover) Proved() bool { return v.proves(v.bound) }

func (v *Prover) done() bool { return v.Proved() && (!v.Record || v.Proof != nil) }

func (v *Prover) proves(bound float64) bool { return bound+v.scale.Noise <= v.value+v.slack }

// Gap returns a bound on what any partition adds to the best, in the objective's units.
func (v *Prover) Gap() float64 {
	if v.exact && v.Proved() {
		return 0
	}
	return v.GapOf(v.bound)
}

// GapOf returns what a bound in the problem's units allows beyond the best, in the objective's.
func (v *Prover) GapOf(bound float64) float64 {
	return v.scale.InQ(max(bound-v.value, 0) + v.scale.Noise)
}

// Assume takes a gap that an earlier run has shown, so that no weaker one is sought.
func (v *Prover) Assume(gap float64) {
	v.bound = min(v.bound, v.value+gap*v.scale.WeightScale*v.scale.Total+v.scale.Noise+v.slack)
}

// goal returns the bound that would end the proof.
func (v *Prover) goal() float64 { return v.value + 0.9*v.slack - v.scale.Noise }

// lowerBound takes a bound, and calls for its witness if that is to be kept.
func (v *Prover) lowerBound(bound float64, record func() *witness.Bound) {
	if !(bound < v.bound) {
		return
	}
	if v.Record {
		w := record()
		if w == nil && !v.proves(bound) {
			return
		}
		if w != nil {
			v.Bound, w.Value = w, bound
		}
	}
	v.bound = bound
	v.Improved()
}

func (v *Prover) offer(partition []pricing.Set) {
	if value := valueOf(partition); partition != nil && value > v.value+v.slack/64 {
		v.best, v.value = partition, value
		v.Improved()
	}
}
