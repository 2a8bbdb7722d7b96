package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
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

// residentLimit is the memory in use beyond which the kernel kills the process.
var residentLimit = sync.OnceValue(func() int64 {
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) != nil {
		return Unlimited
	}
	unit := int64(machine.Unit)
	return min(int64(machine.Totalram)*unit, groupLimit(root)) + int64(machine.Totalswap)*unit
})

// Exhausted reports whether the process is about to be killed for the memory that it uses.
func Exhausted() bool {
	_, private := processSize()
	return private > residentLimit()-residentLimit()/64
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
	least := residentLimit()
	if space, capped := resourceLimit(syscall.RLIMIT_AS); capped {
		least = min(least, space-reservedSpace())
	}
	if data, capped := resourceLimit(syscall.RLIMIT_DATA); capped {
		least = min(least, data-data/8)
	}
	return max(least-least/32-overhead, overhead)
}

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

// groupLimit returns the least limit of the process's control group and those above it.
// In a container only the top of that path exists.
func groupLimit(root fs.FS) int64 {
	least := int64(Unlimited)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		var mount, file string
		switch {
		case len(fields) < 3:
			continue
		case fields[1] == "":
			mount, file = "sys/fs/cgroup", "memory.max"
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		default:
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			// A group without a limit has no file, or the word "max".
			content, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if bytes, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64); err == nil {
				least = min(least, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return least
}
