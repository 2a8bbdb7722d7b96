package mip

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition"
	"github.com/modmax/modmax/mip/internal/partition/colgen"
)

// objector is a ledger that has its own answer to a proof of optimality.
type objector struct {
	witness.Ledger
	answer func() error
}

func (o objector) Optimal(context.Context, graph.Partition, *witness.Component) error {
	return o.answer()
}

func objectedTo(c testkit.Case, answer func() error) ProofOptions {
	ledger := setup.Ledger(testkit.Must(certificate.NewRecorderFor(c.Graph, c.Variant.Objective, c.Gamma)))
	return ProofOptions{Form: c.Form(), Threads: 1, Recorder: (*certificate.Recorder)(witness.NewRecorder(objector{ledger, answer}))}
}

func TestRejectedProofLeavesThePairBound(t *testing.T) {
	t.Parallel()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(150) {
		c := testkit.VariantCase(t, seed, 9)
		options, last := objectedTo(c, func() error { return errors.New("not today") }), 0.0
		options.Progress = func(_, bound float64) { last = bound }
		proof := testkit.Must(Prove(t.Context(), c.Graph, poorStart(c, seed), options))
		if proof.Optimal || proof.CutShort || !slices.Equal(proof.Reasons, []string{"the checker rejected a witness"}) ||
			!slices.Equal(proof.Failures, []string{"the checker rejected a witness: not today"}) {
			t.Errorf("seed %d: got %+v", seed, proof)
		}
		// A run that never begins has the pair bound.
		want := testkit.Must(Prove(ended, c.Graph, proof.Partition, ProofOptions{Form: c.Form()})).UpperBound
		if min(last, proof.UpperBound) < max(want, c.Optimum())-c.Precision() {
			t.Errorf("seed %d: the bound is %v, and last reported as %v, but the pair bound is %v", seed, proof.UpperBound, last, want)
		}
	}
}

func TestInterruptedCheckOfAProofIsNoRejection(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c := testkit.VariantCase(t, 1, 9)
	proof := testkit.Must(Prove(ctx, c.Graph, poorStart(c, 0), objectedTo(c, func() error {
		cancel()
		return ctx.Err()
	})))
	if ctx.Err() == nil {
		t.Error("the ledger was not asked")
	}
	checkOptimal(t, c, 1, proof)
}

func TestTimeLimitIsAReason(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	g := testkit.Planted(t, 1, 2, 10, 3, 0.3)
	proof := testkit.Must(Prove(ctx, g, graph.Singletons(g.Vertices()), ProofOptions{}))
	if proof.Optimal || !proof.CutShort || !slices.Equal(proof.Reasons, []string{"the time limit was reached"}) {
		t.Errorf("got %+v", proof)
	}
}

func TestSizeIsAReason(t *testing.T) {
	ctx := t.Context()
	// At this resolution a ball holds few vertices, and so the flows are quick.
	g := testkit.Planted(t, 1, colgen.MaxSearched/7, 8, 3, 0.3)
	w := newWhole(testkit.Must(setup.Form(g, nil, 200)), graph.Singletons(g.Vertices()))
	c := w.components[len(w.components)-1]
	for c.prover == nil || c.prover.Obstacle == colgen.None {
		testkit.Must(0, w.takeTurn(ctx, c, 1, partition.Options{Improved: func() {}}))
	}
	if want := "a component has more than 5000 vertices after contraction, and too great a treewidth"; c.reason(ctx, ctx) != want {
		t.Errorf("got %q", c.reason(ctx, ctx))
	}
}

func TestAHugeComponentIsNotBegunJustBeforeTheTimeLimit(t *testing.T) {
	w := newWhole(testkit.Must(setup.Form(testkit.Ring(t, 1_000_001), nil, 1)), make(graph.Partition, 1_000_001))
	c := w.components[0]
	soon := deadlined{t.Context(), time.Now().Add(time.Second)}
	if testkit.Must(0, w.solve(soon, partition.Options{})); c.reason(soon, soon) != "the time limit is too short for a component of this size" {
		t.Errorf("got %q", c.reason(soon, soon))
	}
}

// deadlined has a deadline that never ends it, so that no test depends on the clock.
type deadlined struct {
	context.Context
	at time.Time
}

func (d deadlined) Deadline() (time.Time, bool) { return d.at, true }
