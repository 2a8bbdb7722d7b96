package whole

import (
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/mip/internal/partition/colgen"
)

// Bases has the basis of each component, by its first vertex.
type Bases map[int32]basis

// basis is where the column generation of one component ended. Its sets have positions among the members,
// and each member has its part of its group's dual.
type basis struct {
	resolution float64
	colgen.Basis
}

// groups returns the reduced vertex of each member.
func (c *component) groups() []int { return c.reduced.ExpandLabels(graph.Singletons(c.reduced.Size())) }

func (w *whole) bases() Bases {
	bases := Bases{}
	for _, c := range w.components {
		if c.prover == nil || c.prover.Basis.Duals == nil {
			continue
		}
		members := graph.Partition(c.groups()).Communities()
		b := basis{w.form.Resolution(), colgen.Basis{Duals: make([]float64, len(c.members))}}
		for group, dual := range c.prover.Basis.Duals {
			for _, v := range members[group] {
				b.Duals[v] = dual / float64(len(members[group]))
			}
		}
		for _, groups := range c.prover.Basis.Sets {
			var set []int32
			for _, group := range groups {
				set = append(set, members[group]...)
			}
			b.Sets = append(b.Sets, set)
		}
		bases[c.members[0]] = b
	}
	return bases
}

// inherited has the sets of the earlier proofs, and the mean of their duals by nearness in γ. The value of a
// set is linear in γ, so duals that hold at two resolutions give duals that hold between them.
func (w *whole) inherited(c *component) (start colgen.Basis) {
	groups, weights := c.groups(), 0.0
	for _, bases := range w.earlier {
		b := bases[c.members[0]]
		if len(b.Duals) != len(c.members) {
			continue
		}
		if start.Duals == nil {
			start.Duals = make([]float64, c.reduced.Size())
		}
		weight := 1 / (math.Abs(b.resolution/w.form.Resolution()-1) + 1e-12)
		for v, dual := range b.Duals {
			start.Duals[groups[v]] += weight * dual
		}
		weights += weight
		for _, members := range b.Sets {
			set := make([]int32, len(members))
			for i, v := range members {
				set[i] = int32(groups[v])
			}
			if set = slices.Compact(slices.Sorted(slices.Values(set))); c.reduced.Holds(set) {
				start.Sets = append(start.Sets, set)
			}
		}
	}
	for group := range start.Duals {
		start.Duals[group] /= weights
	}
	return start
}
