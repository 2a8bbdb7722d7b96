package memory

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

const (
	// watchInterval is short enough that work which grows by small parts cannot use up the reserve.
	watchInterval = 5 * time.Millisecond
	// leastReserve is for the steps that are under way when work is stopped, and for writing the result.
	leastReserve = 48 << 20
)

// Reserve returns the part of the Limit that work must leave free.
func Reserve() int64 {
	reserve := Limit() / 8
	if AllocationCanFail() {
		// Such a cap counts the gaps between large arrays too.
		reserve *= 2
	}
	return max(reserve, min(leastReserve, Limit()/3))
}

// Spare is Afford for work that can do without. It keeps the Reserve free.
func Spare(bytes int64) error {
	if bytes < trifle {
		return nil
	}
	return Afford(bytes + Reserve())
}

// Watch returns a context that also ends, with a Shortage as its cause, when only the Reserve is left.
// Work under it stops as at a time limit, and so keeps its best result.
func Watch(ctx context.Context) (_ context.Context, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	go func() {
		for ticks := time.Tick(watchInterval); ; {
			select {
			case <-watched.Done():
				return
			case <-ticks:
			}
			if err := fit(Reserve()); err != nil {
				cancel(err)
			}
		}
	}()
	return context.WithValue(watched, cancelKey{}, cancel), func() { cancel(nil) }
}

type cancelKey struct{}

// Require is Spare for a step that the work cannot do without, and whose arrays would come too fast for
// Watch. If they do not fit, it ends the Watch that ctx is from, if there is one.
func Require(ctx context.Context, bytes int64) error {
	err := Spare(bytes)
	if cancel, isWatched := ctx.Value(cancelKey{}).(context.CancelCauseFunc); isWatched && err != nil {
		cancel(err)
	}
	return err
}

// allocating keeps two threads from counting on the same free bytes.
var allocating sync.Mutex

// Allocate is Require, and then calls allocate, which takes those bytes at once.
func Allocate(ctx context.Context, bytes int64, allocate func()) error {
	if bytes >= trifle {
		allocating.Lock()
		defer allocating.Unlock()
	}
	if err := Require(ctx, bytes); err != nil {
		return err
	}
	allocate()
	return nil
}

// Reason is the clause that says why a result is not proved.
func (s Shortage) Reason() string {
	return fmt.Sprintf("the work needs more than the %d MiB of memory that this process can use", s.Limit>>20)
}

// StopReason says in a short clause why a context has ended.
func StopReason(ctx context.Context) string {
	if shortage, isShortage := errors.AsType[Shortage](context.Cause(ctx)); isShortage {
		return shortage.Reason()
	}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "the time limit was reached"
	}
	return "the run was interrupted"
}
