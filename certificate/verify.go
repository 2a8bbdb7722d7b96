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
	// Status is "optimal", "pair-optimal", or "partial" if only some subproblems are
	// certified.
	Status string
	// Partition is numbered as by graph.Partition.Canonical.
	Partition graph.Partition
	// Modularity is the value of the objective.
	Resolution, Modularity float64
	// Tolerance is the gain that may have been overlooked: 0 or 1e-9, or in CPM a higher
	// power of ten if one pair costs more than all edges weigh.
	Tolerance float64
	// Total counts the communities and the pairs of them that could gain, or for "optimal" the
	// components of more than one vertex.
	Certified, Total int
	// Objective is as objective.Objective.Name gives it.
	Objective string
}

// ObjectiveError rejects a certificate for another objective, or for another kind of graph.
// The names are as objective.Objective.Name gives them, but a file may have any text.
type ObjectiveError struct{ Certified, Wanted string }

func (e *ObjectiveError) Error() string {
	return fmt.Sprintf("it is for the objective %.60q, not %q", e.Certified, e.Wanted)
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

// Verify is VerifyFor with modularity, in the variant for g's kind.
func Verify(ctx context.Context, g *graph.Graph, r io.Reader) (*Verdict, error) {
	return VerifyFor(ctx, g, objective.Modularity, r)
}

// VerifyFor checks a certificate against a graph and an objective, on all cores. The order of the
// graph's vertices does not matter. Unless ctx has ended, an error is the reason to reject it.
func VerifyFor(ctx context.Context, g *graph.Graph, o objective.Objective, r io.Reader) (*Verdict, error) {
	f, err := readFile(r, g, o)
	if err != nil {
		return nil, err
	}
	return f.verify(ctx, g, o)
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
	var checks []check
	v := &Verdict{Status: f.Claim, Partition: f.Labels.Canonical(), Objective: c.Name, Resolution: f.Resolution, Modularity: q, Tolerance: f.Tolerance}
	switch f.Claim {
	case optimal:
		checks, err = c.componentChecks(f.Labels, f.Components)
		v.Total = len(checks)
	case pairOptimal, partial:
		checks, v.Total, err = c.divisionChecks(f)
	default:
		err = fmt.Errorf("unknown claim %.40q", f.Claim)
	}
	if err != nil {
		return nil, err
	}
	if len(f.Subproblems)+len(f.Components) > len(checks) {
		return nil, errors.New("it has a witness that is no part of its claim")
	}
	exact, err := runChecks(ctx, checks)
	if err != nil {
		return nil, err
	}
	if f.Tolerance == 0 && (!exact || !c.Exact()) {
		return nil, fmt.Errorf("it claims to be exact, but holds only to %v", c.tolerance)
	}
	v.Certified = len(checks)
	return v, nil
}

// check is one part of a proof. It reports whether that holds in whole numbers.
type check struct {
	subject string
	run     func(ctx context.Context) (exact bool, err error)
}

// runChecks begins none after one has failed. They begin in order, so the error is that
// of the first bad one on any number of cores.
func runChecks(ctx context.Context, checks []check) (exact bool, err error) {
	errs, exacts := make([]error, len(checks)), make([]bool, len(checks))
	untilFailure, fail := context.WithCancel(ctx)
	defer fail()
	parallel.For(untilFailure, 0, len(checks), func(i int) {
		if exacts[i], errs[i] = checks[i].run(ctx); errs[i] != nil {
			errs[i] = fmt.Errorf("%s: %w", checks[i].subject, errs[i])
			fail()
		}
	})
	return !slices.Contains(exacts, false), cmp.Or(ctx.Err(), cmp.Or(errs...))
}
