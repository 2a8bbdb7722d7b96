package mip

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

// collector is a ledger that notes the reduction of each component that is proved.
type collector struct {
	witness.Ledger
	reductions []witness.Reduction
}

func (c *collector) Optimal(_ context.Context, _ graph.Partition, proof *witness.Component) error {
	c.reductions = append(c.reductions, proof.Reduction)
	return nil
}

// forgeState gives a recorder a state for each component, as a file would that was edited along with its digest.
func forgeState(t *testing.T, c testkit.Case, recorder *certificate.Recorder, forge func(groups int) *witness.Unfinished) {
	honest := &collector{Ledger: setup.Ledger(testkit.Must(certificate.NewRecorderFor(c.Graph, c.Variant.Objective, c.Gamma)))}
	options := ProofOptions{Form: c.Form(), Threads: 1, Recorder: (*certificate.Recorder)(witness.NewRecorder(honest))}
	testkit.Must(Prove(t.Context(), c.Graph, graph.Singletons(c.Vertices()), options))
	for _, reduction := range honest.reductions {
		state := forge(len(reduction.Groups))
		state.Reduction = reduction
		setup.Ledger(recorder).Paused(state)
	}
}

func inOrder(groups int) (all []int32) {
	for v := range int32(groups) {
		all = append(all, v)
	}
	return all
}

// closedTree says that duals of 0 are proved.
func closedTree(groups int) *witness.Unfinished {
	return &witness.Unfinished{Duals: make([]float64, groups), Roots: inOrder(groups), Steps: []witness.Step{{Rule: witness.Set}}}
}

func TestAForgedStateChangesNoOptimum(t *testing.T) {
	t.Parallel()
	rejected := 0
	for seed := range testkit.Seeds(900) {
		c := testkit.VariantCase(t, seed, 10)
		noise := func() (list witness.Integers) {
			for range c.Random.IntN(12) {
				list = list.Append(int32(c.Random.IntN(5) - 1))
			}
			return list
		}
		start := poorStart(c, seed)
		recorder := testkit.Must(certificate.NewRecorderFor(c.Graph, c.Variant.Objective, c.Gamma))
		forgeState(t, c, recorder, func(groups int) *witness.Unfinished {
			state := closedTree(groups)
			switch c.Random.IntN(4) {
			case 0:
				state.Roots, state.Steps = nil, nil
			case 1:
				ways := []string{witness.ByElimination, witness.ByFlows, witness.ByVectors, "magic"}
				state.Generation = &witness.Generation{
					Pricing: ways[c.Random.IntN(len(ways))], Order: inOrder(groups), Columns: noise(),
					Centre: slices.Repeat([]float64{-1e99}, groups), Classes: c.Random.IntN(groups + 1), TreeWork: -1,
				}
				state.Generation.Order[0] = int32(c.Random.IntN(3) - 1)
				state.Relaxation = &witness.Relaxation{Steps: c.Random.IntN(2000), Vectors: noise(), Pairs: noise(), Flows: noise()}
			}
			return state
		})
		proof := testkit.Must(Prove(t.Context(), c.Graph, start, ProofOptions{Form: c.Form(), Recorder: recorder, Threads: 1}))
		if slices.ContainsFunc(proof.Failures, func(failure string) bool { return strings.Contains(failure, "from a saved state") }) {
			rejected++
		}
		proof.Failures = nil
		checkOptimal(t, c, seed, proof)
	}
	if rejected < 10 {
		t.Errorf("only %d trees were rejected", rejected)
	}
}

func TestAStateWhoseCheckIsCutShortProvesNothing(t *testing.T) {
	t.Parallel()
	checked := 0
	for seed := range uint64(100) {
		c := testkit.VariantCase(t, seed, 9)
		ctx, cancel := context.WithCancel(t.Context())
		options := objectedTo(c, func() error {
			cancel()
			return ctx.Err()
		})
		start := graph.Singletons(c.Vertices())
		forgeState(t, c, options.Recorder, closedTree)
		proof := testkit.Must(Prove(ctx, c.Graph, start, options))
		cancel()
		if proof.UpperBound < c.Optimum()-c.Precision() || len(proof.Failures) > 0 {
			t.Errorf("seed %d: the optimum is %v, and the proof %+v", seed, c.Optimum(), proof)
		}
		if proof.CutShort {
			checked++
		}
	}
	if checked < 10 {
		t.Errorf("only %d checks were cut short", checked)
	}
}
