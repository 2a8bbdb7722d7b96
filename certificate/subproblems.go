package certificate

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/modmax/modmax/graph"
)

// outline has the subproblems of a partition.
type outline struct {
	members map[int][]int32
	degree  map[int]float64
	// pairs are in order: each community of more than one vertex with itself, and each
	// two that are adjacent. Two with no edge between them gain no more than their splits.
	pairs [][2]int
	// between is the weight that a pair cuts.
	between map[[2]int]float64
}

func (c *checker) outline(labels graph.Partition) *outline {
	o := &outline{members: map[int][]int32{}, degree: map[int]float64{}, between: map[[2]int]float64{}}
	for v, label := range labels {
		o.members[label] = append(o.members[label], int32(v))
		o.degree[label] += c.degrees[v]
		if len(o.members[label]) == 2 {
			o.between[[2]int{label, label}] = 0
		}
		for _, a := range c.upward[v] {
			if other := labels[a.to]; other != label {
				o.between[[2]int{min(label, other), max(label, other)}] += a.weight
			}
		}
	}
	o.pairs = slices.SortedFunc(maps.Keys(o.between), comparePairs)
	return o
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
	given := make([]bool, len(o.pairs))
	for i := range f.Subproblems {
		s := &f.Subproblems[i]
		if len(s.Communities) == 0 || len(s.Communities) > 2 {
			return nil, 0, errors.New("a subproblem must have one or two communities")
		}
		pair := s.pair()
		at, isNeeded := slices.BinarySearchFunc(o.pairs, pair, comparePairs)
		if !isNeeded {
			return nil, 0, fmt.Errorf("%s: that is no subproblem of the partition", describe(pair))
		}
		if given[at] {
			return nil, 0, fmt.Errorf("%s: the subproblem is repeated", describe(pair))
		}
		given[at] = true
		checks = append(checks, check{describe(pair), func(ctx context.Context) (bool, error) {
			// Such a witness is a few bytes, so it must not cost a pass over its vertices.
			if len(s.Tree) == 0 {
				first, second := sides(o.degree, pair)
				return c.evenSplit(first, second, o.between[pair])
			}
			first, second := sides(o.members, pair)
			return c.division(ctx, first, second, &s.Division)
		}})
	}
	if at := slices.Index(given, false); at >= 0 && f.Claim == pairOptimal {
		return nil, 0, fmt.Errorf("%s: the proof is missing", describe(o.pairs[at]))
	}
	return checks, len(o.pairs), nil
}
