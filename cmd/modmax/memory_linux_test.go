package main

import (
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

func TestOnlyACrashForWantOfMemoryBecomesAMessage(t *testing.T) {
	const bug = "panic: index out of range\n\ngoroutine 1 [running]:\nmain.main()"
	for report, want := range map[string]string{
		"": "", bug: bug,
		"runtime: out of memory: cannot allocate 8-byte block\nfatal error: out of memory\n\ngoroutine 1": outOfMemory + "\n",
	} {
		var got strings.Builder
		relay(strings.NewReader(report), &got)
		if got.String() != want {
			t.Errorf("%q became %q", report, got.String())
		}
	}
}

func TestUnderACapOnMemory(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector needs more memory than the cap")
	}
	for content, want := range map[string]string{
		"a b\n": "2 vertices",
		"*Vertices 20000000\n%" + strings.Repeat(" ", 20_000_000): "g.gz:1: with 20000000 vertices so far, it is too large",
	} {
		path := filepath.Join(t.TempDir(), "g.gz")
		file := testkit.Must(os.Create(path))
		packer := gzip.NewWriter(file)
		testkit.Must(packer.Write([]byte(content)))
		testkit.Must(0, packer.Close())
		testkit.Must(0, file.Close())
		output, _ := exec.Command("sh", "-c", `ulimit -d 1000000 && exec modmax detect "$0"`, path).CombinedOutput()
		if !strings.Contains(string(output), want) {
			t.Errorf("got %s, want %s", output, want)
		}
	}
}
