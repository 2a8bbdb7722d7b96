package memory

import (
	"io/fs"
	"os"
	"path"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

const (
	// overhead is for the program itself, stacks and the collector's tables.
	overhead = 32 << 20
	// threadSpace is the address space that the C library reserves for a thread: a
	// stack and an arena.
	threadSpace = 72 << 20
)

func systemLimit() int64 {
	root := os.DirFS("/")
	least := int64(Unlimited)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		swap := int64(machine.Totalswap) * int64(machine.Unit)
		least = min(int64(machine.Totalram)*int64(machine.Unit), groupLimit(root)) + swap
	}
	if space, capped := resourceLimit(syscall.RLIMIT_AS); capped {
		least = min(least, space-reservedSpace(root))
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
func reservedSpace(root fs.FS) int64 {
	const spareThreads = 4
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/sched/threads/total:threads"}}
	metrics.Read(samples)
	mapped, threads := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	toCome := max(int64(runtime.GOMAXPROCS(0))+spareThreads-threads, 1)
	pages, _ := firstNumber(root, "proc/self/statm")
	return max(pages*int64(os.Getpagesize())-mapped, 0) + toCome*threadSpace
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
			if bytes, found := firstNumber(root, path.Join(mount, group, file)); found {
				least = min(least, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return least
}

func firstNumber(root fs.FS, name string) (number int64, found bool) {
	content, _ := fs.ReadFile(root, name)
	first, _, _ := strings.Cut(strings.TrimSpace(string(content)), " ")
	number, err := strconv.ParseInt(first, 10, 64)
	return number, err == nil
}
