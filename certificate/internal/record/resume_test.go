package record_test

import (
	"bytes"
	"context"
	"os"
	"regexp"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/certificate/internal/record"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

func TestResumingRepeatsNoProof(t *testing.T) {
	g := testkit.Must(instances.Load("football"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first := testkit.Must(certificate.NewRecorder(g, 1))
	// The deprecated way to give a recorder must go on working.
	attached := first.Attach(ctx) //nolint:staticcheck
	options := modmax.Options{Threads: 1, Progress: func(p modmax.Progress) {
		if p.Modularity > 0.6 && p.Proved > 30 {
			cancel()
		}
	}}
	testkit.Must(modmax.Refine(attached, g, graph.Singletons(g.Vertices()), options))
	var saved bytes.Buffer
	testkit.Must(first.Write(&saved))
	content := saved.Bytes()
	recorder, before, err := certificate.Resume(t.Context(), g, bytes.NewReader(content))
	if err != nil || before.Status != "partial" || before.Certified < 20 {
		t.Fatalf("got %+v, %v", before, err)
	}
	kept := record.Divisions((*witness.Recorder)(recorder))
	result := testkit.Must(modmax.Refine(t.Context(), g, before.Partition, modmax.Options{Recorder: recorder}))
	var whole bytes.Buffer
	testkit.Must(recorder.Write(&whole))
	if after, err := certificate.Verify(t.Context(), g, &whole); err != nil || after.Status != "pair-optimal" ||
		result.Status != modmax.PairOptimal {
		t.Errorf("got %+v, %v", after, err)
	}
	held := record.Divisions((*witness.Recorder)(recorder))
	for key, w := range kept {
		if held[key] != w {
			t.Fatal("a subproblem was proved again")
		}
	}
}

// pausedGraph is that of testdata/v2-unfinished.json, and so must never change.
func pausedGraph() *graph.Graph {
	const n = 24
	var edges []graph.Edge
	for v := range int32(n) {
		edges = append(edges, graph.Edge{U: v, V: (v + 1) % n, Weight: float64(2 + v%3)})
		edges = append(edges, graph.Edge{U: v, V: (v + 2 + v*v%7) % n, Weight: float64(v%4) - 1})
	}
	return testkit.Must(graph.NewOfKind(n, nil, edges, graph.Kind{Directed: true, Signed: true}))
}

// Every release must go on from this file, so it is never to be written anew.
func TestAStoredStateIsResumedAndNotBegunAgain(t *testing.T) {
	g, stored := pausedGraph(), testkit.Must(os.ReadFile("../../testdata/v2-unfinished.json"))
	recorder, before, err := certificate.Resume(t.Context(), g, bytes.NewReader(stored))
	if err != nil || before.Status != "bounded" {
		t.Fatalf("got %v, %v", before, err)
	}
	result := testkit.Must(modmax.Prove(t.Context(), g, before.Partition, modmax.Options{Recorder: recorder}))
	var finished bytes.Buffer
	testkit.Must(recorder.Write(&finished))
	if duals := regexp.MustCompile(`"prices":"[^"]+"`).Find(stored); !bytes.Contains(finished.Bytes(), duals) {
		t.Error("the proof has other duals than the state")
	}
	after, err := certificate.Verify(t.Context(), g, &finished)
	if err != nil || after.Status != "optimal" || len(result.Failures) > 0 {
		t.Errorf("got %v, %v, and the failures %q", after, err, result.Failures)
	}
}
