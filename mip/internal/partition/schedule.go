package partition

import "context"

// task is one way to lower the bound. Work is counted, not time, so that the result is the same
// on any number of cores.
type task interface {
	// advance makes one step, of some seconds at most unless the problem is large. It returns
	// the work, in about nanoseconds on one core.
	advance(ctx context.Context) (work int64)
	// claim returns the task's share of the work, or 0 once it has ended, and what it must spend
	// before it has anything to show.
	claim() (share float64, outlay int64)
}

type schedule struct {
	flows   *flowTask
	vectors *vectorTask
	search  *exactTask
	integer *integerTask
	// spent has the work of each of those.
	spent  [4]int64
	isOver bool
}

// Work returns all that has been done, in about nanoseconds on one core.
func (v *Prover) Work() int64 { return v.spent[0] + v.spent[1] + v.spent[2] + v.spent[3] }

// Advance makes one step of the task that is farthest behind its share, and reports whether there
// was any.
func (v *Prover) Advance(ctx context.Context) bool {
	if v.isOver = v.isOver || v.done(); v.isOver {
		if v.search != nil && v.search.columns != nil {
			v.Basis = v.search.columns.basis()
		}
		// A graph may have very many components.
		v.flows, v.vectors, v.search, v.integer = nil, nil, nil, nil
		return false
	}
	if v.flows == nil {
		v.flows, v.vectors, v.search, v.integer = newFlowTask(v), newVectorTask(v), newExactTask(v), newIntegerTask(v)
		if v.Resume != nil {
			v.resume(v.Resume)
			v.Resume = nil
		}
	}
	tasks := []task{v.flows, v.vectors, v.search, v.integer}
	if next := v.nextTask(tasks); next >= 0 {
		v.spent[next] += tasks[next].advance(ctx)
		if tasks[next] == v.vectors || tasks[next] == v.search {
			v.Changes++
		}
	} else {
		v.isOver = true
	}
	return true
}

func (v *Prover) nextTask(tasks []task) (next int) {
	switch {
	case v.Proved() && v.Obstacle != None:
		return -1
	case v.Proved():
		// Only column generation gives a proof its witness.
		return 2
	case v.flows.isWarming():
		return 0
	case v.search.wantsVectors() && v.vectors.isWarming():
		return 1
	}
	next = -1
	var least float64
	for i, t := range tasks {
		share, outlay := t.claim()
		if turn := float64(v.spent[i]+outlay) / share; share > 0 && (next < 0 || turn < least) {
			next, least = i, turn
		}
	}
	return next
}

// course is how a task's bound has fallen with its work.
type course []struct {
	work  int64
	bound float64
}

func (c *course) note(work int64, bound float64) {
	*c = append(*c, course{{work, bound}}...)
}

// prospect returns by how much the bound would fall below best if it fell again as it has since
// half of the work. The course must not be empty.
func (c course) prospect(best float64) float64 {
	last, earlier := c[len(c)-1], c[0]
	for _, point := range c {
		if point.work <= last.work/2 {
			earlier = point
		}
	}
	return best - (last.bound - (earlier.bound - last.bound))
}
