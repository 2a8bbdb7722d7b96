package memory

import (
	"errors"
	"testing"
	"testing/fstest"
)

func TestTheLeastLimitOfAGroupAndThoseAboveIt(t *testing.T) {
	const groups = "proc/self/cgroup"
	for _, c := range []struct {
		files map[string]string
		want  int64
	}{
		{nil, Unlimited},
		{map[string]string{groups: "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, Unlimited},
		{map[string]string{groups: "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "900\n", "sys/fs/cgroup/a/memory.max": "700\n"}, 700},
		{map[string]string{groups: "5:cpu:/x\n4:memory:/docker/1\n0::/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "300\n"}, 300},
	} {
		system := fstest.MapFS{}
		for name, content := range c.files {
			system[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := groupLimit(system); got != c.want {
			t.Errorf("%q: got %d, want %d", c.files, got, c.want)
		}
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
