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
