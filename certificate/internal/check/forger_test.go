package check

import (
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

// forger writes the proof of a component from random steps, of which it keeps those that the
// Checker accepts. It knows the value of every set, but nothing of which rules are sound.
type forger struct {
	trial
	t       *testing.T
	problem *problem
	witness *witness.Component
	groups  []uint
	// cost has the reduced cost of each set of groups.
	cost []float64
	// size is that of a typical value.
	size float64
	// kept counts the steps of each rule that have decided something.
	kept map[string]int
}

func (c trial) newForger(t *testing.T, members []int32, kept map[string]int) *forger {
	r, groups := c.randomReduction(t, members)
	original, position := c.checker.extract(members)
	p, _, err := original.reduce(t.Context(), &r, position)
	f := &forger{trial: c, t: t, problem: testkit.Must(p, err), witness: &witness.Component{Reduction: r},
		groups: groups, kept: kept}
	f.cost = make([]float64, 1<<len(groups))
	for choice := range f.cost {
		var set uint
		for _, g := range membersOf(uint(choice)) {
			f.cost[choice] += c.between(set, groups[g])
			set |= groups[g]
		}
		f.size = max(f.size, math.Abs(f.cost[choice])/float64(len(groups)))
	}
	f.chooseDuals()
	return f
}

// chooseDuals lowers each in turn until a set has no reduced cost, and sometimes too far.
func (f *forger) chooseDuals() {
	n := len(f.witness.Groups)
	f.witness.Duals = make(witness.Numbers, n)
	raise := func(v int, by float64) {
		f.witness.Duals[v] += by
		for set := range f.cost {
			f.cost[set] -= by * float64(set>>v&1)
		}
	}
	for v := range n {
		raise(v, f.size*float64(n))
	}
	for _, part := range []float64{0.5, 0.5, 0.5, 0.5, 1} {
		for _, v := range f.Random.Perm(n) {
			most := math.Inf(-1)
			for set := range f.cost {
				if set>>v&1 == 1 {
					most = max(most, f.cost[set])
				}
			}
			raise(v, part*most)
		}
	}
	for v := range n {
		raise(v, 100*f.precision)
	}
	if f.Random.IntN(8) == 0 {
		raise(f.Random.IntN(n), -f.size*f.Random.Float64())
	}
}

// cover tries every listed set.
func (f *forger) cover(covered uint) (node witness.Cover) {
	open := membersOf(uint(len(f.cost)-1) &^ covered)
	if len(open) == 0 {
		return node
	}
	node.Group = open[0]
	for i, members := range f.witness.Sets {
		var set uint
		for _, v := range members {
			set |= 1 << v
		}
		if set&covered == 0 && members[0] == node.Group {
			child := f.cover(covered | set)
			child.Set = i
			node.Children = append(node.Children, child)
		}
	}
	return node
}

// forge gives the least depth that the claimed partition allows.
func (f *forger) forge(labels graph.Partition) *witness.Component {
	w, n := f.witness, len(f.witness.Groups)
	present, communities := 0.0, map[int]uint{}
	for _, group := range f.groups {
		present -= f.setValue(group)
		for _, v := range membersOf(group) {
			present += f.between(communities[labels[v]], 1<<v)
			communities[labels[v]] |= 1 << v
		}
	}
	for _, dual := range w.Duals {
		w.Depth += dual
	}
	w.Depth = max(0, w.Depth-present)
	rest := make([]int8, n)
	for _, root := range f.Random.Perm(n) {
		w.Roots, rest[root] = append(w.Roots, int32(root)), in
		f.close(region{slices.Clone(rest), anyMass()})
		rest[root] = out
	}
	w.Cover = f.cover(0)
	return w
}
