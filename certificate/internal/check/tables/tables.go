// Package tables is the checker's dynamic program over an order of elimination. It shows that no set
// has a positive reduced cost, where a set is worth its edges less c·mass·mass for each pair.
//
// A group's separator has the later neighbours of it and of its descendants. For each subset X of
// the separator, its table has choices P among it and its descendants: their mass M, and their reduced
// cost h with their edges to X. In a set whose other members have the mass T, P adds h − c·M·T. So
// only the upper envelope of those lines is kept.
//
// That is sound for three reasons. The descendants have edges only to each other and to the separator, so a
// choice meets the rest of a set only through X and T, and the highest line can take the place of any other.
// The null model is not negative, so if any set has a positive reduced cost, a connected one has. And a
// connected set lies among its last group and that group's descendants, where New looks at it.
package tables

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/modmax/modmax/internal/parallel"
)

const (
	// These limit time and memory. The solver keeps to half of each.
	maxSubsets = 1 << 23
	maxLines   = 96 << 20
	// joinError is 8 roundings; see allowForRounding.
	joinError = 0x1p-50
	// A task fills so many subsets.
	subsetsInTask = 1 << 10
)

// Arc is an edge from one of its ends.
type Arc struct {
	To    int32
	Value float64
}

// Problem has no negative mass, and a positive C.
type Problem struct {
	Rows        [][]Arc
	Mass, Duals []float64
	C           float64
	// Depth is how far below 0 the reduced costs of the sets for Each may be.
	Depth float64
}

type table struct {
	group int32
	// separator is in the order of elimination. A subset has bit i for separator[i].
	separator []int32
	children  []*table
	// places has where each of the separator is in the parent's. The first is the parent itself.
	places []int
	// link has the group's edge to each of the separator. beyond has their positive edges to all but
	// the group and its descendants.
	link, beyond []float64
	// earning is minus the group's dual, plus a margin for rounding.
	earning float64
	// envelopes has a part for each task.
	envelopes []part
}

type part struct {
	ends  []int32
	lines []line
}

// Tables are those of all groups.
type Tables struct {
	Problem
	all []*table
	// doubt is beyond all margins together.
	doubt, totalMass float64
	lines            atomic.Int64
}

// New fails if some set may have a positive reduced cost.
func New(ctx context.Context, p Problem, order []int32) (*Tables, error) {
	t := &Tables{Problem: p}
	if err := t.arrange(order); err != nil {
		return nil, err
	}
	t.allowForRounding()
	for _, own := range t.all {
		var w workspace
		// Once this holds, a set gains nothing from descendants that it has no separator of.
		if ending := w.choices(t, own, 0, true); len(ending) > 0 && !(ending[len(ending)-1].value <= 0) {
			return nil, errors.New("a set may be worth more than its duals")
		}
		count := 1 << len(own.separator)
		own.envelopes = make([]part, (count+subsetsInTask-1)/subsetsInTask)
		parallel.For(ctx, 0, len(own.envelopes), func(task int) {
			if t.lines.Load() <= maxLines {
				own.envelopes[task] = t.fill(own, task*subsetsInTask, min(count, (task+1)*subsetsInTask))
			}
		})
		if t.lines.Load() > maxLines {
			return nil, errors.New("the tables of the elimination are too large")
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return t, nil
}

// arrange finds the separators of an order, and the tree in which each group's parent is the first of its own.
func (t *Tables) arrange(order []int32) error {
	position := slices.Repeat([]int{-1}, len(t.Rows))
	for i, v := range order {
		if v >= 0 && int(v) < len(position) {
			position[v] = i
			t.all = append(t.all, &table{group: v})
		}
	}
	if len(order) != len(position) || slices.Contains(position, -1) {
		return errors.New("the order does not have each group once")
	}
	subsets := 0.0
	positive := make([]float64, len(order))
	for v, row := range t.Rows {
		for _, a := range row {
			positive[v] += max(a.Value, 0)
		}
	}
	for i, own := range t.all {
		links := map[int32]float64{}
		for _, a := range t.Rows[own.group] {
			if position[a.To] > i {
				own.separator = append(own.separator, a.To)
				links[a.To] = a.Value
			}
		}
		for _, child := range own.children {
			own.separator = append(own.separator, child.separator[1:]...)
		}
		slices.SortFunc(own.separator, func(a, b int32) int { return cmp.Compare(position[a], position[b]) })
		own.separator = slices.Compact(own.separator)
		subsets += math.Ldexp(1, len(own.separator))
		if subsets > maxSubsets {
			return errors.New("the order of elimination is too wide")
		}
		for _, u := range own.separator {
			own.link = append(own.link, links[u])
			own.beyond = append(own.beyond, positive[u]-max(links[u], 0))
		}
		for _, child := range own.children {
			for j, u := range child.separator {
				place := slices.Index(own.separator, u)
				child.places = append(child.places, place)
				if place >= 0 {
					own.beyond[place] -= positive[u] - child.beyond[j]
				}
			}
		}
		if len(own.separator) > 0 {
			parent := t.all[position[own.separator[0]]]
			parent.children = append(parent.children, own)
		}
	}
	return nil
}

// allowForRounding gives each group a margin for each join that it goes through. A join errs by at
// most 8 roundings of its groups' duals, weights and null model with all others, and so does the sum
// of a link, counted as 8 joins. A set is then never valued too low.
func (t *Tables) allowForRounding() {
	for _, mass := range t.Mass {
		t.totalMass += mass
	}
	joins := make([]float64, len(t.all))
	for _, own := range slices.Backward(t.all) {
		v := own.group
		joins[v] = float64(1 + len(own.children))
		if len(own.separator) > 0 {
			joins[v] += joins[own.separator[0]]
		}
		size := math.Abs(t.Duals[v]) + t.C*t.Mass[v]*t.totalMass
		for _, a := range t.Rows[v] {
			size += math.Abs(a.Value)
		}
		margin := joinError * size * (joins[v] + 8)
		own.earning = margin - t.Duals[v]
		t.doubt = t.doubt + 8*margin
	}
}

// envelope is for a subset that is not empty.
func (own *table) envelope(subset int) []line {
	p := &own.envelopes[subset/subsetsInTask]
	i := subset % subsetsInTask
	return p.lines[p.ends[i]:p.ends[i+1]]
}

// subsetIn takes one of the parent's separator, and whether the parent is in.
func (own *table) subsetIn(ofParent int, taken bool) (subset int) {
	if taken {
		subset = 1
	}
	for i, place := range own.places[1:] {
		subset |= ofParent >> place & 1 << (i + 1)
	}
	return subset
}

// alone is the choice of just the group.
func (t *Tables) alone(own *table, subset int) line {
	l := line{t.Mass[own.group], own.earning}
	for i, link := range own.link {
		l.value += link * float64(subset>>i&1)
	}
	return l
}

// fill drops the choices that are part of no wanted set. Such a set has the greatest reduced cost, or
// one within the depth, and so gains at most the depth when it loses X and P.
func (t *Tables) fill(own *table, from, to int) part {
	var w workspace
	var both []line
	p := part{ends: []int32{0}}
	for subset := from; subset < to; subset++ {
		mass := 0.0
		most := t.Depth + t.doubt
		for i, u := range own.separator {
			if subset>>i&1 == 1 {
				most += own.beyond[i] - t.Duals[u] - t.C*mass*t.Mass[u]
				mass += t.Mass[u]
			}
		}
		w.least = mass
		if subset != 0 {
			both = append(both[:0], w.choices(t, own, subset, false)...)
			both = append(both, w.choices(t, own, subset, true)...)
			p.lines = append(p.lines, t.gaining(upperEnvelope(both), mass, most)...)
		}
		p.ends = append(p.ends, int32(len(p.lines)))
	}
	t.lines.Add(int64(len(p.lines)))
	return p
}
