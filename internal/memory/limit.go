package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
)

// Unlimited is the Limit of a system that tells of none.
const Unlimited = math.MaxInt64

// trifle is too little to be worth asking the system about.
const trifle = 4 << 20

// simulated is the Limit that a test has set, or 0.
var simulated atomic.Int64

// Simulate is for tests, none of which may run beside it. It sets the Limit to so many bytes more
// than are in use.
func Simulate(room int64) (restore func()) {
	runtime.GC()
	simulated.Store(inUse() + room)
	return func() { simulated.Store(0) }
}

// Limit returns how many bytes the heap of this process may take. That changes with what other
// processes use.
func Limit() int64 {
	if limit := simulated.Load(); limit > 0 {
		return limit
	}
	return systemLimit()
}

// Shortage is the error for work that needs more than the Limit.
type Shortage struct{ Limit int64 }

func (s Shortage) Error() string {
	return fmt.Sprintf("it is too large for the %d MiB of memory that this process can use", s.Limit>>20)
}

// Afford reports whether so many bytes fit beside those in use. Go cannot recover from
// a failed allocation, so one whose size a file decides must be asked for first.
func Afford(bytes int64) error {
	if bytes < trifle {
		return nil
	}
	return fit(bytes)
}

// fit collects the garbage only if that is in the way.
func fit(bytes int64) error {
	if bytes <= Limit()-inUse() {
		return nil
	}
	runtime.GC()
	if bytes <= Limit()-inUse() {
		return nil
	}
	return Shortage{Limit()}
}

// inUse counts the garbage that has not been collected too.
func inUse() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Meter is Afford for something that grows by many small allocations.
type Meter struct{ total, allowed int64 }

// Add counts bytes, and makes sure that as many as all so far would fit again: a
// slice that grows is copied, and what was read is yet to be used.
func (m *Meter) Add(bytes int) error {
	m.total += int64(bytes)
	if m.total <= m.allowed {
		return nil
	}
	m.allowed = m.total + m.total/8
	return Afford(m.allowed)
}
