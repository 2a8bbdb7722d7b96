package postprocess

import (
	"context"
	"slices"
	"time"

	"github.com/modmax/modmax/internal/solvelog"
)

// singlePass is Algorithm 1 of the paper, with two corrections: a pair is kept
// unless its new division is better, and a merge is taken only if no division
// beats it.
func (r *refiner) singlePass(ctx context.Context) error {
	tasks, _, err := r.listTasks(ctx, false)
	if err != nil {
		return err
	}
	solvelog.Phase(ctx, "pass of splits")
	splits := slices.DeleteFunc(tasks, func(t task) bool { return !t.isSplit() })
	if err := r.solveToEnd(ctx, splits); err != nil {
		return err
	}
	r.takeGains(splits)
	if err := r.endPhase("split"); err != nil {
		return err
	}

	if tasks, _, err = r.listTasks(ctx, false); err != nil {
		return err
	}
	r.publish()
	solvelog.Phase(ctx, "pass of pairs")
	pairs := slices.DeleteFunc(tasks, task.isSplit)
	if err := r.inWaves(ctx, pairs, func(wave []task) error { return r.solveToEnd(ctx, wave) }); err != nil {
		return err
	}
	r.result.CutShort = r.result.CutShort || ctx.Err() != nil
	return r.endPhase("merge-split")
}

// solveToEnd uses at most half of the time left, so that a hard subproblem cannot
// starve the later ones.
func (r *refiner) solveToEnd(ctx context.Context, tasks []task) error {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	for batch := mostUrgent(tasks); len(batch) > 0; batch = mostUrgent(tasks) {
		if err := r.advance(ctx, batch, batch[0].Rounds()+1); err != nil {
			return err
		}
		if ctx.Err() != nil {
			break
		}
	}
	return nil
}

func (r *refiner) endPhase(name string) error {
	q, err := r.form.Value(r.partition())
	r.result.Phases = append(r.result.Phases, Phase{name, q})
	return err
}
