package partition

import (
	"context"
	"math"
	"time"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/bound/flow"
	"github.com/modmax/modmax/mip/internal/partition/bound/semidefinite"
)

// A bound's share of the work is this many times the part of the gap that it is likely to close as
// its work doubles, within these limits. Column generation has 12 where a proof is in reach.
const (
	shareOfProspect       = 20
	leastShare, mostShare = 0.02, 4
	// A bound ends when that part is below this.
	leastProspect = 0.002
)

func (v *Prover) shareFor(c course) float64 {
	return min(max(shareOfProspect*c.prospect(v.bound)/(v.bound-v.value), leastShare), mostShare)
}

// hasSettled looks at a task's own bound, which may be above the best.
func (v *Prover) hasSettled(c course) bool {
	own := c[len(c)-1].bound
	return !(c.prospect(own) > leastProspect*(own-v.value))
}

// relaxedTo takes the bound of a relaxation.
func (v *Prover) relaxedTo(bound float64, duals func() []float64, record func() *witness.Bound) {
	if v.centre == nil || bound < sum(v.centre) {
		v.centre = duals()
	}
	v.lowerBound(bound, record)
}

type flowTask struct {
	*Prover
	solver *flow.Solver
	course course
	// warmRounds come before any other task begins. They find the centre for the master.
	warmRounds int
}

// The flows warm up for warmRounds, unless a saved state has a centre, and do not end before leastRounds.
const warmRounds, leastRounds = 20, 48

func newFlowTask(v *Prover) *flowTask {
	return &flowTask{Prover: v, solver: flow.New(v.problem, v.Threads, v.Record), warmRounds: warmRounds}
}

func (t *flowTask) isWarming() bool {
	return len(t.course) == 0 || len(t.course) < t.warmRounds && t.solver.CanRoute()
}

func (t *flowTask) claim() (share float64, outlay int64) {
	if !t.solver.CanRoute() || len(t.course) >= leastRounds && t.hasSettled(t.course) {
		return 0, 0
	}
	return t.shareFor(t.course), 0
}

func (t *flowTask) advance(ctx context.Context) int64 {
	s, before := t.solver, t.solver.Work
	if s.Advance(ctx) {
		t.course.note(s.Work, s.Bound)
		t.relaxedTo(s.Bound, s.Duals, func() *witness.Bound { return &witness.Bound{Rounds: s.Witness()} })
	}
	return s.Work - before
}

type vectorTask struct {
	*Prover
	relaxation *semidefinite.Relaxation
	course     course
	// The next bound is due at this step. The last was at certified, and took so long.
	due, certified int
	certifyTime    time.Duration
	// own is the least bound of this task, and duals are its.
	own   float64
	duals []float64
	// paused is the state that was saved last.
	paused *witness.Relaxation
}

// The first bound comes after firstSteps, and each other after half as many again as before. A
// search tree waits for warmSteps. A step of the task has at least stepWork.
const (
	firstSteps, warmSteps, leastSteps, mostSteps = 80, 270, 1000, 50_000
	stepWork                                     = 20_000_000
)

func nextDue(steps int) int { return steps * 3 / 2 }

func newVectorTask(v *Prover) *vectorTask {
	return &vectorTask{Prover: v, due: firstSteps, own: math.Inf(1)}
}

func (t *vectorTask) isWarming() bool { return t.certified < warmSteps && !t.LacksMemory }

func (t *vectorTask) claim() (share float64, outlay int64) {
	// A resumed relaxation has many steps behind it, but no course yet.
	hasCourse := len(t.course) >= 3
	hasSettled := t.certified >= leastSteps && hasCourse && t.hasSettled(t.course)
	if t.graph.Size() > semidefinite.MaxVertices || t.LacksMemory || t.certified >= mostSteps || hasSettled {
		return 0, 0
	}
	if t.relaxation == nil {
		outlay = firstSteps * semidefinite.StepWork(&t.graph.Problem)
	}
	// Its first bounds say little. It pays where the flows leave a wide gap.
	promise := min(max(shareOfProspect*4*t.Gap(), leastShare), mostShare)
	if !hasCourse {
		return promise, outlay
	}
	return t.shareFor(t.course), outlay
}

func (t *vectorTask) advance(ctx context.Context) int64 {
	if t.relaxation == nil {
		t.relaxation = t.newRelaxation()
	}
	if t.LacksMemory {
		return 0
	}
	r, before := t.relaxation, t.relaxation.Work
	for r.Steps() < t.due && r.Work-before < stepWork && ctx.Err() == nil {
		r.Step()
	}
	if r.Steps() >= t.due || t.isLastChance(ctx) {
		t.certify(ctx)
	}
	return r.Work - before
}

// newRelaxation returns nil if one would not fit in memory.
func (t *vectorTask) newRelaxation() *semidefinite.Relaxation {
	p := &t.graph.Problem
	if memory.Spare(semidefinite.Bytes(p)+semidefinite.BoundBytes(p)) != nil {
		t.LacksMemory = true
		return nil
	}
	return semidefinite.New(p, t.Threads, t.random)
}

// isLastChance says that steps would be lost if the next bound waited until it is due.
func (t *vectorTask) isLastChance(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ok && t.relaxation.Steps() > t.certified*9/8 && time.Until(deadline) < 2*t.certifyTime
}

func (t *vectorTask) certify(ctx context.Context) {
	if memory.Spare(semidefinite.BoundBytes(&t.graph.Problem)) != nil {
		// The other tasks have grown meanwhile.
		t.relaxation, t.LacksMemory = nil, true
		return
	}
	r, began := t.relaxation, time.Now()
	if b := r.Certify(ctx, t.own); b != nil {
		t.own, t.duals = b.Value, b.Duals
		t.relaxedTo(b.Value, func() []float64 { return b.Duals }, func() *witness.Bound { return &witness.Bound{Semidefinite: b.Witness} })
	}
	t.certified, t.due, t.certifyTime = r.Steps(), nextDue(r.Steps()), time.Since(began)
	t.course.note(r.Work, min(t.own, t.value+t.scale.Magnitude()))
}
