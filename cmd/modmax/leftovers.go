package main

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// This file finds and undoes what a call leaves in a process that goes on.

const (
	// settlingTime is many times what the helpers of a finished call linger for.
	settlingTime = 20 * time.Millisecond
	// spareHeap is how far the heap may grow before it is given back to the system. Small calls stay within it, and
	// so never pay for a collection of their own.
	spareHeap = 96 << 20
)

// goroutinesFallTo reports whether there are soon no more than count.
func goroutinesFallTo(count int) bool {
	for began := time.Now(); runtime.NumGoroutine() > count; {
		if time.Since(began) > settlingTime {
			return false
		}
		runtime.Gosched()
	}
	return true
}

// leaveDirectory goes to the root, since a working directory cannot be unmounted, nor on Windows removed.
func leaveDirectory(directory string) (hasLeft bool) {
	return os.Chdir(filepath.VolumeName(directory)+string(filepath.Separator)) == nil
}

// collectorState is how the garbage collector should be between two calls.
type collectorState struct {
	percent int
	// heap is the bytes that the heap held after it was last given back. Kept graphs are among them.
	heap int64
}

func noteCollector() collectorState {
	samples := []metrics.Sample{
		{Name: "/gc/gogc:percent"},
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	return collectorState{
		percent: int(samples[0].Value.Uint64()),
		heap:    int64(samples[1].Value.Uint64() - samples[2].Value.Uint64()),
	}
}

// restore undoes the settings for a large graph, and gives back the memory that it took.
func (c *collectorState) restore() {
	now := noteCollector()
	if now.percent != c.percent {
		debug.SetGCPercent(c.percent)
	}
	if now.heap > c.heap+spareHeap {
		debug.FreeOSMemory()
		now = noteCollector()
		c.heap = now.heap
	}
	c.heap = min(c.heap, now.heap)
}
