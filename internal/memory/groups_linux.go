package memory

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// headroom returns how much more memory the process may touch before the kernel kills one. The machine
// and each control group above the process set a limit, of which other processes use a part.
func headroom(root fs.FS) int64 {
	machine := readCounters(root, "proc/meminfo")
	const kibibyte = 1024
	swap := machine["SwapFree:"] * kibibyte
	room := room{memory: Unlimited, swap: swap, both: Unlimited}
	if available, known := machine["MemAvailable:"]; known {
		room.memory = available * kibibyte
	}
	for _, g := range groupsAbove(root) {
		g.narrow(&room)
	}
	return min(min(room.memory, Unlimited-room.swap)+room.swap, room.both)
}

// room is what is left of memory, of swap, and of a limit on the two together.
type room struct{ memory, swap, both int64 }

// group is the folder of a control group.
type group struct {
	root       fs.FS
	folder     string
	isVersion2 bool
}

// groupsAbove returns the process's control groups and their ancestors. In a container only the top of
// such a path exists.
func groupsAbove(root fs.FS) (groups []group) {
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(memberships)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		mount, isVersion2 := "sys/fs/cgroup", fields[1] == ""
		if !isVersion2 && !slices.Contains(strings.Split(fields[1], ","), "memory") {
			continue
		}
		if !isVersion2 {
			mount += "/memory"
		}
		for name := path.Join("/", fields[2]); ; name = path.Dir(name) {
			groups = append(groups, group{root, path.Join(mount, name), isVersion2})
			if name == "/" {
				break
			}
		}
	}
	return groups
}

func (g group) narrow(r *room) {
	if g.isVersion2 {
		r.memory = min(r.memory, g.left("memory.max", "memory.current", "active_file", "inactive_file"))
		r.swap = min(r.swap, g.left("memory.swap.max", "memory.swap.current"))
		return
	}
	cache := []string{"total_active_file", "total_inactive_file"}
	r.memory = min(r.memory, g.left("memory.limit_in_bytes", "memory.usage_in_bytes", cache...))
	r.both = min(r.both, g.left("memory.memsw.limit_in_bytes", "memory.memsw.usage_in_bytes", cache...))
	if swappiness, known := g.number("memory.swappiness"); known && swappiness == 0 {
		// Such a group never swaps to stay within its limit.
		r.swap = 0
	}
}

// left returns a limit less its usage. The counters of the file cache do not count as usage, since the
// kernel frees that before it kills.
func (g group) left(limitFile, usageFile string, cacheCounters ...string) int64 {
	// A group without a limit has no file, the word "max", or a number near the greatest.
	limit, isLimited := g.number(limitFile)
	if !isLimited || limit > Unlimited/2 {
		return Unlimited
	}
	usage, _ := g.number(usageFile)
	if cacheCounters != nil {
		counters := readCounters(g.root, path.Join(g.folder, "memory.stat"))
		for _, name := range cacheCounters {
			usage -= counters[name]
		}
	}
	return max(limit-max(usage, 0), 0)
}

func (g group) number(file string) (value int64, known bool) {
	content, _ := fs.ReadFile(g.root, path.Join(g.folder, file))
	value, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64)
	return value, err == nil
}

// readCounters reads lines that begin with a name and a number.
func readCounters(root fs.FS, file string) map[string]int64 {
	content, _ := fs.ReadFile(root, file)
	counters := map[string]int64{}
	for line := range strings.Lines(string(content)) {
		fields := strings.Fields(line)
		if len(fields) < 2 {
			continue
		}
		if value, err := strconv.ParseInt(fields[1], 10, 64); err == nil {
			counters[fields[0]] = value
		}
	}
	return counters
}
