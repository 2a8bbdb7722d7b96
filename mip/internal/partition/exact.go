package partition

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/bound/semidefinite"
	"github.com/modmax/modmax/mip/internal/partition/colgen/elimination"
	"github.com/modmax/modmax/mip/internal/partition/colgen/symmetry"
	"github.com/modmax/modmax/mip/internal/partition/setbound"
)

const (
	// MaxSearched is the most vertices for pricing by a search tree, whose witness has dense matrices.
	MaxSearched = witness.MaxGroups
	// maxEliminated is the most for pricing by elimination. The master is the limit there.
	maxEliminated = 50_000
	// maxStates holds the tables of an elimination to about a gigabyte. Up to quickStates for each
	// vertex it is quicker than a search tree is at best.
	maxStates, quickStates = 4e6, 500
	// orderTries is the most that are made for a good order.
	orderTries = 200
	// maxGuided is the most vertices for which a search tree waits for the semidefinite bound.
	maxGuided = 2000
	// These are about a twentieth of a second, two seconds and twenty.
	leastChance, patientWork, longWork = 5e7, 2e9, 2e10
)

// exactTask is column generation. It alternates between duals that the known sets allow, and an
// attempt to prove that all sets do.
type exactTask struct {
	*Prover
	twins symmetry.Classes
	order elimination.Order
	// pricer is nil where sets are priced by a search tree.
	pricer *elimination.Pricer

	// usesVectors says that a search tree bounded by flows alone has had its chance. guide may be nil.
	usesVectors bool
	guide       *setbound.Guide

	columns *columns
	// hasDuals says that the columns are as complete as the heuristic can make them.
	hasDuals bool
	// attempt is for the proof, and interim for an easier, weaker bound.
	attempt, interim *attempt
	// interimIsOver says that those have become too large to record.
	interimIsOver         bool
	mainWork, interimWork int64
	// pricingWork is what the last attempt spent before it was refuted.
	pricingWork int64
	// earlierWork is what earlier runs spent on a tree that they did not save.
	earlierWork int64
}

func newExactTask(v *Prover) *exactTask {
	if v.graph.Size() > maxEliminated {
		v.Obstacle = TooLarge
	}
	return &exactTask{Prover: v}
}

// wantsVectors says that the duals and multipliers of the semidefinite bound are worth waiting for.
func (t *exactTask) wantsVectors() bool {
	return t.Obstacle == None && t.usesVectors && t.graph.Size() <= maxGuided
}

// claim has less for a large problem with a wide gap, whose proof is out of reach.
func (t *exactTask) claim() (share float64, outlay int64) {
	switch {
	case t.Obstacle != None:
		return 0, 0
	case t.twins.Of == nil:
		return 1, -t.spent[2]
	case t.pricer == nil && (t.graph.Size() > maxGuided || t.Gap()*float64(t.graph.Size()) > 30):
		return 0.25, 0
	}
	return 12, -t.flowsChance()
}

// flowsChance is the work that an attempt gets before vectors join in. It is what waiting for those
// would cost.
func (t *exactTask) flowsChance() int64 {
	if !t.graph.SuitsFlows() {
		return 0
	}
	return min(warmSteps*semidefinite.StepWork(&t.graph.Problem)+leastChance, longWork)
}

func (t *exactTask) flowsHaveFailed() bool {
	if t.flowsChance() == 0 {
		return true
	}
	return t.attempt != nil && !t.attempt.isPriced && t.treeWork() > t.flowsChance()
}

// treeWork is that of the present attempt, in all runs.
func (t *exactTask) treeWork() int64 {
	if t.attempt == nil {
		return t.earlierWork
	}
	return t.earlierWork + t.attempt.work
}

func (t *exactTask) advance(ctx context.Context) int64 {
	switch {
	case t.twins.Of == nil:
		return t.choosePricing(ctx)
	case t.pricer == nil && !t.usesVectors && t.flowsHaveFailed():
		t.usesVectors, t.attempt, t.earlierWork = true, nil, 0
		return 0
	case t.usesVectors && t.guide == nil && t.vectors.relaxation != nil && t.graph.Size() <= maxGuided:
		t.takeGuide()
		return 0
	case t.columns == nil:
		t.columns = newColumns(t.Prover, t.twins, true)
		return 0
	case !t.hasDuals:
		var work int64
		t.hasDuals, work = t.columns.generate(ctx, t.heuristicPays())
		return work
	case t.attempt == nil && t.pricer == nil && memory.Require(ctx, int64(t.graph.Size())*int64(t.graph.Size())) != nil:
		// A tree begins with a node of a byte a vertex for each vertex.
		return 0
	case t.attempt == nil:
		t.beginAttempt(t.newAttempt(t.goal()))
	}
	if !t.wantsInterim() {
		work := t.pursue(ctx, t.attempt)
		t.mainWork += work
		return work
	}
	if t.interim == nil {
		t.interim = t.newAttempt((t.goal() + t.bound) / 2)
	}
	work := t.pursue(ctx, t.interim)
	t.interimWork += work
	return work
}

// beginAttempt makes one the attempt at the proof. Only the tree of that is sent to workers, and saved.
func (t *exactTask) beginAttempt(a *attempt) {
	t.attempt = a
	if a.tree == nil || !t.Record {
		return
	}
	a.tree.Remote = t.Remote
	if t.Progressed != nil {
		a.tree.Progressed = func() {
			t.Changes++
			t.Progressed()
		}
	}
}

// takeGuide begins the master anew at the semidefinite duals, under which the guide is nearly a proof. A
// resumed attempt has such duals already.
func (t *exactTask) takeGuide() {
	t.guide = t.vectors.relaxation.Guide()
	if t.attempt != nil {
		t.attempt.tree.UseVectors(t.guide)
		return
	}
	if t.vectors.duals != nil {
		t.centre = t.vectors.duals
	}
	if t.columns != nil {
		t.startOver(t.columns.isCoarse)
	}
}

// startOver keeps the sets that are known.
func (t *exactTask) startOver(mayBeCoarse bool) {
	known := t.columns.sets
	t.columns, t.hasDuals, t.attempt = newColumns(t.Prover, t.twins, mayBeCoarse), false, nil
	for _, s := range known {
		t.columns.keep(s)
	}
}

// choosePricing takes elimination wherever its tables fit.
func (t *exactTask) choosePricing(ctx context.Context) (work int64) {
	n := t.graph.Size()
	t.twins, t.order = symmetry.Twins(&t.graph.Problem), elimination.Order{States: math.Inf(1)}
	most, tries := maxStates, orderTries
	if n <= 600 {
		// A search tree is then seldom slow.
		most, tries = min(most, quickStates*float64(n)), 3+n/20
	}
	for try := 0; t.mayEliminate() && try < tries && ctx.Err() == nil; try++ {
		order := elimination.FindOrder(ctx, &t.graph.Problem, min(t.order.States, 8*most), 0.3*float64(try%3), t.random)
		if work += order.Work; order.States < t.order.States {
			t.order = order
		}
		// A state takes some microseconds in each of some dozen passes.
		if float64(work) > 1000*t.order.States || math.IsInf(t.order.States, 1) {
			break
		}
	}
	if t.order.States <= most {
		t.pricer = elimination.NewPricer(&t.graph.Problem, t.order.Vertices, t.Threads)
	} else {
		t.priceByTree()
	}
	return work
}

func (t *exactTask) mayEliminate() bool { return t.scale.ConvexNull && t.graph.Load == nil }

func (t *exactTask) priceByTree() {
	if t.pricer = nil; t.graph.Size() > MaxSearched {
		t.Obstacle = TooLarge
	}
}

// heuristicPays says that a round of tabu search is cheaper than the exact pricing that it may save.
func (t *exactTask) heuristicPays() bool {
	return t.pricer == nil || t.pricingWork > t.columns.roundWork
}

// wantsInterim gives an eighth of a long proof's work to bounds on the way.
func (t *exactTask) wantsInterim() bool {
	// Bounds on the way are not checked, and so cannot be left to workers, who would wait for them.
	if t.Remote != nil && !t.attempt.hopeless || t.Proved() || t.interimIsOver || t.columns.isCoarse || t.pricer != nil && !t.attempt.isPriced {
		return false
	}
	return t.attempt.hopeless || t.interimWork < (t.mainWork-longWork)/7
}

// distrustWorkers leaves all further work here.
func (t *exactTask) distrustWorkers(failures ...error) {
	t.Failures, t.Remote = append(t.Failures, failures...), nil
}

// pursue advances an attempt, and drops what its outcome has made useless.
func (t *exactTask) pursue(ctx context.Context, a *attempt) int64 {
	before := t.value
	work := a.advance(ctx)
	// A worker's violator may be none.
	isFromWorkers := a.tree != nil && a.tree.HasRemoteSteps
	switch {
	case a.isVoid:
		// The duals of a resumed attempt were the word of a file too.
		t.attempt, t.hasDuals = nil, !a.isResumed
	case isFromWorkers && len(a.violators) > 0 && !slices.ContainsFunc(a.violators, a.isNearlyViolating):
		t.distrustWorkers(errors.New("a worker's set does not refute the duals"))
		t.attempt = nil
	case t.pricer != nil && t.pricer.Overflows():
		t.attempt, t.interim = nil, nil
		t.priceByTree()
	case len(a.violators) > 0:
		t.pricingWork = a.work
		if !t.columns.add(a.violators, a.work, t.pricer == nil) && !a.isResumed {
			// The master has met these sets, so only the margins make them violators.
			t.Obstacle = Precision
		}
		t.hasDuals, t.attempt, t.interim = false, nil, nil
	case t.columns.isCoarse && (a.hopeless || a.work > patientWork):
		t.startOver(false)
	case a.hopeless && (a == t.interim || t.interimIsOver || t.Proved()):
		t.Obstacle = TooManySets
	case a == t.interim && (a.finished || a.hasLostRecord()):
		t.interim, t.interimIsOver = nil, !a.finished
	case a.finished && !t.done():
		// That is so too if it is proved, but has become too large to record.
		t.Obstacle = Precision
	}
	if t.value > before && t.attempt != nil && !t.attempt.isPriced {
		// A better partition leaves less depth to list.
		t.attempt = nil
	}
	return work
}
