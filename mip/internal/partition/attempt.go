package partition

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/colgen/pricing"
	"github.com/modmax/modmax/mip/internal/problem"
)

const (
	// maxListed holds the listed sets to a few hundred megabytes. Duals that many vertices share
	// get only listedEach for each vertex.
	maxListed, listedEach = 500_000, 50
	// firstCover is the budget of the first search among the listed sets. Each other has four times
	// that of the last.
	firstCover = 100_000_000
	// maxBoundNumbers keeps the witness of a bound to 43 MB.
	maxBoundNumbers = 4_000_000
)

// attempt proves that no partition is worth more than a target, or finds the best that is.
type attempt struct {
	task   *exactTask
	duals  []float64
	target float64
	// tree is nil where sets are priced by elimination.
	tree *pricing.Proof

	// violators refute the duals. Once there can be none, listed has the sets within the depth.
	violators, listed []pricing.Set
	record            *witness.Pricing
	// hopeless says that there are too many sets to list.
	isPriced, finished, hopeless bool
	// isResumed says that its duals and a part of its tree come from a saved state. isVoid says that the
	// checker has not borne out the word of that, or of workers.
	isResumed, isVoid bool
	work, coverBudget int64
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// safeSum is at least the exact sum.
func safeSum(values []float64) float64 {
	magnitude := 0.0
	for _, value := range values {
		magnitude += math.Abs(value)
	}
	return sum(values) + float64(len(values)+2)*problem.Epsilon*magnitude
}

// newAttempt raises the duals until their sum is just below the target. If it is
// above already, it raises them a little all the same: a bound cannot show that a
// reduced cost is exactly 0.
func (t *exactTask) newAttempt(target float64) *attempt {
	g, base := t.graph, t.columns.duals
	shift := max(target-sum(base)-t.slack/8, t.slack/4)
	a := &attempt{task: t, duals: make([]float64, g.Size()), target: target, coverBudget: firstCover}
	even := t.slack / float64(8*g.Size())
	for v := range a.duals {
		// Twins may differ in their loops, but must have the same dual.
		first := t.twins.Members[t.twins.Of[v]][0]
		a.duals[v] = base[first] + even + (shift-t.slack/8)*g.Degree[first]/g.DegreeSum
	}
	if t.pricer == nil {
		a.tree = pricing.NewProof(g, a.duals, a.depth(), t.twins.Shared())
		if t.Record {
			a.tree.Record()
		}
		if t.usesVectors {
			a.tree.UseVectors(t.guide)
		}
	}
	return a
}

func (a *attempt) depth() float64 { return max(0, safeSum(a.duals)-a.target) }

// isNearlyViolating allows for the margin of a leaf.
func (a *attempt) isNearlyViolating(s pricing.Set) bool {
	return s.ReducedCost(a.duals) > -a.task.slack
}

func (a *attempt) mostListed() int {
	if a.task.columns.isCoarse {
		return min(listedEach*len(a.duals), maxListed)
	}
	return maxListed
}

// hasLostRecord says that its bound would be of no use.
func (a *attempt) hasLostRecord() bool {
	return a.task.Record && a.isTooLargeToSave()
}

// isTooLargeToSave counts a listed member as half a number.
func (a *attempt) isTooLargeToSave() bool {
	members := 0
	for _, s := range a.listed {
		members += len(s.Members)
	}
	return members > 2*maxBoundNumbers || a.tree != nil && members/2+a.tree.Recorded() > maxBoundNumbers
}

// advance returns the work that it did.
func (a *attempt) advance(ctx context.Context) int64 {
	before := a.work
	switch {
	case a.isPriced:
		a.cover(ctx)
	case a.tree != nil:
		a.search(ctx)
	default:
		a.eliminate(ctx)
	}
	return a.work - before
}

func (a *attempt) search(ctx context.Context) {
	a.tree.Advance(ctx, a.task.Threads)
	// A tree of flows is itself the best heuristic for what tabu search misses, so it goes on for a while.
	for until := 2 * a.tree.Work; len(a.tree.Violators) > 0 && !a.task.usesVectors && a.tree.Work < until && a.tree.HasOpenNodes() && ctx.Err() == nil; {
		a.tree.Advance(ctx, a.task.Threads)
	}
	if a.tree.Failures != nil && a.task.Remote != nil {
		a.task.distrustWorkers(a.tree.Failures...)
	}
	a.work, a.violators, a.listed = a.tree.Work, a.tree.Violators, a.tree.Listed
	a.hopeless = len(a.listed) > a.mostListed()
	if a.isPriced = a.tree.Complete() && !a.hopeless; a.isPriced {
		a.record = a.tree.Witness()
	}
}

// eliminate gives a bound even if it refutes the duals, since it raises them as they need.
func (a *attempt) eliminate(ctx context.Context) {
	t, before := a.task, a.task.pricer.Work
	defer func() { a.work += t.pricer.Work - before }()
	raised, found := t.pricer.Price(ctx, a.duals, -t.columns.nearly(), a.depth())
	if raised == nil {
		return
	}
	bound := safeSum(raised) + t.slack/16
	record := &witness.Pricing{Duals: raised, Order: t.order.Vertices}
	t.lowerBound(bound, func() *witness.Bound { return &witness.Bound{Pricing: record} })
	if t.proves(bound) {
		t.Proof, a.finished = record, true
		return
	}
	if !slices.Equal(raised, a.duals) {
		a.violators = t.setsOf(found)
		return
	}
	a.record = &witness.Pricing{Duals: a.duals, Order: t.order.Vertices, Twins: t.twins.Shared()}
	found, complete := t.pricer.List(ctx, a.depth(), a.record.Twins, a.mostListed())
	a.listed, a.isPriced, a.hopeless = t.setsOf(found), true, !complete
}

func (v *Prover) setsOf(lists [][]int32) []pricing.Set {
	sets := make([]pricing.Set, len(lists))
	for i, members := range lists {
		sets[i] = v.graph.NewSet(members)
	}
	return sets
}

// cover searches the listed sets for a partition above the target. A search that has found one is
// made again for its witness.
func (a *attempt) cover(ctx context.Context) {
	t := a.task
	a.target = max(a.target, t.goal())
	search := newCoverSearch(t.Prover, t.twins, a.duals, a.target)
	better, tree := search.run(ctx, a.listed, a.coverBudget, t.Record)
	a.work += search.work
	t.offer(better)
	switch {
	case search.stopped():
		a.coverBudget *= 4
	case better == nil || t.goal() <= a.target:
		a.conclude(ctx, max(a.target, search.bestValue), tree)
	}
}

func (a *attempt) conclude(ctx context.Context, bound float64, tree *witness.Cover) {
	t := a.task
	// The first part bounds the error of the reduced costs in a partition. The second is for a checker.
	bound += 4*float64(len(a.duals)+8)*problem.Epsilon*t.scale.Magnitude() + t.slack/16
	hasWitness := a.record != nil && tree != nil
	if hasWitness {
		a.record.Depth, a.record.Cover, a.record.Sets = a.depth(), *tree, nil
		for _, s := range a.listed {
			a.record.Sets = append(a.record.Sets, s.Members)
		}
	}
	if a.tree != nil && a.tree.IsUnchecked() && !a.passesCheck(ctx, hasWitness && t.proves(bound)) {
		return
	}
	a.finished = true
	if hasWitness && t.proves(bound) {
		t.Proof = a.record
	}
	t.lowerBound(bound, func() *witness.Bound {
		if !hasWitness || a.isTooLargeToSave() {
			return nil
		}
		return &witness.Bound{Pricing: a.record}
	})
}

// passesCheck has the checker judge a tree with steps from a file or a worker. Nothing of the tree counts
// otherwise, not even as a bound. If the check is cut short, the attempt stays, so that it is saved.
func (a *attempt) passesCheck(ctx context.Context, isProof bool) bool {
	t, source := a.task, "workers"
	if a.isResumed {
		source = "a saved state"
	}
	err := fmt.Errorf("the steps from %s do not add up to a proof", source)
	if isProof {
		err = t.Check(a.record, source)
	}
	if err == nil || ctx.Err() != nil {
		return err == nil
	}
	a.isVoid = true
	if a.tree.HasRemoteSteps {
		t.distrustWorkers()
	}
	t.Failures = append(t.Failures, err)
	return false
}
