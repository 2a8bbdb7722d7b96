package certificate

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/modmax/modmax/graph"
)

// outline has the subproblems of a partition: each community of more than one vertex, and
// pairs of communities.
//
// Where the null model is not negative, two with no edge between them gain no more than their
// splits, so adjacent pairs suffice. Otherwise only isolated vertices, which then have no
// mass, can be left out.
type outline struct {
	members map[int][]int32
	// extent has the sums of each community that an even split needs.
	extent map[int]extent
	// edges has an entry for each adjacent pair, and for each community of more than one
	// vertex as a pair with itself.
	edges map[[2]int]edgeSum
	// paired has, in order, the communities of which every two are a subproblem, if adjacent
	// pairs do not suffice. Those may be too many to list.
	paired []int
}

type edgeSum struct {
	// between is the weight that a pair cuts.
	between     float64
	hasNegative bool
}

func (c *checker) outline(labels graph.Partition) *outline {
	o := &outline{members: map[int][]int32{}, extent: map[int]extent{}, edges: map[[2]int]edgeSum{}}
	for v, label := range labels {
		o.members[label] = append(o.members[label], int32(v))
		for _, a := range c.upward[v] {
			other := labels[a.to]
			if other == label && a.weight >= 0 {
				continue
			}
			pair := [2]int{min(label, other), max(label, other)}
			edges := o.edges[pair]
			edges.hasNegative = edges.hasNegative || a.weight < 0
			if other != label {
				edges.between += a.weight
			}
			o.edges[pair] = edges
		}
	}
	for label, members := range o.members {
		o.extent[label] = c.extentOf(members)
		if self := [2]int{label, label}; len(members) > 1 && !o.edges[self].hasNegative {
			o.edges[self] = edgeSum{}
		}
		if !c.NonNegative && slices.ContainsFunc(members, func(v int32) bool { return !c.isIsolated(int(v)) }) {
			o.paired = append(o.paired, label)
		}
	}
	slices.Sort(o.paired)
	return o
}

func (o *outline) isPaired(pair [2]int) bool {
	_, hasFirst := slices.BinarySearch(o.paired, pair[0])
	_, hasSecond := slices.BinarySearch(o.paired, pair[1])
	return hasFirst && hasSecond && pair[0] < pair[1]
}

func (o *outline) has(pair [2]int) bool {
	_, isListed := o.edges[pair]
	return isListed || o.isPaired(pair)
}

func (o *outline) count() int {
	count := len(o.paired) * (len(o.paired) - 1) / 2
	for pair := range o.edges {
		if !o.isPaired(pair) {
			count++
		}
	}
	return count
}

// all yields each subproblem, some of them twice.
func (o *outline) all() iter.Seq[[2]int] {
	return func(yield func([2]int) bool) {
		for _, pair := range slices.SortedFunc(maps.Keys(o.edges), comparePairs) {
			if !yield(pair) {
				return
			}
		}
		for i, first := range o.paired {
			for _, second := range o.paired[i+1:] {
				if !yield([2]int{first, second}) {
					return
				}
			}
		}
	}
}

// edgesOf is that of a pair, with the negative weights inside its communities too.
func (o *outline) edgesOf(pair [2]int) edgeSum {
	edges := o.edges[pair]
	for _, label := range pair {
		edges.hasNegative = edges.hasNegative || o.edges[[2]int{label, label}].hasNegative
	}
	return edges
}

// sides returns what a map has for the two communities of a subproblem, or for its one
// and the zero value.
func sides[T any](of map[int]T, pair [2]int) (first, second T) {
	if pair[0] != pair[1] {
		second = of[pair[1]]
	}
	return of[pair[0]], second
}

func comparePairs(a, b [2]int) int { return slices.Compare(a[:], b[:]) }

func describe(pair [2]int) string {
	if pair[0] == pair[1] {
		return fmt.Sprintf("community %d", pair[0])
	}
	return fmt.Sprintf("communities %d and %d", pair[0], pair[1])
}

func (s *subproblem) pair() [2]int {
	return [2]int{s.Communities[0], s.Communities[len(s.Communities)-1]}
}

func (c *checker) divisionChecks(f *file) (checks []check, total int, err error) {
	o := c.outline(f.Labels)
	given := map[[2]int]bool{}
	for i := range f.Subproblems {
		s := &f.Subproblems[i]
		if len(s.Communities) == 0 || len(s.Communities) > 2 {
			return nil, 0, errors.New("a subproblem must have one or two communities")
		}
		pair := s.pair()
		if !o.has(pair) {
			return nil, 0, fmt.Errorf("%s: that is no subproblem of the partition", describe(pair))
		}
		if given[pair] {
			return nil, 0, fmt.Errorf("%s: the subproblem is repeated", describe(pair))
		}
		given[pair] = true
		checks = append(checks, check{describe(pair), func(ctx context.Context) (bool, error) {
			// Such a witness is a few bytes, so it must not cost a pass over its vertices.
			if len(s.Tree) == 0 {
				first, second := sides(o.extent, pair)
				return c.evenSplit(first, second, o.edgesOf(pair))
			}
			first, second := sides(o.members, pair)
			return c.division(ctx, first, second, &s.Division)
		}})
	}
	if f.Claim == pairOptimal {
		for pair := range o.all() {
			if !given[pair] {
				return nil, 0, fmt.Errorf("%s: the proof is missing", describe(pair))
			}
		}
	}
	return checks, o.count(), nil
}
