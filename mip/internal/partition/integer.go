package partition

import (
	"context"

	"github.com/modmax/modmax/mip/internal/milp"
)

const (
	// maxInteger is the most vertices, and maxIntegerRows the most vertices × arcs, for HiGHS.
	maxInteger, maxIntegerRows = 200, 300_000
	// firstInteger is the work of its first run, about two seconds. Each other has four times the last.
	firstInteger = 2_000_000_000
	// A check for an interrupt comes after about so much work for each row.
	workEachRow = 200
)

// integerTask gives a small problem with loads to HiGHS. The relaxations know nothing of loads, and
// pricing only their sum.
type integerTask struct {
	*Prover
	model  *milp.Partitioning
	budget int64
	isDone bool
}

func newIntegerTask(v *Prover) *integerTask {
	p := v.problem
	suits := v.Integer != nil && p.Load != nil && p.Size() <= maxInteger && p.Size()*len(p.Target) <= maxIntegerRows
	return &integerTask{Prover: v, budget: firstInteger, isDone: !suits}
}

// claim lets the built-in proof go first, unless HiGHS has been asked for.
func (t *integerTask) claim() (share float64, outlay int64) {
	switch {
	case t.isDone:
		return 0, 0
	case t.Library != nil:
		return 48, 0
	}
	return 12, t.budget
}

func (t *integerTask) advance(ctx context.Context) (work int64) {
	if t.model == nil {
		t.model = milp.NewPartitioning(t.problem, t.slack)
	}
	t.model.Offer(t.Partition())
	outcome := t.model.Solve(ctx, t.Integer, t.budget/int64(workEachRow*(t.model.Rows+100)))
	t.offer(t.setsOf(t.model.Best.Communities()))
	t.lowerBound(outcome.Bound, nil)
	t.Failures, t.isDone = append(t.Failures, outcome.Failures...), outcome.Final
	work, t.budget = t.budget, 4*t.budget
	return work
}
