package check

import (
	"math"
	"slices"
	"strings"

	"github.com/modmax/modmax/internal/witness"
)

// region has the sets that a node of the pricing tree leaves open. Its node is nil if none.
type region struct {
	node []int8
	mass span
}

func (r region) having(state int8) (set uint) {
	for v := range r.node {
		if r.node[v] == state {
			set |= 1 << v
		}
	}
	return set
}

func (f *forger) numbers(count int, least, most float64) witness.Numbers {
	list := make(witness.Numbers, count)
	for i := range list {
		list[i] = least + (most-least)*f.Random.Float64()
	}
	return list
}

// massOf is that of a set in a term. Without a null model it is 0, so that limits are tried there too.
func (f *forger) massOf(set uint, term int) (mass float64) {
	if len(f.problem.Terms) == 0 {
		return 0
	}
	for _, v := range membersOf(set) {
		mass += f.problem.mass[term][v]
	}
	return mass
}

// limitedTerm is the one whose mass a limit is for, if there is one.
func (f *forger) limitedTerm() int { return max(0, (&pricingTree{problem: f.problem}).concave()) }

func (f *forger) randomStep(r region) witness.Step {
	open, freeGroups, edges := membersOf(r.having(in)|r.having(free)), membersOf(r.having(free)), 0
	for _, v := range freeGroups {
		for _, a := range f.problem.rows[v] {
			if r.node[a.to] == free && a.to > v {
				edges++
			}
		}
	}
	n, one := len(freeGroups), []int32{open[f.Random.IntN(len(open))]}
	size := f.size * math.Pow(10, 1-3*f.Random.Float64())
	some, tangents := r.having(free)&f.Random.Uint(), f.numbers(len(f.problem.Terms), 0.5, 1.5)
	for term := range tangents {
		tangents[term] *= f.massOf(some, term)
	}
	flow := witness.Step{Rule: witness.Flow, Edges: f.numbers(edges, -size, size)}
	if len(tangents) > 0 {
		flow.Tangent = tangents[0]
		flow.Tangents = tangents[1:]
	}
	switch f.Random.IntN(7) {
	case 0:
		return witness.Step{Rule: witness.Peel, Groups: one}
	case 1:
		return witness.Step{Rule: witness.Connect}
	case 2:
		flow.Groups = one[:f.Random.IntN(2)]
		return flow
	case 3, 4:
		flow.Rule = []string{witness.Above, witness.Below}[f.Random.IntN(2)]
		flow.Limit = new(f.massOf(r.having(in)|some, f.limitedTerm()) * (0.5 + f.Random.Float64()))
		return flow
	case 5:
		w := f.randomMultipliers(n, n+2, size/5)
		w.Diagonal = f.numbers(n, -f.size/4, 4*f.size)
		return witness.Step{Rule: witness.Triangles, Semidefinite: w}
	}
	return witness.Step{
		Rule: witness.Quadratic, Diagonal: f.numbers(n, -f.size/4, 4*f.size),
		Edges: f.numbers(2*edges*f.Random.IntN(2), -size, size), Pairs: f.numbers(n*(n-1)/2, -size, size),
	}
}

// try reports whether the checker accepts a step, and that narrows the region.
func (f *forger) try(r region, step witness.Step) (after region, narrows bool) {
	after = region{slices.Clone(r.node), r.mass}
	tree := pricingTree{problem: f.problem, duals: f.witness.Duals, depth: f.witness.Depth, steps: []witness.Step{step}}
	err := tree.walk(f.t.Context(), after.node, r.mass)
	if err == nil {
		err = tree.checkDenseLeaves(f.t.Context(), 0)
	}
	if err == nil {
		return region{}, true
	}
	if step.Limit != nil {
		after.mass, _ = tree.trim(r.node, r.mass, &step)
	}
	return after, strings.Contains(err.Error(), "every case") &&
		(!slices.Equal(after.node, r.node) || after.mass != r.mass)
}

func (f *forger) close(r region) {
	w := f.witness
	for range 16 {
		step := f.randomStep(r)
		after, narrows := f.try(r, step)
		if !narrows {
			continue
		}
		for set := range uint(len(f.cost)) {
			if f.holds(r, set) && !f.holds(after, set) && !f.mayDrop(set, step.Rule) {
				f.t.Errorf("%+v drops the set %b from %v", step, set, r)
			}
		}
		f.kept[step.Rule]++
		w.Steps, r = append(w.Steps, step), after
		if r.node == nil {
			return
		}
	}
	v := slices.Index(r.node, free)
	if v < 0 {
		w.Steps, w.Sets = append(w.Steps, witness.Step{Rule: witness.Set}), append(w.Sets, membersOf(r.having(in)))
		return
	}
	w.Steps = append(w.Steps, witness.Step{Rule: witness.Branch, Groups: []int32{int32(v)}})
	for _, r.node[v] = range []int8{in, out} {
		f.close(region{slices.Clone(r.node), r.mass})
	}
}

func (f *forger) holds(r region, set uint) bool {
	if r.node == nil || r.having(in)&^set != 0 || r.having(out)&set != 0 {
		return false
	}
	mass := f.massOf(set, f.limitedTerm())
	return r.mass.low <= mass && mass <= r.mass.high
}

// mayDrop finds by enumeration what a rule claims of a set.
func (f *forger) mayDrop(set uint, rule string) bool {
	w := f.witness
	for part := (set - 1) & set; part != 0 && rule == witness.Connect; part = (part - 1) & set {
		if f.cost[set] <= f.cost[part]+f.cost[set&^part]+f.precision {
			return true
		}
	}
	for _, v := range membersOf(set) {
		link := f.cost[set] - f.cost[set&^(1<<v)] + w.Duals[v]
		if rule == witness.Peel && link < max(0, w.Duals[v]-w.Depth)+f.precision {
			return true
		}
	}
	return f.cost[set] < -w.Depth+f.precision
}
