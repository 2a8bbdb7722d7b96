package check

import (
	"slices"
	"testing"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/internal/witness"
)

// The forger gives for each subproblem an even split if that passes, and otherwise a full tree.
func TestTheListedSubproblemsAnswerForAllPairs(t *testing.T) {
	eachTrial(t, 150, 6, 40, func(t *testing.T, c trial) int {
		labels := c.partitionBestInParts()
		f, o := c.claim(Partial, labels), c.checker.Outline(labels)
		listed := map[[2]int]bool{}
		for pair := range o.all() {
			listed[pair] = true
		}
		for pair := range listed {
			first, second := o.Sides(pair)
			members := slices.Concat(first.Members, second.Members)
			full := witness.Division{Reduction: witness.Reduction{Groups: members},
				Tree: fullTree(1, int32(len(members)))}
			for _, w := range []witness.Division{{}, full} {
				tried := *f
				tried.Subproblems = []Subproblem{{pair[:], w}}
				if _, err := tried.Verify(t.Context(), c.Graph, model.Objective(c.Variant.Objective)); err == nil {
					f.Subproblems = append(f.Subproblems, tried.Subproblems...)
					break
				}
			}
		}
		f.Claim = PairOptimal
		verdict, err := f.Verify(t.Context(), c.Graph, model.Objective(c.Variant.Objective))
		gain := bestPairGain(c.Case, labels)
		if err == nil && (gain > c.overlooks(false) || verdict.Total != len(listed)) || err != nil && gain == 0 {
			t.Errorf("%v can gain %v, and gets %v, %v", labels, gain, verdict, err)
		}
		if err != nil {
			return 0
		}
		return 1
	})
}
