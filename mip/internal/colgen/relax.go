package colgen

import (
	"context"
	"math"

	"github.com/modmax/modmax/mip/internal/dnn"
)

const (
	firstSteps = 25
	// A small problem needs the relaxation only for its centre.
	smallProblem = 300
	smallSteps   = 100
	mostSteps    = 3200
)

// Relax bounds all partitions by the doubly nonnegative relaxation, more tightly as
// it goes on.
func (v *Prover) Relax(ctx context.Context) {
	n := v.graph.Size()
	if v.done() || n > MaxVertices {
		return
	}
	var relaxation dnn.Relaxation
	var certifier dnn.Certifier
	relaxation.Start(&v.graph.Problem, 8*min(1+int(math.Sqrt(float64(n))/4), 12), v.random)
	room := 0.02 * v.scale.Magnitude()
	for step, check := 1, firstSteps; step <= mostSteps && ctx.Err() == nil; step++ {
		estimate := relaxation.Step()
		if step < check {
			continue
		}
		check *= 2
		before := v.bound
		for room /= 8; room < v.scale.Magnitude() && estimate+room < v.bound && ctx.Err() == nil; room *= 2 {
			v.lowerBound(certifier.BoundPartition(ctx, &relaxation, room))
			if v.bound < estimate+2*room {
				break
			}
		}
		converged := v.bound-estimate < (estimate-v.value)/16
		// With many communities the rank can be too low ever to converge, and pricing does better.
		// Plain modularity keeps its centre, which decides among tied optima.
		stalled := !v.scale.Plain && n <= MaxPriced && step > 2*smallSteps && before-v.bound < (v.bound-v.value)/100
		if step >= smallSteps && (n <= smallProblem || converged || stalled) || v.Proved() {
			break
		}
	}
	v.centre = make([]float64, n)
	for i := range v.centre {
		// A dual is at least 0, the value of a vertex alone. A least one is at most what the
		// vertex's pairs can add to a set.
		if dual := relaxation.Diagonal(i) / 2; dual > 0 {
			v.centre[i] = min(dual, v.scale.WeightScale*v.mostGain[i])
		}
	}
}
