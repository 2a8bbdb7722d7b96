// Package certificate writes proofs to files, and checks them with no solver and no
// search. The checker shares no code with the solvers but package graph.
package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/parallel"
)

// tolerance is the gain in modularity that a proof may overlook, unless it is exact.
const tolerance = 1e-9

// Verdict is what a certificate has been found to prove.
type Verdict struct {
	// Status is "optimal", "pair-optimal", or "partial" if only some subproblems are
	// certified.
	Status string
	// Partition is numbered as by graph.Partition.Canonical.
	Partition              graph.Partition
	Resolution, Modularity float64
	// Tolerance is the gain that may have been overlooked: 0 or 1e-9.
	Tolerance float64
	// Total counts the communities and their adjacent pairs, or for "optimal" the
	// components of more than one vertex.
	Certified, Total int
}

// String says what is certified. Its wording may change.
func (v *Verdict) String() string {
	precision, parts := "exactly", "subproblems"
	if v.Tolerance > 0 {
		precision = fmt.Sprintf("to %g", v.Tolerance)
	}
	if v.Status == optimal {
		parts = "components"
	}
	line := fmt.Sprintf("%s: %d of %d %s certified %s", v.Status, v.Certified, v.Total, parts, precision)
	if v.Certified < v.Total {
		line += fmt.Sprintf(", %d not certified", v.Total-v.Certified)
	}
	return line
}

// Verify checks a certificate against a graph, on all cores. The order of the graph's
// vertices does not matter. Unless ctx has ended, an error is the reason to reject it.
func Verify(ctx context.Context, g *graph.Graph, r io.Reader) (*Verdict, error) {
	f, err := readFile(r, g)
	if err != nil {
		return nil, err
	}
	return f.verify(ctx, g)
}

func (f *file) verify(ctx context.Context, g *graph.Graph) (*Verdict, error) {
	q, err := g.Modularity(f.Labels, f.Resolution)
	switch {
	case err != nil:
		return nil, err
	case !(math.Abs(q-f.Modularity) <= 1e-12*max(1, f.Resolution)):
		return nil, fmt.Errorf("it claims a modularity of %v, but its partition has %v at its resolution", f.Modularity, q)
	case f.Tolerance != 0 && f.Tolerance != tolerance:
		return nil, fmt.Errorf("the tolerance must be 0 or %v", tolerance)
	}
	c, err := newChecker(g, f.Resolution, f.Scale)
	if err != nil {
		return nil, err
	}
	var checks []check
	v := &Verdict{Status: f.Claim, Partition: f.Labels.Canonical(), Resolution: f.Resolution, Modularity: q, Tolerance: f.Tolerance}
	switch f.Claim {
	case optimal:
		checks, err = c.componentChecks(f.Labels, f.Components)
		v.Total = len(checks)
	case pairOptimal, partial:
		checks, v.Total, err = c.divisionChecks(f)
	default:
		err = fmt.Errorf("unknown claim %q", f.Claim)
	}
	if err != nil {
		return nil, err
	}
	exact, err := runChecks(ctx, checks)
	if err != nil {
		return nil, err
	} else if !exact && f.Tolerance == 0 {
		return nil, fmt.Errorf("it claims to be exact, but holds only to %v", tolerance)
	}
	v.Certified = len(checks)
	return v, nil
}

// check is one part of a proof. It reports whether that holds in whole numbers.
type check struct {
	subject string
	run     func(ctx context.Context) (exact bool, err error)
}

func runChecks(ctx context.Context, checks []check) (exact bool, err error) {
	errs, exacts := make([]error, len(checks)), make([]bool, len(checks))
	parallel.For(ctx, 0, len(checks), func(i int) {
		if exacts[i], errs[i] = checks[i].run(ctx); errs[i] != nil {
			errs[i] = fmt.Errorf("%s: %w", checks[i].subject, errs[i])
		}
	})
	return !slices.Contains(exacts, false), cmp.Or(ctx.Err(), cmp.Or(errs...))
}

// needed returns the members of each community, and the subproblems in order: each
// community of more than one vertex as a pair with itself, and each adjacent pair.
// Two communities with no edge between them gain no more than their two splits.
func needed(g *graph.Graph, labels graph.Partition) (members map[int][]int32, pairs [][2]int) {
	members = map[int][]int32{}
	found := map[[2]int]bool{}
	for v, label := range labels {
		if members[label] = append(members[label], int32(v)); len(members[label]) == 2 {
			found[[2]int{label, label}] = true
		}
		targets, _ := g.Neighbors(v)
		for _, u := range targets {
			if label < labels[u] {
				found[[2]int{label, labels[u]}] = true
			}
		}
	}
	return members, slices.SortedFunc(maps.Keys(found), comparePairs)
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

// sides returns the two communities of a subproblem, or one and nil.
func sides(members map[int][]int32, pair [2]int) (first, second []int32) {
	if pair[0] == pair[1] {
		return members[pair[0]], nil
	}
	return members[pair[0]], members[pair[1]]
}

func (c *checker) divisionChecks(f *file) (checks []check, total int, err error) {
	members, pairs := needed(c.graph, f.Labels)
	given := make([]bool, len(pairs))
	for i := range f.Subproblems {
		s := &f.Subproblems[i]
		if len(s.Communities) == 0 || len(s.Communities) > 2 {
			return nil, 0, errors.New("a subproblem must have one or two communities")
		}
		at, isNeeded := slices.BinarySearchFunc(pairs, s.pair(), comparePairs)
		if !isNeeded || given[at] {
			return nil, 0, fmt.Errorf("%s: that is no subproblem of the partition, or is repeated", describe(s.pair()))
		}
		given[at] = true
		first, second := sides(members, s.pair())
		checks = append(checks, check{describe(s.pair()), func(ctx context.Context) (bool, error) {
			return c.division(ctx, first, second, &s.Division)
		}})
	}
	if at := slices.Index(given, false); at >= 0 && f.Claim == pairOptimal {
		return nil, 0, fmt.Errorf("%s: the proof is missing", describe(pairs[at]))
	}
	return checks, len(pairs), nil
}
