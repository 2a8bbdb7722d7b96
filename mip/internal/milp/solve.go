// Package milp solves a bipartition problem with HiGHS.
package milp

import (
	"context"
	"fmt"
	"math"
	"os"
	"strings"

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

func settings() map[string]string {
	s := map[string]string{
		"mip_abs_gap":               fmt.Sprint(gapInObjective),
		"mip_feasibility_tolerance": "1e-9",
		"small_matrix_value":        "1e-12",
	}
	for _, kv := range strings.Fields(os.Getenv("HOPT")) {
		k, v, _ := strings.Cut(kv, "=")
		s[k] = v
	}
	return s
}

// Solve improves best and returns an upper bound on the problem's value, or
// +Inf. Each run of HiGHS may check for an interrupt checkLimit times. final
// says that a higher limit would not help. A failure of HiGHS gives no bound.
func Solve(ctx context.Context, library *highs.Library, p *cut.Problem, best *cut.Incumbent, checkLimit int64) (bound float64, final bool) {
	m := newModel(p)
	m.touch(m.sideDegree(best.Sides))
	bound = math.Inf(1)
	for {
		options := highs.Options{Start: m.columns(best.Sides), CheckLimit: checkLimit, Settings: settings()}
		solution, err := library.Solve(ctx, &m.Model, options)
		if err != nil || solution.Status == highs.Infeasible {
			if os.Getenv("HDBG") != "" {
				fmt.Println("err", err, solution.Status)
			}
			return math.Inf(1), true
		}
		refined := false
		if solution.Values != nil {
			sides := m.sides(solution.Values)
			p.Offer(best, sides)
			refined = m.touch(m.sideDegree(sides))
		}
		bound = min(bound, (solution.Bound+doubtInObjective)*m.unit+m.dropped+p.Noise)
		switch {
		case bound < best.Value:
			if os.Getenv("HDBG") != "" {
				fmt.Println("below", (best.Value-bound)/p.Slack)
			}
			// A bound below a known solution shows that HiGHS lost its way.
			return math.Inf(1), true
		case bound <= p.Threshold(best):
			return bound, true
		case solution.Status == highs.Stopped:
			return bound, false
		case !refined:
			if os.Getenv("HDBG") != "" {
				fmt.Println("stuck", (bound-best.Value)/p.Slack)
			}
			return bound, true
		}
	}
}
