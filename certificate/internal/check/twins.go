package check

import (
	"errors"
	"math"
	"slices"
)

// twins are classes of groups that can be swapped. A set then stands for all that have as many of
// each class, and only the one with the first members counts.
type twins struct {
	classes [][]int32
	// class and place have those of each group. One without a twin is in no class.
	class, place []int
}

// members returns the class of a group, or just the group.
func (t twins) members(v int32) []int32 {
	if t.class[v] < 0 {
		return []int32{v}
	}
	return t.classes[t.class[v]]
}

func (t twins) first(v int32) int32 {
	if t.class[v] < 0 {
		return v
	}
	return t.classes[t.class[v]][0]
}

func (t twins) around(v int32) (earlier, later []int32) {
	if t.class[v] < 0 {
		return nil, nil
	}
	class := t.classes[t.class[v]]
	return class[:t.place[v]], class[t.place[v]+1:]
}

// keepPrefixes takes the twins before one that is in, and drops those after one that is out.
func (t twins) keepPrefixes(node []int8) (closed bool) {
	for _, class := range t.classes {
		dropping := false
		for _, v := range class {
			if dropping && node[v] == in {
				return true
			}
			if dropping = dropping || node[v] == out; dropping {
				node[v] = out
			}
		}
		taking := false
		for _, v := range slices.Backward(class) {
			if taking = taking || node[v] == in; taking {
				node[v] = in
			}
		}
	}
	return false
}

// makeTwins gives all of a class the masses and weights of its first. Sums in another order may have
// parted them, so the change goes to the doubt, and only a large one is an error.
func (p *problem) makeTwins(classes [][]int32, duals []float64) (twins, error) {
	t := twins{classes, slices.Repeat([]int{-1}, len(p.rows)), make([]int, len(p.rows))}
	for i, class := range classes {
		for place, v := range class {
			if !inRange(v, len(p.rows)) || t.class[v] >= 0 || duals[v] != duals[class[0]] {
				return t, errors.New("twins must be different groups with the same dual")
			}
			t.class[v], t.place[v] = i, place
		}
	}
	if len(classes) == 0 {
		return t, nil
	}
	change, isComplete := p.equalizeWeights(t)
	for i, term := range p.Terms {
		mass, extent, moved := p.mass[i], 0.0, 0.0
		for v := range int32(len(mass)) {
			extent, moved = extent+math.Abs(mass[v]), moved+math.Abs(mass[v]-mass[t.first(v)])
			mass[v] = mass[t.first(v)]
		}
		change += math.Abs(term.Coefficient) * moved * (extent + moved)
	}
	if p.doubt += 2 * change; !isComplete || !(change <= p.allowance(1)) {
		return t, errors.New("groups are called twins that cannot be swapped")
	}
	return t, nil
}

// equalizeWeights also reports whether each group has an edge to all of a class or to none.
func (p *problem) equalizeWeights(t twins) (change float64, isComplete bool) {
	between, lacking := map[[2]int32]float64{}, make([]int, len(p.rows))
	for v := range int32(len(p.rows)) {
		for i, a := range p.rows[v] {
			own, other := t.first(v), t.first(a.to)
			if t.class[v] < 0 && t.class[a.to] < 0 {
				continue
			}
			pair := [2]int32{min(own, other), max(own, other)}
			if _, known := between[pair]; !known {
				between[pair] = a.weight
			}
			change += p.Scale * math.Abs(a.weight-between[pair])
			p.rows[v][i].weight = between[pair]
			lacking[other]--
		}
		for _, a := range p.rows[v] {
			other := t.first(a.to)
			wanted := len(t.members(other))
			if other == t.first(v) {
				wanted--
			}
			if lacking[other] < 0 && lacking[other]+wanted != 0 {
				return change, false
			}
			lacking[other] = 0
		}
	}
	return change, true
}
