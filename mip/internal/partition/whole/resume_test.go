package whole

import (
	"bytes"
	"slices"
	"testing"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition"
)

func prove(t *testing.T, g *graph.Graph, start graph.Partition, ledger witness.Ledger) *Result {
	return testkit.Must(Prove(t.Context(), testkit.Must(setup.Form(g, nil, 1)), start, Options{Ledger: ledger}))
}

// Each run does two rounds of the search tree, so only what the runs hand on can end the proof.
func TestASearchTreeGoesOnWhereItWasSaved(t *testing.T) {
	t.Parallel()
	for _, variant := range []testkit.Variant{{}, {Directed: true}} {
		var edges []graph.Edge
		planted := testkit.Planted(t, 1, 4, 24, 4, 0.35)
		for v := range int32(planted.Vertices()) {
			targets, _ := planted.Neighbors(int(v))
			for _, u := range targets {
				if v < u {
					edges = append(edges, graph.Edge{U: v, V: u, Weight: 1})
				}
			}
		}
		g := testkit.Must(graph.NewOfKind(planted.Vertices(), nil, edges, graph.Kind{Directed: variant.Directed}))
		recorder, verdict := testkit.Must(certificate.NewRecorder(g, 1)), &certificate.Verdict{Partition: graph.Singletons(g.Vertices())}
		runs := 0
		for ; verdict.Status != "optimal" && runs < 50; runs++ {
			content := briefRun(t, g, recorder, verdict.Partition)
			edited := bytes.Replace(content, []byte(`"place":`), []byte(`"place":1`), 1)
			if _, err := certificate.Verify(t.Context(), g, bytes.NewReader(edited)); !bytes.Equal(edited, content) && err == nil {
				t.Fatal("an edited state passes")
			}
			var err error
			if recorder, verdict, err = certificate.Resume(t.Context(), g, bytes.NewReader(content)); err != nil {
				t.Fatal(err)
			}
		}
		if runs < 2 || verdict.Status != "optimal" {
			t.Errorf("%v: the verdict is %v after %d runs", variant, verdict, runs)
		}
	}
}

// briefRun returns the certificate once two steps in a row have changed a search tree.
func briefRun(t *testing.T, g *graph.Graph, recorder *certificate.Recorder, start graph.Partition) []byte {
	w := newWhole(testkit.Must(setup.Form(g, nil, 1)), start)
	w.keeper = &keeper{whole: w, ctx: t.Context(), ledger: setup.Ledger(recorder), report: func() {}}
	w.keeper.adopt()
	c := w.components[0]
	var last *witness.Unfinished
	for changes := 0; changes < 2 && !c.isOver; {
		testkit.Must(0, w.takeTurn(t.Context(), c, 1, partition.Options{Record: true, Improved: func() {}}))
		state := c.prover.Pause()
		if state == nil || last == nil {
			changes = 0
		} else if len(state.Steps) > len(last.Steps) {
			changes++
		}
		last = state
	}
	if w.keeper.pause(c); c.kept.rejection != nil {
		t.Fatal(c.kept.rejection)
	}
	var file bytes.Buffer
	testkit.Must(recorder.Write(&file))
	return file.Bytes()
}

// A kill may come at any time, so a state from the middle of a round must be as good as one from its end.
func TestAStateFromWithinARoundOfThreadsEndsInTheSameProof(t *testing.T) {
	t.Parallel()
	g := testkit.Must(instances.Load("football"))
	f := testkit.Must(setup.Form(g, nil, 1))
	start := prove(t, g, graph.Singletons(g.Vertices()), nil).Partition
	w := newWhole(f, start)
	w.keeper = &keeper{whole: w, ctx: t.Context(), ledger: setup.Ledger(testkit.Must(certificate.NewRecorder(g, 1))), report: func() {}}
	c := w.components[0]
	testkit.Must(0, w.begin(c, partition.Options{Record: true, Threads: 3, Improved: func() {}}))
	var states []*witness.Unfinished
	c.prover.Progressed = func() { states = append(states, c.prover.Pause()) }
	for c.prover.Advance(t.Context()) {
	}
	// Earlier attempts may have been refuted.
	states = slices.DeleteFunc(states, func(s *witness.Unfinished) bool { return !slices.Equal(s.Duals, c.prover.Proof.Duals) })
	if len(states) < 100 {
		t.Fatalf("there were only %d states", len(states))
	}
	for _, state := range []*witness.Unfinished{states[len(states)/20], states[len(states)/3], states[len(states)-1]} {
		recorder := testkit.Must(certificate.NewRecorder(g, 1))
		state.Reduction = c.reduction()
		setup.Ledger(recorder).Paused(state)
		proof := prove(t, g, start, setup.Ledger(recorder))
		var file bytes.Buffer
		verdict := testkit.Must(recorder.Write(&file))
		isItsTree := bytes.Contains(file.Bytes(), testkit.Must(state.Duals.MarshalText()))
		if verdict.Status != "optimal" || len(proof.Failures) > 0 || !isItsTree {
			t.Errorf("from %d steps and %d open nodes: %v, %q", len(state.Steps), len(state.Open), verdict, proof.Failures)
		}
	}
}

// Each run makes a few steps of any task, so only what the runs hand on can end the proof.
func TestColumnsAndMultipliersGoOnWhereTheyWereSaved(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"dolphins", "football"} {
		g := testkit.Must(instances.Load(name))
		start := prove(t, g, graph.Singletons(g.Vertices()), nil).Partition
		recorder, verdict := testkit.Must(certificate.NewRecorder(g, 1)), &certificate.Verdict{Partition: start}
		runs := 0
		for ; verdict.Status != "optimal" && runs < 100; runs++ {
			w := newWhole(testkit.Must(setup.Form(g, nil, 1)), verdict.Partition)
			w.keeper = &keeper{whole: w, ctx: t.Context(), ledger: setup.Ledger(recorder), report: func() {}}
			w.keeper.adopt()
			c := w.components[0]
			for !c.isOver && (c.prover == nil || c.prover.Changes < 8) {
				testkit.Must(0, w.takeTurn(t.Context(), c, 1, partition.Options{Record: true, Improved: func() {}}))
			}
			w.keeper.pause(c)
			var file bytes.Buffer
			testkit.Must(recorder.Write(&file))
			var err error
			if recorder, verdict, err = certificate.Resume(t.Context(), g, &file); err != nil {
				t.Fatal(err)
			}
		}
		if runs < 2 || verdict.Status != "optimal" {
			t.Errorf("%s: the verdict is %v after %d runs", name, verdict, runs)
		}
	}
}
