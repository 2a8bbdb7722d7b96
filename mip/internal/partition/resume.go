package partition

import (
	"reflect"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/bound/semidefinite"
	"github.com/modmax/modmax/mip/internal/partition/colgen/elimination"
	"github.com/modmax/modmax/mip/internal/partition/colgen/pricing"
	"github.com/modmax/modmax/mip/internal/partition/colgen/symmetry"
)

// This file saves the state of a proof and takes it up again. Nothing in a state is believed. Columns are
// valued anew, multipliers only guide the search for a bound, and a pricing tree counts only once the
// checker has accepted all of it.

// Pause returns where the proof stands, without the reduction. It is nil if there is nothing to
// save. It may be called between steps, and by Options.Progressed.
func (v *Prover) Pause() *witness.Unfinished {
	if v.search == nil {
		return nil
	}
	state := new(witness.Unfinished)
	// The record of a tree of flows alone grows by many megabytes a second, and the tree is soon given up
	// unless it ends. So only its work is saved, which shortens its chance.
	if a := v.search.attempt; a != nil && v.search.usesVectors && !a.hopeless {
		state = a.tree.Pause()
	}
	if state == nil {
		// The tree has outgrown its record, so the last state that was saved is the best there is.
		return nil
	}
	state.Generation = v.search.pause()
	state.Relaxation = v.vectors.pause()
	if state.Generation == nil && state.Relaxation == nil {
		return nil
	}
	return state
}

func (t *exactTask) pause() *witness.Generation {
	if t.columns == nil {
		return nil
	}
	state := &witness.Generation{
		Pricing: witness.ByFlows, Centre: t.columns.ownCentre,
		Classes: len(t.columns.classes.Members), Columns: t.columns.pack(),
	}
	switch {
	case t.pricer != nil:
		state.Pricing, state.Order = witness.ByElimination, t.order.Vertices
	case t.usesVectors:
		state.Pricing = witness.ByVectors
	}
	state.TreeWork = t.treeWork()
	return state
}

// pack adds only the sets that are new since its last call.
func (c *columns) pack() witness.Integers {
	for _, s := range c.sets[c.packedSets:] {
		c.packed = c.packed.AppendSet(s.Members)
	}
	c.packedSets = len(c.sets)
	return c.packed
}

func (t *vectorTask) pause() *witness.Relaxation {
	if t.relaxation != nil && (t.paused == nil || t.paused.Steps != t.relaxation.Steps()) {
		t.paused = t.relaxation.Pause()
	}
	return t.paused
}

// resume gives new tasks the state of an earlier run. They pass over any part that does not fit.
func (v *Prover) resume(saved *witness.Unfinished) {
	v.vectors.resume(saved.Relaxation)
	generation := saved.Generation
	if generation == nil {
		// A state that has only a tree is from pricing by vectors.
		generation = &witness.Generation{Pricing: witness.ByVectors, Centre: saved.Duals, Classes: v.graph.Size()}
	}
	if v.search.resume(generation) {
		v.search.resumeTree(saved)
		v.flows.warmRounds = 1
	}
}

func (t *vectorTask) resume(saved *witness.Relaxation) {
	if saved == nil || t.graph.Size() > semidefinite.MaxVertices {
		return
	}
	relaxation := t.newRelaxation()
	if relaxation == nil || !relaxation.Resume(saved) {
		return
	}
	t.relaxation, t.paused = relaxation, saved
	// Its last bound was at the last step that was due.
	for t.due <= saved.Steps {
		t.certified, t.due = t.due, nextDue(t.due)
	}
}

// resume reports whether column generation goes on from the state.
func (t *exactTask) resume(saved *witness.Generation) bool {
	sets, areSets := saved.Columns.Sets(t.graph.Size())
	if !areSets || len(saved.Centre) != t.graph.Size() || t.Obstacle != None {
		return false
	}
	switch {
	case saved.Pricing == witness.ByElimination && t.mayEliminate():
		t.order = elimination.Measure(&t.graph.Problem, saved.Order, maxStates)
		if t.order.Vertices == nil {
			return false
		}
		t.pricer = elimination.NewPricer(&t.graph.Problem, t.order.Vertices, t.Threads)
	case saved.Pricing == witness.ByElimination || t.graph.Size() > MaxSearched:
		return false
	default:
		t.usesVectors = saved.Pricing == witness.ByVectors
	}
	t.twins = symmetry.Twins(&t.graph.Problem)
	t.centre = saved.Centre
	// More work than this changes no budget.
	t.earlierWork = min(max(saved.TreeWork, 0), 1000*longWork)
	t.columns = newColumns(t.Prover, t.twins, saved.Classes < len(t.twins.Members))
	for _, members := range sets {
		t.columns.keep(t.graph.NewSet(members))
	}
	return true
}

// resumeTree takes up the attempt of an earlier run, if that would prove the present partition.
func (t *exactTask) resumeTree(saved *witness.Unfinished) {
	twins := t.twins.Shared()
	if !t.usesVectors || len(saved.Twins)+len(twins) > 0 && !reflect.DeepEqual(saved.Twins, twins) {
		return
	}
	tree := pricing.Resume(t.graph, saved)
	target := max(t.goal(), safeSum(saved.Duals)-saved.Depth)
	if tree == nil || !t.proves(target+t.slack/12) {
		return
	}
	tree.Work, t.earlierWork = t.earlierWork, 0
	tree.UseVectors(nil)
	t.columns.duals, t.hasDuals = saved.Duals, true
	t.beginAttempt(&attempt{
		task: t, duals: saved.Duals, target: target, tree: tree,
		isResumed: true, work: tree.Work, coverBudget: firstCover,
	})
}
