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
	time time.Time
	// limit is the memory in use beyond which the kernel kills the process. foreign is the part of
	// what is in use that is not Go's, but that of HiGHS.
	limit, foreign int64
}

func measure() (limit, foreign int64) {
	measurement.Lock()
	defer measurement.Unlock()
	if time.Since(measurement.time) > measurementLife {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		metrics.Read(samples)
		private := processSize().private
		measurement.foreign = max(private-int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()), 0)
		measurement.limit = private + min(headroom(root), Unlimited-private)
		measurement.time = time.Now()
	}
	return measurement.limit, measurement.foreign
}

// Exhausted reports whether the process is about to be killed for the memory that it uses.
func Exhausted() bool {
	limit, _ := measure()
	return processSize().private > limit-limit/64
}

// IsSmall says that the process is too small to be worth measuring its limit, which takes more files.
func IsSmall() bool { return processSize().private < overhead }

// AllocationCanFail reports whether a cap such as that of `ulimit -v` is set.
func AllocationCanFail() bool {
	_, spaceCapped := resourceLimit(syscall.RLIMIT_AS)
	_, dataCapped := resourceLimit(syscall.RLIMIT_DATA)
	return spaceCapped || dataCapped
}

// size is that of the process in bytes.
type size struct {
	// space is all of its address space, and data the part that it may write to.
	space, data int64
	// private is the resident memory that no file backs.
	private int64
}

func processSize() size {
	var space, resident, shared, text, libraries, data int64
	pages, _ := fs.ReadFile(root, "proc/self/statm")
	if _, err := fmt.Sscan(string(pages), &space, &resident, &shared, &text, &libraries, &data); err != nil {
		return size{}
	}
	page := int64(os.Getpagesize())
	return size{space: space * page, data: data * page, private: (resident - shared) * page}
}

func systemLimit() int64 {
	resident, foreign := measure()
	least := min(resident-foreign, cappedLimit())
	return max(least-least/32-overhead, overhead)
}

// cappedLimit is what the caps of ulimit leave.
var cappedLimit = sync.OnceValue(func() int64 {
	least, process := int64(Unlimited), processSize()
	threadSpace := int64(stackSpace)
	if os.Getenv(ArenaVariable) != "1" {
		threadSpace += arenaSpace
	}
	if space, capped := resourceLimit(syscall.RLIMIT_AS); capped {
		least = min(least, space-besideHeap(process.space, threadSpace))
	}
	if data, capped := resourceLimit(syscall.RLIMIT_DATA); capped {
		least = min(least, data-besideHeap(process.data, stackSpace))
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

// besideHeap returns the part of a size of the process that the heap cannot have, with that of the
// threads to come. The runtime reserves more than a gigabyte at its start, which `ulimit -v` counts.
func besideHeap(size, eachThread int64) int64 {
	const spareThreads = 5
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/sched/threads/total:threads"}}
	metrics.Read(samples)
	mapped, threads := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	toCome := max(int64(runtime.GOMAXPROCS(0))+spareThreads-threads, 1)
	return max(size-mapped, 0) + toCome*eachThread
}
