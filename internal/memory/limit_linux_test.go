package memory

import (
	"errors"
	"testing"
	"testing/fstest"
)

func TestHeadroomIsTheLeastThatTheMachineAndAnyGroupLeave(t *testing.T) {
	const (
		groups  = "proc/self/cgroup"
		machine = "MemTotal: 9000 kB\nMemAvailable: 4 kB\nSwapFree: 1 kB\n"
		v1, v2  = "sys/fs/cgroup/memory/memory.", "sys/fs/cgroup/a/memory."
		inV1    = "5:cpu:/x\n4:memory:/docker/1\n0::/\n"
		inV2    = "0::/a/b\n"
	)
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"the machine alone":   {map[string]string{}, 5120},
		"no limit":            {map[string]string{groups: inV2, v2 + "max": "max\n", v2 + "swap.max": "max\n"}, 5120},
		"swap beside it":      {map[string]string{groups: inV2, v2 + "max": "700\n"}, 700 + 1024},
		"no swap":             {map[string]string{groups: inV2, v2 + "max": "700\n", v2 + "swap.max": "0\n"}, 700},
		"some swap":           {map[string]string{groups: inV2, v2 + "max": "700", v2 + "swap.max": "50", v2 + "swap.current": "20"}, 730},
		"a wider inner one":   {map[string]string{groups: inV2, v2 + "max": "700", v2 + "swap.max": "0", "sys/fs/cgroup/a/b/memory.max": "900"}, 700},
		"other processes":     {map[string]string{groups: inV2, v2 + "max": "700", v2 + "swap.max": "0", v2 + "current": "600"}, 100},
		"the cache of files":  {map[string]string{groups: inV2, v2 + "max": "700", v2 + "swap.max": "0", v2 + "current": "600", v2 + "stat": "anon 100\nactive_file 200\ninactive_file 300\n"}, 600},
		"version 1":           {map[string]string{groups: inV1, v1 + "limit_in_bytes": "300", v1 + "usage_in_bytes": "100", v1 + "swappiness": "0"}, 200},
		"version 1 with swap": {map[string]string{groups: inV1, v1 + "limit_in_bytes": "300", v1 + "memsw.limit_in_bytes": "400", v1 + "memsw.usage_in_bytes": "70", v1 + "stat": "total_inactive_file 20"}, 350},
	} {
		system := fstest.MapFS{"proc/meminfo": {Data: []byte(machine)}}
		for name, content := range c.files {
			system[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := headroom(system); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
	if got := headroom(fstest.MapFS{}); got != Unlimited {
		t.Errorf("a system that tells nothing leaves %d", got)
	}
}

func TestAffordRefusesOnlyWhatCannotFit(t *testing.T) {
	if err := Afford(2 * trifle); err != nil || Exhausted() {
		t.Errorf("a little is refused: %v", err)
	}
	if _, short := errors.AsType[Shortage](Afford(Limit())); !short {
		t.Error("all memory is granted, though some is in use")
	}
}
