// Package parallel spreads numbered tasks over goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Threads returns the number asked for, or that of the cores for 0.
func Threads(asked int) int {
	if asked <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return asked
}

// For calls task(0), ..., task(count-1) on up to threads goroutines, or on all
// cores if threads is 0. Tasks begin in order, and none begins after ctx ends.
func For(ctx context.Context, threads, count int, task func(i int)) {
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= count {
				return
			}
			task(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(Threads(threads), count) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}
