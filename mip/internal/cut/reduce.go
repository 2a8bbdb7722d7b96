package cut

import "slices"

// Reduction is a smaller problem with the same optimal value.
type Reduction struct {
	*Problem
	// group is the reduced vertex that holds each original one.
	group []int32
	// Leader is the original vertex that the rest of each group follows.
	Leader []int32
	// Passes has the original vertices of each follower and the one that it follows.
	Passes [][][2]int32
}

// Reduce contracts v into u wherever
//
//	w(u,v) ≥ v's other weight in the set + γ·k(v)·(D − k(v))/2m,
//
// because moving v to u's side then never lowers the value. This folds leaves,
// and repeats while it pays.
func Reduce(p *Problem) *Reduction {
	r := &Reduction{Problem: p, group: identity(p.Size()), Leader: identity(p.Size())}
	for {
		n := r.Size()
		group, leaders, pass := r.followers()
		if len(leaders) == n {
			return r
		}
		for i, pair := range pass {
			pass[i] = [2]int32{r.Leader[pair[0]], r.Leader[pair[1]]}
		}
		r.Passes = append(r.Passes, pass)
		r.Problem = r.contract(group, len(leaders))
		for v, old := range r.group {
			r.group[v] = group[old]
		}
		for i, old := range leaders {
			leaders[i] = r.Leader[old]
		}
		r.Leader = leaders
		// A long tail loses one vertex a pass, which would be quadratic.
		if n-len(leaders) < n/128 {
			return r
		}
	}
}

// Project returns sides for the reduced problem that are worth at least as much.
func (r *Reduction) Project(sides Sides) Sides { return gather(sides, r.Leader) }

// Expand returns the original problem's sides of the same value.
func (r *Reduction) Expand(sides Sides) Sides { return gather(sides, r.group) }

// ProjectLabels is Project for any number of communities. The rule holds for them
// too, since u's community has a degree sum of at most D − k(v).
func (r *Reduction) ProjectLabels(labels []int) []int { return gather(labels, r.Leader) }

// ExpandLabels is Expand for any number of communities.
func (r *Reduction) ExpandLabels(labels []int) []int { return gather(labels, r.group) }

func gather[T any](values []T, from []int32) []T {
	gathered := make([]T, len(from))
	for i, v := range from {
		gathered[i] = values[v]
	}
	return gathered
}

func identity(n int) []int32 {
	ids := make([]int32, n)
	for i := range ids {
		ids[i] = int32(i)
	}
	return ids
}

// followers groups the vertices into trees in which each follows its parent.
// All may be contracted at once: moving them from the root outwards, each move
// is safe whatever the other vertices do.
func (p *Problem) followers() (group, leaders []int32, pairs [][2]int32) {
	root := identity(p.Size())
	find := func(v int32) int32 {
		for root[v] != v {
			root[v] = root[root[v]]
			v = root[v]
		}
		return v
	}
	for v := range root {
		if u := p.dominantNeighbor(v); u >= 0 && int(find(u)) != v {
			root[v], pairs = find(u), append(pairs, [2]int32{int32(v), u})
		}
	}
	group = make([]int32, len(root))
	for v, r := range root {
		if int(r) == v {
			group[v] = int32(len(leaders))
			leaders = append(leaders, r)
		}
	}
	for v := range root {
		group[v] = group[find(int32(v))]
	}
	return group, leaders, pairs
}

// dominantNeighbor returns a vertex that v may follow, or -1.
func (p *Problem) dominantNeighbor(v int) int32 {
	targets, weights := p.Row(v)
	if len(targets) == 0 {
		return -1
	}
	strongest, total := 0, 0.0
	for i, w := range weights {
		total += w
		if w > weights[strongest] {
			strongest = i
		}
	}
	saved := p.TwoM * (2*weights[strongest] - total)
	lost := p.Gamma * p.Degree[v] * (p.DegreeSum - p.Degree[v])
	// The rounding error of both sides is in proportion to v's degree.
	if p.Noise > 0 {
		lost += 16 * p.Noise * (p.Degree[v] / p.DegreeSum)
	}
	if saved >= lost {
		return targets[strongest]
	}
	return -1
}

func (p *Problem) contract(group []int32, count int) *Problem {
	first := slices.Repeat([]int32{-1}, count)
	next := make([]int32, len(group))
	for v, g := range slices.Backward(group) {
		next[v], first[g] = first[g], int32(v)
	}
	small := newProblem(count, len(p.Target))
	small.Scale = p.Scale
	slot := slices.Repeat([]int32{-1}, count)
	for g := range count {
		for v := first[g]; v >= 0; v = next[v] {
			small.Degree[g] += p.Degree[v]
			targets, weights := p.Row(int(v))
			for i, u := range targets {
				switch other := group[u]; {
				case int(other) == g:
				case slot[other] >= small.Start[g]:
					small.Weight[slot[other]] += weights[i]
				default:
					slot[other] = int32(len(small.Target))
					small.Target = append(small.Target, other)
					small.Weight = append(small.Weight, weights[i])
				}
			}
		}
		small.Start[g+1] = int32(len(small.Target))
	}
	return small
}
