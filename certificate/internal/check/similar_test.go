package check

import (
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/internal/witness"
)

func TestASimilarPairThatPassesKeepsTheBestPartitionAndTheBestDivision(t *testing.T) {
	eachTrial(t, 120, 6, 20, func(t *testing.T, c trial) (passed int) {
		members := membersOf(c.Random.UintN(1<<c.Vertices()) | c.Random.UintN(1<<c.Vertices()) | 3)
		p, position := c.checker.extract(members)
		_, best := c.bestOf(singletonsOf(members))
		for code := range 4 * len(members) * len(members) {
			v, u := code%len(members), code/len(members)%len(members)
			r := witness.Reduction{
				Passes: [][][2]int32{{{members[v], members[u]}}},
				Ratios: []witness.Numbers{{math.Exp(c.Random.NormFloat64())}},
				Groups: slices.Delete(slices.Clone(members), v, v+1),
			}
			if _, _, err := p.reduce(t.Context(), &r, position); err != nil {
				continue
			}
			groups := singletonsOf(members)
			groups[u] |= groups[v]
			groups, passed = slices.Delete(groups, v, v+1), passed+1
			if _, got := c.bestOf(groups); got < best-c.precision ||
				c.bestCutOf(groups) < c.bestCutOf(singletonsOf(members))-c.precision {
				t.Errorf("%v loses value", r)
			}
		}
		return passed
	})
}
