package colgen

import (
	"context"
	"math"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/cut"
	"github.com/modmax/modmax/mip/internal/pricing"
)

// maxListed holds the listed sets to a few hundred megabytes.
const maxListed = 500_000

// attempt proves that no partition is worth more than a target, or finds the best
// that is.
type attempt struct {
	*pricing.Proof
	prover *Prover
	target float64
	// hopeless says that there are too many sets to list.
	finished, hopeless bool
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// newAttempt raises the duals until their sum is just below the target. If it is
// above already, it raises them a little all the same: a bound cannot show that a
// reduced cost is exactly 0.
func (v *Prover) newAttempt(base []float64, target float64) *attempt {
	g := v.graph
	shift := max(target-sum(base)-v.slack/8, v.slack/4)
	duals := make([]float64, g.Size())
	even := v.slack / float64(8*len(duals))
	for i, k := range g.Degree {
		duals[i] = base[i] + even + (shift-v.slack/8)*k/g.DegreeSum
	}
	depth := max(0, safeSum(duals)-target)
	return &attempt{Proof: pricing.NewProof(g, duals, depth), prover: v, target: target}
}

// safeSum is at least the exact sum.
func safeSum(values []float64) float64 {
	magnitude := 0.0
	for _, value := range values {
		magnitude += math.Abs(value)
	}
	return sum(values) + float64(len(values)+2)*cut.Epsilon*magnitude
}

// advance returns the work that it did.
func (a *attempt) advance(ctx context.Context) int64 {
	v, before := a.prover, a.Work
	a.Advance(ctx, v.Threads)
	a.hopeless = len(a.Listed) > maxListed
	if a.Complete() && !a.hopeless {
		v.lowerBound(safeSum(a.Duals))
		record := a.Witness()
		var tree *witness.Cover
		if record != nil {
			tree = &record.Cover
		}
		better, complete := cover(ctx, a.Listed, a.Duals, a.target, math.MaxInt64, tree)
		v.offer(better)
		if complete {
			// The value of no sets is 0, and the target may be below that.
			if better != nil {
				a.target = max(a.target, valueOf(better))
			} else if record != nil {
				v.Witness = record
			}
			v.lowerBound(a.target + a.rounding())
			a.finished = true
		}
	}
	return a.Work - before
}

// rounding bounds the error of the reduced costs in a partition.
func (a *attempt) rounding() float64 {
	return 4 * float64(len(a.Duals)+8) * cut.Epsilon * a.prover.scale.Magnitude()
}
