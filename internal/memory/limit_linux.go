package memory

import (
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/metrics"
	"sync"
	"syscall"
	"time"
)

const (
	// overhead is for the program itself, stacks and the collector's tables.
	overhead = 32 << 20
	// The C library reserves this address space for each thread.
	stackSpace, arenaSpace = 8 << 20, 64 << 20
)

// ArenaVariable limits how many arenas the C library has.
const ArenaVariable = "MALLOC_ARENA_MAX"

var root = os.DirFS("/")

// measurementLife is how long a measurement of other processes serves. It takes about ten small files.
const measurementLife = 250 * time.Millisecond

var measurement struct {
	sync.Mutex
	time  time.Time
	limit int64
}

// residentLimit returns the memory in use beyond which the kernel kills the process.
func residentLimit() int64 {
	measurement.Lock()
	defer measurement.Unlock()
	if time.Since(measurement.time) > measurementLife {
		_, private := processSize()
		measurement.limit = private + min(headroom(root), Unlimited-private)
		measurement.time = time.Now()
	}
	return measurement.limit
}

// Exhausted reports whether the process is about to be killed for the memory that it uses.
func Exhausted() bool {
	_, private := processSize()
	if private < overhead {
		return false
	}
	limit := residentLimit()
	return private > limit-limit/64
}

// AllocationCanFail reports whether a cap such as that of `ulimit -v` is set.
func AllocationCanFail() bool {
	_, spaceCapped := resourceLimit(syscall.RLIMIT_AS)
	_, dataCapped := resourceLimit(syscall.RLIMIT_DATA)
	return spaceCapped || dataCapped
}

// processSize returns the address space, and the resident memory that no file backs.
func processSize() (space, private int64) {
	var resident, shared int64
	pages, _ := fs.ReadFile(root, "proc/self/statm")
	if _, err := fmt.Sscan(string(pages), &space, &resident, &shared); err != nil {
		return 0, 0
	}
	page := int64(os.Getpagesize())
	return space * page, (resident - shared) * page
}

func systemLimit() int64 {
	least := min(residentLimit(), cappedLimit())
	return max(least-least/32-overhead, overhead)
}

// cappedLimit is what the caps of ulimit leave.
var cappedLimit = sync.OnceValue(func() int64 {
	least := int64(Unlimited)
	if space, capped := resourceLimit(syscall.RLIMIT_AS); capped {
		least = min(least, space-reservedSpace())
	}
	if data, capped := resourceLimit(syscall.RLIMIT_DATA); capped {
		least = min(least, data-data/8)
	}
	return least
})

func resourceLimit(resource int) (bytes int64, capped bool) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur >= Unlimited {
		return 0, false
	}
	return int64(limit.Cur), true
}

// reservedSpace returns the address space that the heap cannot have. The runtime
// reserves more than a gigabyte at its start, and `ulimit -v` counts it.
func reservedSpace() int64 {
	const spareThreads = 3
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/sched/threads/total:threads"}}
	metrics.Read(samples)
	mapped, threads := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	toCome := max(int64(runtime.GOMAXPROCS(0))+spareThreads-threads, 1)
	threadSpace := int64(stackSpace)
	if os.Getenv(ArenaVariable) != "1" {
		threadSpace += arenaSpace
	}
	space, _ := processSize()
	return max(space-mapped, 0) + toCome*threadSpace
}
