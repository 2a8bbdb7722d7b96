// Package colgen proves the best partition of a problem by column generation (Aloise et al.
// 2010).
//
// Give each vertex a dual. A partition is worth the sum of all duals plus the reduced costs
// of its sets, so if none of those is positive, that sum bounds it. Where the sum exceeds the
// best partition, any better one consists of sets whose reduced costs are below 0 by less than
// the difference. Those are listed, and a search branches on which of them covers each vertex.
package colgen

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/cut"
	"github.com/modmax/modmax/mip/internal/pricing"
)

const (
	// MaxVertices holds the relaxation's matrices to 300 MB.
	MaxVertices = 5000
	// MaxPriced does the same for the exact pricing, which has a relaxation for
	// each level of its search.
	MaxPriced = 1200
)

// Obstacle is why a Prover has given up.
type Obstacle int

// The obstacles.
const (
	None Obstacle = iota
	// TooLarge is a problem beyond MaxPriced.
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
	Seed    uint64
	Threads int
	// Improved is called when the partition or the bound has changed.
	Improved func()
	// Record has the proof go on until it has a witness, if it can have one.
	Record bool
}

// Prover holds the best partition of one problem and a bound on all of them.
type Prover struct {
	Options
	// Witness lacks its reduction.
	Witness  *witness.Component
	Obstacle Obstacle
	// Failures has the errors of the master's solvers.
	Failures []error

	graph *pricing.Graph
	scale cut.Scale
	// slack is how far the bound may lie above a value that it proves best.
	slack float64
	// mostGain bounds the positive pairs of each vertex, in units of weight.
	mostGain []float64

	best         []pricing.Set
	value, bound float64
	// centre has the duals that the relaxation suggests.
	centre []float64
	random *rand.Rand
}

// New begins with the given partition.
func New(p *cut.Problem, start graph.Partition, options Options) *Prover {
	v := &Prover{
		Options: options, graph: pricing.NewGraph(p), scale: p.Scale, slack: p.Slack, mostGain: p.Strength,
		bound: math.Inf(1), random: rand.New(rand.NewPCG(options.Seed, uint64(p.Size()))),
	}
	if p.Size() > MaxPriced {
		v.Obstacle = TooLarge
	}
	if !p.NonNegativeNull {
		v.mostGain = p.Influence
	}
	if !p.Exact {
		// The components of a graph share the tolerance.
		v.slack *= p.Share
	}
	for _, members := range start.Communities() {
		v.best = append(v.best, v.graph.NewSet(members))
	}
	v.value = valueOf(v.best)
	if p.Size() == 1 {
		v.bound, v.Witness = v.value, &witness.Component{}
	}
	return v
}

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
func (v *Prover) Proved() bool { return v.bound+v.scale.Noise <= v.value+v.slack }

func (v *Prover) done() bool { return v.Proved() && (!v.Record || v.Witness != nil) }

// Gap returns a bound on what any partition adds to the best, in the objective's units.
func (v *Prover) Gap() float64 {
	if v.scale.Exact && v.Proved() {
		return 0
	}
	return v.scale.InQ(max(v.bound-v.value, 0) + v.scale.Noise)
}

// goal returns the bound that would end the proof.
func (v *Prover) goal() float64 { return v.value + 0.9*v.slack - v.scale.Noise }

func (v *Prover) lowerBound(bound float64) {
	if bound < v.bound {
		v.bound = bound
		v.Improved()
	}
}

func (v *Prover) offer(partition []pricing.Set) {
	if value := valueOf(partition); partition != nil && value > v.value+v.slack/64 {
		v.best, v.value = partition, value
		v.Improved()
	}
}

// Prove works until the best partition is proved or ctx ends. If it gives up, it
// sets Obstacle. Relax must have been called.
func (v *Prover) Prove(ctx context.Context) {
	if v.Obstacle != None || v.centre == nil {
		return
	}
	columns := newColumns(v)
	var exact, interim *attempt
	var exactWork, interimWork int64
	for !v.done() && ctx.Err() == nil {
		if exact == nil {
			if !columns.generate(ctx) {
				return
			}
			exact = v.newAttempt(columns.duals, v.goal())
			if v.Record {
				exact.Record()
			}
		}
		current, work := exact, &exactWork
		// A proof that takes long shares its time with easier, weaker bounds.
		if exact.hopeless && v.Proved() {
			return
		}
		if exact.hopeless || !v.Proved() && interimWork < (exactWork-patientWork)/3 {
			if interim == nil {
				interim = v.newAttempt(columns.duals, (v.goal()+v.bound)/2)
			}
			current, work = interim, &interimWork
		}
		before := v.value
		*work += current.advance(ctx)
		switch refuted := len(current.Violators) > 0; {
		case refuted && !columns.add(current.Violators, current.Work):
			// The master has met these sets, so only the margins make them violators.
			v.Obstacle = Precision
			return
		case refuted && current == interim:
			exact, interim = nil, nil
		case refuted, v.value > before:
			exact = nil
		}
		switch {
		case interim != nil && interim.hopeless:
			v.Obstacle = TooManySets
			return
		case exact != nil && exact.finished && !v.done():
			v.Obstacle = Precision
			return
		case interim != nil && interim.finished:
			interim = nil
		}
	}
}

// patientWork is about two seconds.
const patientWork = 2e9
