package check

import (
	"testing"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/internal/witness"
)

func TestRandomStepsProveOnlyTheOptimum(t *testing.T) {
	kept := map[string]int{}
	t.Cleanup(func() {
		for _, rule := range []string{witness.Peel, witness.Connect, witness.Flow, witness.Above, witness.Below,
			witness.Quadratic, witness.Triangles} {
			if kept[rule] < 10 {
				t.Errorf("only %d steps of %s were accepted", kept[rule], rule)
			}
		}
	})
	eachTrial(t, 200, 6, 60, func(t *testing.T, c trial) int {
		labels := c.partitionBestInParts()
		claim := c.claim(Optimal, labels)
		for _, members := range c.checker.components() {
			if len(members) == 1 {
				continue
			}
			f := c.newForger(t, members, kept)
			claim.Components = append(claim.Components, f.forge(labels))
		}
		_, err := claim.Verify(t.Context(), c.Graph, model.Objective(c.Variant.Objective))
		if err != nil {
			return 0
		}
		claim.Tolerance = 0
		_, err = claim.Verify(t.Context(), c.Graph, model.Objective(c.Variant.Objective))
		if gain := c.Optimum() - c.Q(labels); gain > c.overlooks(err == nil) {
			t.Errorf("%v can gain %v, but passes", labels, gain)
		}
		return 1
	})
}
