// Package milp solves a bipartition problem with HiGHS.
package milp

import (
	"context"
	"fmt"
	"math"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/cut"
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

// Solve improves best and returns an upper bound on the problem's value, or
// +Inf. Each run of HiGHS may check for an interrupt checkLimit times. final
// says that a higher limit would not help. A failure of HiGHS gives no bound.
//
// HiGHS can be wrong: with presolve and a tolerance of 1e-9, version 1.15.1 called
// a worse solution optimal on one small problem in 12,000. So a bound counts only
// as far as two runs with different settings agree on it.
func Solve(ctx context.Context, library *highs.Library, p *cut.Problem, best *cut.Incumbent, checkLimit int64) (bound float64, final bool) {
	m := newModel(p)
	m.touch(m.sideDegree(best.Sides))
	bound, final = m.solve(ctx, library, best, highs.Options{CheckLimit: checkLimit, Settings: settings(false)})
	if bound > p.Threshold(best) {
		return math.Inf(1), final
	}
	confirmed, final := m.solve(ctx, library, best, highs.Options{CheckLimit: 4 * checkLimit, Settings: settings(true)})
	if bound < best.Value {
		// The second run has refuted the first.
		return Solve(ctx, library, p, best, checkLimit)
	}
	return max(bound, confirmed), final
}

// solve adds lines until the model is exact at its solution.
func (m *model) solve(ctx context.Context, library *highs.Library, best *cut.Incumbent, options highs.Options) (bound float64, final bool) {
	for p := m.p; ; {
		options.Start = m.columns(best.Sides)
		solution, err := library.Solve(ctx, &m.Model, options)
		if err != nil || solution.Status == highs.Infeasible {
			return math.Inf(1), true
		}
		refined := false
		if solution.Values != nil {
			sides := m.sides(solution.Values)
			p.Offer(best, sides)
			refined = m.touch(m.sideDegree(sides))
		}
		bound = (solution.Bound+doubtInObjective)*m.unit + p.Noise
		switch {
		case bound < best.Value:
			// A bound below a known solution shows that HiGHS lost its way.
			return math.Inf(1), true
		case bound <= p.Threshold(best):
			return bound, true
		case solution.Status == highs.Stopped:
			return bound, false
		case !refined:
			return bound, true
		}
	}
}
