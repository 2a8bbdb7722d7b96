package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// linger is how long a helper waits for the next job. Waking a thread takes
// about as long as the short jobs for which a Team is meant.
const linger = 300 * time.Microsecond

// Team runs many short jobs, one after another. It needs no closing: its helpers
// leave when they find no work.
type Team struct {
	current atomic.Pointer[job]
	present []atomic.Bool
}

type job struct {
	count      int64
	task       func(worker, i int)
	next, done atomic.Int64
}

// NewTeam returns a team of that many workers, or of all cores for 0.
func NewTeam(threads int) *Team {
	return &Team{present: make([]atomic.Bool, min(Threads(threads), runtime.GOMAXPROCS(0)))}
}

// Size returns the number of workers.
func (t *Team) Size() int { return len(t.present) }

// Run calls task(worker, i) for i from 0 to count-1 and waits for all of them.
// No two calls with the same worker overlap.
func (t *Team) Run(count int, task func(worker, i int)) {
	j := &job{count: int64(count), task: task}
	t.current.Store(j)
	for worker := 1; worker < min(count, t.Size()); worker++ {
		if t.present[worker].CompareAndSwap(false, true) {
			go t.help(worker)
		}
	}
	j.work(0)
	for j.done.Load() < j.count {
		runtime.Gosched()
	}
}

func (t *Team) help(worker int) {
	defer t.present[worker].Store(false)
	for last := time.Now(); time.Since(last) < linger; {
		if t.current.Load().work(worker) {
			last = time.Now()
		}
	}
}

func (j *job) work(worker int) (worked bool) {
	for j.next.Load() < j.count {
		if i := j.next.Add(1) - 1; i < j.count {
			j.task(worker, int(i))
			j.done.Add(1)
			worked = true
		}
	}
	return worked
}
