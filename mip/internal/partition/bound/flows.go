package bound

import (
	"context"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/bound/flow"
	"github.com/modmax/modmax/mip/internal/partition/task"
)

const (
	// warmRounds come before any other task begins. They give a first bound on a graph of any size,
	// and duals that the master can stay near.
	warmRounds = 20
	// The first rounds are too erratic to say whether the bound has settled.
	leastRounds = 48
)

// Flows is the task of the flow bound. A step is one round of routing.
type Flows struct {
	solver     *flow.Solver
	course     course
	warmRounds int
}

// NewFlows takes time and memory linear in the problem.
func NewFlows(setting *task.Setting) *Flows {
	return &Flows{solver: flow.New(setting.Problem, setting.Threads, setting.Record), warmRounds: warmRounds}
}

// SkipWarming is for a proof that has a bound and duals from an earlier run.
func (t *Flows) SkipWarming() { t.warmRounds = 1 }

// IsWarming says that the other tasks must still wait.
func (t *Flows) IsWarming() bool {
	return len(t.course) == 0 || len(t.course) < t.warmRounds && t.solver.CanRoute()
}

// Phase implements task.Task.
func (t *Flows) Phase() string { return "flow bound" }

// Claim implements task.Task. It must not be called while the task is warming.
func (t *Flows) Claim(now task.Standing) task.Claim {
	if !t.solver.CanRoute() || len(t.course) >= leastRounds && t.course.hasSettled(now) {
		return task.Claim{}
	}
	return task.Claim{Share: t.course.share(now)}
}

// Step implements task.Task.
func (t *Flows) Step(ctx context.Context, now task.Standing) task.Result {
	result, before := task.Nothing(), t.solver.Work
	isFinished := t.solver.Advance(ctx)
	result.Work = t.solver.Work - before
	if !isFinished {
		return result
	}
	t.course = append(t.course, point{t.solver.Work, t.solver.Bound})
	result.Bound, result.Duals = t.solver.Bound, t.solver.Duals()
	if now.Record {
		result.Witness = &witness.Bound{Rounds: t.solver.Witness()}
	}
	return result
}
