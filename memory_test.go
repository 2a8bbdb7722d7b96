package modmax_test

import (
	"context"
	"strings"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/testkit"
)

// No test here may be parallel, since the limit is that of the process.

func TestAProofThatDoesNotFitKeepsItsPartition(t *testing.T) {
	// No bound closes a graph that is nearly random, so only the shortage can end these calls.
	g := testkit.Planted(t, 1, 2, 1500, 6, 0.9)
	halves := make(graph.Partition, g.Vertices())
	for v := range halves {
		halves[v] = v / 1500
	}
	for status, call := range map[modmax.Status]func(context.Context, *graph.Graph, graph.Partition, modmax.Options) (*modmax.Result, error){
		modmax.Partial: modmax.Refine, modmax.Bounded: modmax.Prove,
	} {
		restore := memory.Simulate(3 << 20)
		r, err := call(t.Context(), g, halves, modmax.Options{Resolution: 0.8})
		restore()
		if err != nil || r.Status != status || !r.CutShort || r.Modularity < r.InitialModularity ||
			!strings.Contains(strings.Join(r.Reasons, "\n"), "MiB of memory") {
			t.Errorf("got %v with the reasons %q, %v", r.Status, r.Reasons, err)
		}
	}
}

func TestASearchThatDoesNotFitKeepsItsFirstPartition(t *testing.T) {
	g := testkit.Planted(t, 1, 600, 100, 5, 0.2)
	quick := testkit.Must(modmax.Detect(t.Context(), g, modmax.Options{Method: heuristics.Leiden}))
	var restore func()
	// The memory runs short once the search has a partition.
	progress := func(modmax.Progress) {
		if restore == nil {
			restore = memory.Simulate(0)
			t.Cleanup(restore)
		}
	}
	r := testkit.Must(modmax.Detect(t.Context(), g, modmax.Options{Progress: progress}))
	if !r.CutShort || r.Modularity < quick.Modularity-0.01 || len(r.Notices) != 1 || !strings.Contains(r.Notices[0], "MiB of memory") {
		t.Errorf("got %v with the notices %q", r.Modularity, r.Notices)
	}
}
