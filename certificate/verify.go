// Package certificate writes proofs to files, and checks them with no solver and no
// search. The checker rebuilds each objective from the graph, and shares no bound or
// reduction with the solvers.
package certificate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/resolution"
	"github.com/modmax/modmax/objective"
)

// Verdict is what a certificate has been found to prove.
type Verdict struct {
	// Status is "optimal", "bounded", "pair-optimal", or "partial" if only some subproblems are
	// certified.
	Status string
	// Partition is numbered as by graph.Partition.Canonical.
	Partition graph.Partition
	// Modularity is the value of the objective.
	Resolution, Modularity float64
	// Tolerance is the gain that may have been overlooked: 0 or 1e-9, or in CPM a higher
	// power of ten if one pair costs more than all edges weigh.
	Tolerance float64
	// Total counts the communities and the pairs of them that could gain, or for "optimal" and
	// "bounded" the components of more than one vertex. One that is not certified has the bound of
	// all its pairs that gain.
	Certified, Total int
	// Objective is as objective.Objective.Name gives it.
	Objective string
	// UpperBound is at least the value of every partition. It is +Inf if the certificate has none.
	UpperBound float64
	// Pieces is nil unless the certificate is that of a profile. Certified and Total then count them, the
	// status is "optimal" or "partial", and the partition and its resolution are where the profile begins.
	Pieces []Piece
}

// ObjectiveError rejects a certificate for another objective, or for another kind of graph.
// The names are as objective.Objective.Name gives them, but a file may have any text.
type ObjectiveError struct{ Certified, Wanted string }

func (e *ObjectiveError) Error() string {
	return fmt.Sprintf("it is for the objective %.60q, not %q", e.Certified, e.Wanted)
}

// String says what is certified. Its wording may change.
func (v *Verdict) String() string {
	if v.Status == bounded {
		return fmt.Sprintf("%s: no partition exceeds %v", v.Status, v.UpperBound)
	}
	if v.Pieces != nil && v.Certified == 0 {
		return fmt.Sprintf("%s: none of %d pieces certified", v.Status, v.Total)
	}
	precision, parts := "exactly", "subproblems"
	if v.Tolerance > 0 {
		precision = fmt.Sprintf("to %g", v.Tolerance)
	}
	if v.Pieces != nil {
		parts = "pieces"
	} else if v.Status == optimal {
		parts = "components"
	}
	line := fmt.Sprintf("%s: %d of %d %s certified %s", v.Status, v.Certified, v.Total, parts, precision)
	if v.Certified < v.Total {
		line += fmt.Sprintf(", %d not certified", v.Total-v.Certified)
	}
	if v.Status != optimal && !math.IsInf(v.UpperBound, 1) {
		line += fmt.Sprintf(", and no partition exceeds %v", v.UpperBound)
	}
	return line
}

// Verify is VerifyFor with modularity, in the variant for g's kind.
func Verify(ctx context.Context, g *graph.Graph, r io.Reader) (*Verdict, error) {
	return VerifyFor(ctx, g, objective.Modularity, r)
}

// VerifyFor checks a certificate against a graph and an objective, on all cores. The order of the
// graph's vertices does not matter. Unless ctx has ended, an error is the reason to reject it.
func VerifyFor(ctx context.Context, g *graph.Graph, o objective.Objective, r io.Reader) (*Verdict, error) {
	d, err := readDocument(r, o)
	if err != nil {
		return nil, err
	}
	if d.profile != nil {
		return d.profile.verify(ctx, g, o)
	}
	if err := d.file.fit(g, o); err != nil {
		return nil, err
	}
	return d.file.verify(ctx, g, o)
}

// checker returns one for the file's resolution, scale and tolerance.
func (f *file) checker(g *graph.Graph, o objective.Objective) (*checker, error) {
	if err := resolution.Check(f.Resolution); err != nil {
		return nil, err
	}
	c, err := newChecker(g, o, f.Resolution, f.Scale)
	if err != nil || f.Tolerance == 0 {
		return c, err
	}
	if !c.Tolerates(f.Tolerance) {
		return nil, fmt.Errorf("the tolerance must be 0 or %v", c.tolerance)
	}
	c.tolerance = f.Tolerance
	return c, nil
}

func (f *file) verify(ctx context.Context, g *graph.Graph, o objective.Objective) (*Verdict, error) {
	c, err := f.checker(g, o)
	if err != nil {
		return nil, err
	}
	q, err := c.value(f.Labels)
	if err != nil {
		return nil, err
	}
	if !(math.Abs(q-f.Modularity) <= c.StatedError(q, f.Labels.Count())) {
		return nil, fmt.Errorf("it claims a modularity of %v, but its partition has %v at its resolution", f.Modularity, q)
	}
	if f.sidesAreSwapped {
		f.swapSides(c.Model)
	}
	v := &Verdict{
		Status: f.Claim, Partition: f.Labels.Canonical(), Objective: c.Name, Resolution: f.Resolution, Modularity: q, Tolerance: f.Tolerance,
	}
	checks, err := f.checks(c, v)
	if err != nil {
		return nil, err
	}
	exact, err := runChecks(ctx, checks)
	if err != nil {
		return nil, err
	}
	// Without a spacing, even the value of a component of one vertex may be rounded.
	if isWhole := c.Exact() || f.Claim == bounded || f.Claim == optimal && c.spacing() > 0; f.Tolerance == 0 && (!exact || !isWhole) {
		return nil, fmt.Errorf("it claims to be exact, but holds only to %v", c.tolerance)
	}
	if v.UpperBound = f.upperBound(); f.Claim == optimal {
		v.UpperBound = q + f.Tolerance
	}
	return v, nil
}

func (f *file) upperBound() float64 {
	switch {
	case f.Claim == optimal:
		return f.Modularity + f.Tolerance
	case f.UpperBound == nil:
		return math.Inf(1)
	}
	return *f.UpperBound
}

// checks returns one for each witness, and gives the verdict its counts.
func (f *file) checks(c *checker, v *Verdict) (checks []check, err error) {
	switch {
	case !slices.Contains([]string{optimal, bounded, pairOptimal, partial}, f.Claim):
		return nil, fmt.Errorf("unknown claim %.40q", f.Claim)
	case f.Claim == bounded && f.UpperBound == nil:
		return nil, errors.New(`the key "upper_bound" is missing`)
	case f.Claim == optimal && (f.UpperBound != nil || f.Unfinished != nil):
		return nil, errors.New("it claims to be optimal, but has an upper bound or unfinished proofs")
	}
	var ofComponents []check
	var cases []componentCase
	if f.Claim == optimal || f.UpperBound != nil {
		cases = c.componentCases(f)
		if ofComponents, err = c.componentChecks(f.Labels, cases, f.Claim == optimal); err != nil {
			return nil, err
		}
	}
	if f.Claim == pairOptimal || f.Claim == partial || f.Claim == bounded && f.Subproblems != nil {
		if checks, v.Total, err = c.divisionChecks(f); err != nil {
			return nil, err
		}
	}
	if v.Certified = len(checks); f.Claim == optimal || f.Claim == bounded {
		v.Certified, v.Total = len(ofComponents), len(cases)
	}
	if checks = append(checks, ofComponents...); len(f.Subproblems)+len(f.Components)+len(f.Bounds) > len(checks) {
		return nil, errors.New("it has a witness that is no part of its claim")
	}
	if f.UpperBound != nil {
		if bound, margin := c.upperBound(f.Labels, cases, f.Tolerance); !(bound <= *f.UpperBound && *f.UpperBound <= bound+4*margin) {
			return nil, fmt.Errorf("it claims an upper bound of %v, but those of its components add up to %v", *f.UpperBound, bound)
		}
	}
	return checks, nil
}

// check is one part of a proof. It reports whether that holds in whole numbers.
type check struct {
	subject string
	run     func(ctx context.Context) (exact bool, err error)
}

// runChecks reports whether all hold in whole numbers.
func runChecks(ctx context.Context, checks []check) (exact bool, err error) {
	exacts := make([]bool, len(checks))
	err = firstFailure(ctx, len(checks), func(i int) (err error) {
		if exacts[i], err = checks[i].run(ctx); err != nil {
			return fmt.Errorf("%s: %w", checks[i].subject, err)
		}
		return nil
	})
	return !slices.Contains(exacts, false), err
}

// firstFailure runs tasks on all cores, and begins none after one has failed. They begin in order, so
// the error is that of the first bad one on any number of cores. It is ctx's if that has ended.
func firstFailure(ctx context.Context, count int, task func(i int) error) error {
	errs := make([]error, count)
	untilFailure, fail := context.WithCancel(ctx)
	defer fail()
	parallel.For(untilFailure, 0, count, func(i int) {
		if errs[i] = task(i); errs[i] != nil {
			fail()
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}
