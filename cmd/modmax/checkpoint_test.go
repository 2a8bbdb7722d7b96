package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

// listener hears each thing that the command says.
type listener func(said string)

func (hear listener) Write(p []byte) (int, error) {
	hear(string(p))
	return len(p), nil
}

func TestACheckpointThatCannotBeWrittenIsToldDuringTheWork(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	folder := filepath.Join(t.TempDir(), "proofs")
	testkit.Must(0, os.Mkdir(folder, 0o755))
	// The run is endless, so each of these can only be said during the work.
	hear := func(said string) {
		switch {
		case strings.HasPrefix(said, "Graph"):
			testkit.Must(0, os.Remove(folder))
		case strings.Contains(said, "the work goes on unsaved"):
			testkit.Must(0, os.Mkdir(folder, 0o755))
		case strings.Contains(said, "could be written again"):
			cancel()
		}
	}
	arguments := append(strings.Fields(endlessRun), "--certificate", filepath.Join(folder, "proof.json"))
	if status := run(ctx, arguments, nil, io.Discard, listener(hear)); status != exitInterrupted {
		t.Errorf("the exit status is %d", status)
	}
	if _, err := os.Stat(filepath.Join(folder, "proof.json")); err != nil {
		t.Error(err)
	}
}
