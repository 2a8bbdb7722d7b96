//go:build !cgo

package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
)

func TestNoCapOnAddressSpaceEndsInATrace(t *testing.T) {
	t.Parallel()
	proved := 0
	for megabytes := 500; megabytes <= 1700; megabytes += 50 {
		script := fmt.Sprintf("ulimit -v %d && exec modmax prove instance:karate --threads 2", megabytes<<10)
		command := exec.Command("sh", "-c", script)
		output, err := command.CombinedOutput()
		isRefused := command.ProcessState.ExitCode() == exitUsage && strings.HasPrefix(string(output), "modmax: out of memory")
		if err == nil {
			proved++
		} else if !isRefused {
			t.Errorf("under %d MB: %v, %.300s", megabytes, err, output)
		}
	}
	if proved == 0 {
		t.Error("no cap was enough")
	}
}
