// Package milp solves a bipartition problem with HiGHS, or a small partitioning problem.
package milp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/problem"
)

// The objective is scaled so that the slack of a proof is slackInObjective. HiGHS
// closes its gap to a part of that, and another part allows for its tolerances.
const (
	slackInObjective = 1e-2
	gapInObjective   = slackInObjective / 4
	doubtInObjective = slackInObjective / 4
)

// settings returns the options of a first run, or of one that confirms it by
// another path. A good start is known, so the heuristics of HiGHS and its strong
// branching cost more than they save.
func settings(confirming bool) map[string]string {
	s := map[string]string{
		"mip_abs_gap":               fmt.Sprint(gapInObjective),
		"mip_feasibility_tolerance": "1e-9",
		"small_matrix_value":        "1e-12",
		"presolve":                  "off",

		"mip_heuristic_effort":                "0",
		"mip_heuristic_run_rins":              "false",
		"mip_heuristic_run_rens":              "false",
		"mip_heuristic_run_root_reduced_cost": "false",
		"mip_heuristic_run_feasibility_jump":  "false",
		"mip_allow_restart":                   "false",
		"mip_pscost_minreliable":              "0",
	}
	if confirming {
		s["presolve"], s["mip_feasibility_tolerance"] = "on", "1e-8"
	}
	return s
}

// The ways in which HiGHS fails without an error of its own.
var (
	errInfeasible = errors.New("HiGHS called a feasible model infeasible")
	errRefuted    = errors.New("HiGHS gave a bound below a known solution")
	errDisagree   = errors.New("two runs of HiGHS disagreed")
)

// Outcome is what Solve has found out.
type Outcome struct {
	// Bound is an upper bound on the problem's value, or +Inf.
	Bound float64
	// Final says that a higher limit would not help.
	Final bool
	// Failures has each time that HiGHS failed. Bound rests on none of those runs.
	Failures []error
}

func failed(err error) Outcome { return Outcome{math.Inf(1), true, []error{err}} }

// Solve improves best and bounds the problem's value. Each run of HiGHS may check for an
// interrupt checkLimit times.
func Solve(ctx context.Context, library *highs.Library, p *problem.Problem, best *problem.Incumbent, checkLimit int64) Outcome {
	m := newModel(p)
	m.touch(best.Sides)
	run := func(options highs.Options) Outcome { return m.solve(ctx, library, best, options) }
	return confirmed(run, func() (float64, float64) { return best.Value, p.Threshold(best) }, checkLimit)
}

// confirmed takes a way to run HiGHS, and one to the best value so far and the bound that would prove it.
//
// HiGHS can be wrong: with presolve and a tolerance of 1e-9, version 1.15.1 called
// a worse solution optimal on one small problem in 12,000. So a bound counts only
// as far as two runs with different settings agree on it.
func confirmed(run func(highs.Options) Outcome, best func() (value, threshold float64), checkLimit int64) Outcome {
	first := run(highs.Options{CheckLimit: checkLimit, Settings: settings(false)})
	if _, threshold := best(); first.Bound > threshold {
		first.Bound = math.Inf(1)
		return first
	}
	second := run(highs.Options{CheckLimit: 4 * checkLimit, Settings: settings(true)})
	value, threshold := best()
	if first.Bound < value {
		// The second run has refuted the first.
		again := confirmed(run, best, checkLimit)
		again.Failures = slices.Concat([]error{errDisagree}, second.Failures, again.Failures)
		return again
	}
	second.Bound = max(first.Bound, second.Bound)
	if second.Final && second.Bound > threshold && len(second.Failures) == 0 {
		second.Failures = []error{errDisagree}
	}
	return second
}

// failureOf is for a model that has a solution.
func failureOf(solution highs.Solution, err error) error {
	if err == nil && solution.Status == highs.Infeasible {
		return errInfeasible
	}
	return err
}

// solve refines the model until it is exact at its solution.
func (m *model) solve(ctx context.Context, library *highs.Library, best *problem.Incumbent, options highs.Options) Outcome {
	for p := m.p; ; {
		program := m.build(best.Sides)
		options.Start = program.start
		solution, err := library.Solve(ctx, &program.Model, options)
		if err = failureOf(solution, err); err != nil {
			return failed(err)
		}
		refined := false
		if solution.Values != nil {
			sides := m.sides(solution.Values)
			p.Offer(best, sides)
			refined = m.touch(sides)
		}
		bound := (solution.Bound+program.offset+doubtInObjective)*m.unit + p.Noise
		switch {
		case bound < best.Value || math.IsNaN(bound):
			return failed(errRefuted)
		case bound <= p.Threshold(best):
			return Outcome{Bound: bound, Final: true}
		case solution.Status == highs.Stopped:
			return Outcome{Bound: bound}
		case !refined:
			return Outcome{Bound: bound, Final: true}
		}
	}
}
