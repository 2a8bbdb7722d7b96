package postprocess

import (
	"cmp"
	"context"
	"slices"

	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/mip"
)

// key identifies a subproblem by the ids of its communities, the greater first.
// A lone community is paired with 0.
type key [2]int

// task is an unproved subproblem of the current partition.
type task struct {
	// first and second are slots; second is noSlot for a split.
	first, second int
	key           key
	vertices      int
	*mip.Subproblem
}

const noSlot = -1

func (t task) isSplit() bool { return t.second == noSlot }

// isProved also returns the tolerance of the proof.
func (r *refiner) isProved(first, second int) (tolerance float64, proved bool) {
	if second == noSlot && len(r.slots[first].members) == 1 {
		return 0, true
	}
	tolerance, proved = r.proved[r.keyOf(first, second)]
	return tolerance, proved
}

func (r *refiner) newTask(first, second int) task {
	a, b := r.at(first).members, r.at(second).members
	t := task{first: first, second: second, key: r.keyOf(first, second), vertices: len(a) + len(b)}
	if t.Subproblem = r.begun[t.key]; t.Subproblem == nil {
		options := mip.Options{Form: r.options.Form, Recorder: r.options.Recorder, Solver: r.options.Solver, Seed: r.options.Seed}
		t.Subproblem = mip.NewSubproblem(r.form.Graph(), a, b, options)
	}
	return t
}

// listTasks returns the unproved subproblems, and forgets the work on those that
// no longer exist. Pairs without an edge are left out if they are many, unless all are wanted,
// and then come maxDistant at a time. more says that some are left out.
func (r *refiner) listTasks(wantAll bool) (tasks []task, more bool, err error) {
	o, err := r.newOutline()
	if err != nil {
		return nil, false, err
	}
	// The splits answer for the pairs that no task is made for.
	proved := pairsAmong(len(o.paired)) - pairsAmong(len(o.attracted))
	add := func(first, second int) (needsWork bool) {
		if _, isProved := r.isProved(first, second); isProved {
			proved++
			return false
		}
		tasks = append(tasks, r.newTask(first, second))
		return !tasks[len(tasks)-1].Exhausted()
	}
	for first, second := range o.near() {
		add(first, second)
	}
	room := maxDistant
	if !wantAll && pairsAmong(len(o.attracted)) > manyTasks {
		room = 0
	}
	for first, second := range o.distant() {
		if room == 0 {
			more = true
			break
		}
		if add(first, second) {
			room--
		}
	}
	clear(r.begun)
	for _, t := range tasks {
		r.record(t.key, t.Subproblem)
	}
	total := o.count()
	r.report(func(p *Progress) { p.Total, p.Proved = total, min(proved, total-len(tasks)) })
	return tasks, more, nil
}

// record files a subproblem as proved or as begun.
func (r *refiner) record(k key, s *mip.Subproblem) {
	if s.Solved() && s.Gain() == 0 {
		r.proved[k] = s.Tolerance()
		delete(r.begun, k)
	} else {
		r.begun[k] = s
	}
}

// advance works on each task until it has had that many rounds or has no use for
// more. Small ones go first.
func (r *refiner) advance(ctx context.Context, tasks []task, rounds int) error {
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.vertices, b.vertices) })
	errs := make([]error, len(tasks))
	parallel.For(ctx, r.options.Threads, len(tasks), func(i int) {
		t := tasks[i]
		for errs[i] == nil && ctx.Err() == nil && t.Rounds() < rounds && !t.Exhausted() {
			errs[i] = t.Advance(ctx)
		}
		if t.Solved() {
			r.report(func(p *Progress) { p.Proved = min(p.Proved+1, p.Total) })
		}
	})
	for _, t := range tasks {
		r.record(t.key, t.Subproblem)
		r.failures.add(t.TakeFailures())
	}
	r.result.CutShort = r.result.CutShort || ctx.Err() != nil
	return cmp.Or(errs...)
}
