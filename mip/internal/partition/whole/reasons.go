package whole

import (
	"context"
	"fmt"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/colgen"
)

var obstacleReasons = map[colgen.Obstacle]string{
	colgen.TooLarge:    fmt.Sprintf("a component has more than %d vertices after contraction, and too great a treewidth", colgen.MaxSearched),
	colgen.TooManySets: "a component has too many sets to list",
	colgen.Precision:   "a component needs more precision than the solver has",
	colgen.Breakdown:   "a solver failed",
}

// reasons says why components are not proved. work is ctx, but also ends at the wanted gap.
func (w *whole) reasons(ctx, work context.Context) (reasons []string) {
	for _, c := range w.components {
		if !c.proved {
			reasons = appendOnce(reasons, c.reason(ctx, work))
		}
		if !c.proved && c.prover != nil && c.prover.LacksMemory {
			reasons = appendOnce(reasons, "the semidefinite bound needs more memory than this process can use")
		}
	}
	// Even where no proof was in reach, the bound could have become better.
	if len(reasons) > 0 && work.Err() != nil {
		reasons = appendOnce(reasons, stopReason(ctx))
	}
	return reasons
}

func (c *component) reason(ctx, work context.Context) string {
	switch {
	case c.kept.rejection != nil:
		return witness.ErrRejected.Error()
	case c.wasTooLate():
		return "the time limit is too short for a component of this size"
	case c.prover != nil && c.prover.Obstacle != colgen.None:
		return obstacleReasons[c.prover.Obstacle]
	case work.Err() != nil:
		return stopReason(ctx)
	}
	return obstacleReasons[colgen.Precision]
}

func stopReason(ctx context.Context) string {
	if ctx.Err() == nil {
		return "the gap was reached"
	}
	return memory.StopReason(ctx)
}

// failures lists those of the solvers and the rejected witnesses, each once.
func (w *whole) failures() (failures []string) {
	var all []error
	for _, c := range w.components {
		if c.prover != nil {
			all = append(all, c.prover.Failures...)
		}
		if c.kept.rejection != nil {
			all = append(all, c.kept.rejection)
		}
	}
	for _, err := range all {
		failures = appendOnce(failures, err.Error())
	}
	return failures
}

func appendOnce(list []string, entry string) []string {
	if slices.Contains(list, entry) {
		return list
	}
	return append(list, entry)
}
