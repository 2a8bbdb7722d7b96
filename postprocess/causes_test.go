package postprocess_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/postprocess"
)

// pairRejecter accepts the witnesses of single communities only.
type pairRejecter struct{ witness.Ledger }

func (r pairRejecter) Proved(ctx context.Context, first, second []int32, w *witness.Division) error {
	if len(second) > 0 {
		return fmt.Errorf("a pair of %d vertices", len(first)+len(second))
	}
	return r.Ledger.Proved(ctx, first, second, w)
}

func TestRejectedWitnessesLeaveTheirSubproblemsOpen(t *testing.T) {
	g := testkit.Must(instances.Load("karate"))
	proved := testkit.Must(postprocess.Refine(t.Context(), g, make(graph.Partition, g.Vertices()), postprocess.Options{}))
	ledger := pairRejecter{setup.Ledger(testkit.Must(certificate.NewRecorder(g, 1)))}
	options := postprocess.Options{Recorder: (*certificate.Recorder)(witness.NewRecorder(ledger))}
	result := testkit.Must(postprocess.Refine(t.Context(), g, proved.Partition, options))

	pairs := proved.Subproblems - proved.Partition.Count()
	if len(result.Open) != pairs || result.CutShort || !slices.Equal(result.Reasons, []string{"the checker rejected a witness"}) {
		t.Errorf("%d of %d pairs are open, because %q", len(result.Open), pairs, result.Reasons)
	}
	if len(result.Failures) != 1 || !strings.HasPrefix(result.Failures[0], "the checker rejected a witness: a pair of ") ||
		!strings.HasSuffix(result.Failures[0], fmt.Sprintf("(%d times)", pairs)) {
		t.Errorf("the failures are %q", result.Failures)
	}
}

func TestReasonsSayWhyTheWorkStopped(t *testing.T) {
	g := testkit.Must(instances.Load("karate"))
	late, stopLate := context.WithTimeout(t.Context(), 0)
	defer stopLate()
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	for want, run := range map[string]struct {
		ctx     context.Context
		options postprocess.Options
	}{
		"":                            {ctx: t.Context()},
		"the time limit was reached":  {ctx: late},
		"the run was interrupted":     {ctx: interrupted},
		"only a search was asked for": {t.Context(), postprocess.Options{SearchOnly: true}},
		"a single pass does not look at every subproblem": {t.Context(), postprocess.Options{SinglePass: true}},
	} {
		result := testkit.Must(postprocess.Refine(run.ctx, g, make(graph.Partition, g.Vertices()), run.options))
		if got := strings.Join(result.Reasons, "; "); got != want || len(result.Failures) > 0 {
			t.Errorf("got %q and the failures %q, want %q", got, result.Failures, want)
		}
	}
}
