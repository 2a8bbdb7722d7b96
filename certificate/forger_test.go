package certificate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

// forger writes the proof of a component from random steps, of which it keeps those that the
// checker accepts. It knows the value of every set, but nothing of which rules are sound.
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
	original, position := c.ledger.extract(members)
	p, _, err := original.reduce(t.Context(), &r, position)
	f := &forger{trial: c, t: t, problem: testkit.Must(p, err), witness: &witness.Component{Reduction: r}, groups: groups, kept: kept}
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
	f.witness.Prices = make(witness.Numbers, n)
	raise := func(v int, by float64) {
		f.witness.Prices[v] += by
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

func (f *forger) numbers(count int, least, most float64) witness.Numbers {
	list := make(witness.Numbers, count)
	for i := range list {
		list[i] = least + (most-least)*f.Random.Float64()
	}
	return list
}

func (f *forger) randomStep(node []int8) witness.Step {
	var open []int32
	edges, tangent := 0, 0.0
	for v, state := range node {
		if state != out {
			open = append(open, int32(v))
		}
		if state == free {
			tangent += f.problem.mass[0][v] * f.Random.Float64()
			edges += len(slices.DeleteFunc(slices.Clone(f.problem.rows[v]), func(a arc) bool { return node[a.to] != free || int(a.to) < v }))
		}
	}
	n, one := len(slices.DeleteFunc(slices.Clone(node), func(state int8) bool { return state != free })), []int32{open[f.Random.IntN(len(open))]}
	size := f.size * math.Pow(10, 1-3*f.Random.Float64())
	switch f.Random.IntN(6) {
	case 0:
		return witness.Step{Rule: witness.Peel, Groups: one}
	case 1:
		return witness.Step{Rule: witness.Connect}
	case 2, 3:
		return witness.Step{Rule: witness.Flow, Groups: one[:f.Random.IntN(2)], Tangent: tangent, Edges: f.numbers(edges, -size, size)}
	}
	return witness.Step{
		Rule: witness.Quadratic, Tensions: f.numbers(n, -f.size/4, 4*f.size), Edges: f.numbers(2*edges, -size, size), Pairs: f.numbers(n*(n-1)/2, -size, size),
	}
}

// try returns the node after a step, or nil if that closes it.
func (f *forger) try(node []int8, step witness.Step) (after []int8, accepted bool) {
	after = slices.Clone(node)
	tree := pricingTree{problem: f.problem, duals: f.witness.Prices, depth: f.witness.Depth, steps: []witness.Step{step}}
	err := tree.walk(f.t.Context(), after)
	if err == nil {
		return nil, true
	}
	return after, strings.Contains(err.Error(), "every case") && !slices.Equal(after, node)
}

func (f *forger) close(node []int8) {
	w := f.witness
	for range 12 {
		step := f.randomStep(node)
		after, accepted := f.try(node, step)
		if !accepted {
			continue
		}
		f.checkStep(node, after, step)
		f.kept[step.Rule]++
		w.Steps, node = append(w.Steps, step), after
		if node == nil {
			return
		}
	}
	v := slices.Index(node, free)
	if v < 0 {
		w.Steps, w.Sets = append(w.Steps, witness.Step{Rule: witness.Set}), append(w.Sets, membersOf(having(node, in)))
		return
	}
	w.Steps = append(w.Steps, witness.Step{Rule: witness.Branch, Groups: []int32{int32(v)}})
	for _, node[v] = range []int8{in, out} {
		f.close(slices.Clone(node))
	}
}

func having(node []int8, state int8) (set uint) {
	for v := range node {
		if node[v] == state {
			set |= 1 << v
		}
	}
	return set
}

func holds(node []int8, set uint) bool {
	return node != nil && having(node, in)&^set == 0 && having(node, out)&set == 0
}

// checkStep wants a reason for each set that a step has dropped.
func (f *forger) checkStep(before, after []int8, step witness.Step) {
	for set := range uint(len(f.cost)) {
		if holds(before, set) && !holds(after, set) && !f.mayDrop(set, step.Rule) {
			f.t.Errorf("%+v drops the set %b from %v", step, set, before)
		}
	}
}

func (f *forger) mayDrop(set uint, rule string) bool {
	w := f.witness
	for part := (set - 1) & set; part != 0 && rule == witness.Connect; part = (part - 1) & set {
		if f.cost[set] <= f.cost[part]+f.cost[set&^part]+f.precision {
			return true
		}
	}
	for _, v := range membersOf(set) {
		link := f.cost[set] - f.cost[set&^(1<<v)] + w.Prices[v]
		if rule == witness.Peel && link < max(0, w.Prices[v]-w.Depth)+f.precision {
			return true
		}
	}
	return f.cost[set] < -w.Depth+f.precision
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
	for _, dual := range w.Prices {
		w.Depth += dual
	}
	w.Depth = max(0, w.Depth-present)
	rest := make([]int8, n)
	for _, root := range f.Random.Perm(n) {
		w.Roots, rest[root] = append(w.Roots, int32(root)), in
		f.close(slices.Clone(rest))
		rest[root] = out
	}
	w.Cover = f.cover(0)
	return w
}
