// Package colgen proves the best partition of a connected graph by column
// generation (Aloise et al. 2010).
//
// If no set of vertices is worth more than its prices, their sum bounds every
// partition. Where that sum exceeds the best partition, any better one consists of
// sets that fall short of their prices by less than the difference. Those are
// listed, and a search branches on which of them covers each vertex.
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
	// maxPriced does the same for the exact pricing, which has a relaxation for
	// each level of its search.
	maxPriced = 1200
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
	Witness *witness.Component

	graph *pricing.Graph
	scale cut.Scale
	// slack is how far the bound may lie above a value that it proves best.
	slack float64

	best         []pricing.Set
	value, bound float64
	// centre has the prices that the relaxation suggests.
	centre []float64
	random *rand.Rand
}

// New begins with the given partition.
func New(p *cut.Problem, start graph.Partition, options Options) *Prover {
	v := &Prover{
		Options: options, graph: pricing.NewGraph(p), scale: p.Scale, slack: p.Slack,
		bound: math.Inf(1), random: rand.New(rand.NewPCG(options.Seed, uint64(p.Size()))),
	}
	if !p.Exact {
		// The components of a graph share the tolerance.
		v.slack *= p.Share
	}
	for _, members := range start.Communities() {
		v.best = append(v.best, v.graph.NewSet(members))
	}
	if v.value = valueOf(v.best); p.Size() == 1 {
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

// Gap returns a bound on the modularity that any partition adds to the best.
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

// Prove works until the best partition is proved or ctx ends. It gives up on a
// problem beyond its size or precision. Relax must have been called.
func (v *Prover) Prove(ctx context.Context) {
	if v.graph.Size() > maxPriced || v.centre == nil {
		return
	}
	columns := newColumns(v)
	var exact, rung *attempt
	var exactWork, rungWork int64
	for !v.done() && ctx.Err() == nil {
		if exact == nil {
			if !columns.generate(ctx) {
				return
			}
			if exact = v.newAttempt(columns.prices, v.goal()); v.Record {
				exact.Record()
			}
		}
		current, work := exact, &exactWork
		// A proof that takes long shares its time with easier, weaker bounds.
		if exact.hopeless && v.Proved() {
			return
		} else if exact.hopeless || !v.Proved() && rungWork < (exactWork-patientWork)/3 {
			if rung == nil {
				rung = v.newAttempt(columns.prices, (v.goal()+v.bound)/2)
			}
			current, work = rung, &rungWork
		}
		before := v.value
		*work += current.advance(ctx)
		switch refuted := len(current.Violators) > 0; {
		case refuted && !columns.add(current.Violators, current.Work):
			return
		case refuted && current == rung:
			exact, rung = nil, nil
		case refuted, v.value > before:
			exact = nil
		}
		switch {
		case rung != nil && rung.hopeless, exact != nil && exact.finished && !v.done():
			return
		case rung != nil && rung.finished:
			rung = nil
		}
	}
}

// patientWork is about two seconds.
const patientWork = 2e9
