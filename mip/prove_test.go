package mip

import (
	"bytes"
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
)

func poorStart(c testkit.Case, seed uint64) graph.Partition {
	if seed%3 == 0 {
		return graph.Singletons(c.Vertices())
	}
	return c.RandomPartition(int(seed % 3))
}

// forVariants shares so many seeds among the variants. Plain modularity gets a quarter.
func forVariants(t *testing.T, cases uint64, test func(t *testing.T, variant testkit.Variant, seed uint64)) {
	cases = testkit.Seeds(cases)
	for i, variant := range testkit.Variants() {
		seeds := cases * 3 / 56
		if i == 0 {
			seeds = cases / 4
		}
		t.Run(variant.String(), func(t *testing.T) {
			for seed := range seeds {
				test(t, variant, seed)
			}
		})
	}
}

func checkOptimal(t *testing.T, c testkit.Case, seed uint64, proof *Proof) {
	t.Helper()
	want, precision := c.Optimum(), c.Precision()
	if !proof.Optimal || math.Abs(c.Q(proof.Partition)-want) > proof.Tolerance+precision || len(proof.Reasons)+len(proof.Failures) > 0 ||
		proof.UpperBound < want-precision || proof.UpperBound > proof.Modularity+proof.Tolerance {
		t.Errorf("seed %d: got %+v, want %v", seed, proof, want)
	}
}

func TestProofsAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	forVariants(t, 4000, func(t *testing.T, variant testkit.Variant, seed uint64) {
		c := variant.NewCase(t, seed, 10+int(seed%2)*2)
		options := ProofOptions{Form: c.Form(), Threads: 1}
		if seed%4 > 0 {
			options.Recorder = testkit.Must(certificate.NewRecorderFor(c.Graph, variant.Objective, c.Gamma))
		}
		proof := testkit.Must(Prove(t.Context(), c.Graph, poorStart(c, seed), options))
		checkOptimal(t, c, seed, proof)
		if options.Recorder == nil {
			return
		}
		var file bytes.Buffer
		testkit.Must(options.Recorder.Write(&file))
		verdict, err := certificate.VerifyFor(t.Context(), c.Graph, variant.Objective, &file)
		if err != nil || verdict.Status != "optimal" || !slices.Equal(verdict.Partition, proof.Partition) {
			t.Errorf("seed %d: the verdict is %v, %v", seed, verdict, err)
		}
	})
}

func TestProofsWithHiGHSAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	testkit.HiGHS(t)
	forVariants(t, 500, func(t *testing.T, variant testkit.Variant, seed uint64) {
		c := variant.NewCase(t, seed, 10+int(seed%2)*2)
		options := ProofOptions{Form: c.Form(), Solver: HiGHS, Threads: 1}
		checkOptimal(t, c, seed, testkit.Must(Prove(t.Context(), c.Graph, poorStart(c, seed), options)))
	})
}

func TestEveryBoundOnTheWayIsValid(t *testing.T) {
	t.Parallel()
	runs, bounded := 0, 0
	forVariants(t, 1500, func(t *testing.T, variant testkit.Variant, seed uint64) {
		c := variant.NewCase(t, seed, 11)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		want, precision, left := c.Optimum(), c.Precision(), int(seed%7)
		// This is the optimum to the last bit, which no bound may miss.
		reached := testkit.Must(Prove(ctx, c.Graph, poorStart(c, seed), ProofOptions{Form: c.Form(), Threads: 1})).Modularity
		options := ProofOptions{Form: c.Form(), Threads: 1, Progress: func(q, bound float64) {
			left--
			if left < 0 {
				cancel()
			}
			if bound < max(want-precision, reached, q) || q > want+precision {
				t.Errorf("seed %d: Q %v and bound %v, but the optimum is %v", seed, q, bound, want)
			}
		}}
		proof := testkit.Must(Prove(ctx, c.Graph, poorStart(c, seed), options))
		if proof.UpperBound < max(want-precision, reached, proof.Modularity) || proof.Optimal && proof.Modularity < want-proof.Tolerance-precision {
			t.Errorf("seed %d: got %+v, but the optimum is %v", seed, proof, want)
		}
		runs++
		if !proof.Optimal {
			bounded++
			if !proof.CutShort || !slices.Equal(proof.Reasons, []string{"the run was interrupted"}) {
				t.Errorf("seed %d: got %+v after an interrupt", seed, proof)
			}
		}
	})
	if bounded < runs/6 {
		t.Errorf("only %d of %d runs were cut short", bounded, runs)
	}
}

func TestRoundingPutsNoBoundBelowTheOptimum(t *testing.T) {
	t.Parallel()
	for _, weights := range [][2]float64{{1, 2}, {2, 1}, {0.1, 0.7}, {0.7, 0.1}} {
		edges, best := testkit.DisjointEdges(10_000, weights[0], weights[1])
		optimum, least := testkit.ExactQ(edges, best, 1), math.Inf(1)
		options := ProofOptions{Threads: 1, Progress: func(_, bound float64) { least = min(least, bound) }}
		proof := testkit.Must(Prove(t.Context(), testkit.Build(t, len(best), edges), graph.Singletons(len(best)), options))
		if !proof.Optimal || proof.Modularity != optimum || min(least, proof.UpperBound) < optimum || proof.UpperBound > optimum+proof.Tolerance {
			t.Errorf("weights %v: Q %v, bound %v, on the way %v, but the optimum is %v", weights, proof.Modularity, proof.UpperBound, least, optimum)
		}
	}
}

func TestKnownOptimaFromSingletons(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name        string
		gamma, want float64
	}{
		{"karate", 0.5, 0.6217948718}, {"karate", 2, 0.1645299145}, {"karate", 1, 0.4197896121},
		{"dolphins", 1, 0.528519}, {"lesmis", 1, 0.560008}, {"polbooks", 1, 0.527237}, {"football", 1, 0.604570},
	} {
		g := testkit.Must(instances.Load(c.name))
		proof := testkit.Must(Prove(t.Context(), g, graph.Singletons(g.Vertices()), ProofOptions{Resolution: c.gamma}))
		if !proof.Optimal || math.Abs(proof.Modularity-c.want) > 5e-7 {
			t.Errorf("%s at γ = %v: optimal %v at %v", c.name, c.gamma, proof.Optimal, proof.Modularity)
		}
	}
}

func TestThreadsDoNotAffectAProof(t *testing.T) {
	t.Parallel()
	g := testkit.Planted(t, 3, 4, 14, 3, 0.6)
	prove := func(threads int) *Proof {
		return testkit.Must(Prove(t.Context(), g, graph.Singletons(g.Vertices()), ProofOptions{Threads: threads}))
	}
	if want := prove(1); !want.Optimal || !reflect.DeepEqual(prove(3), want) {
		t.Error("the proofs differ, or are incomplete")
	}
}

func TestGapEndsTheWorkEarly(t *testing.T) {
	g := testkit.Must(instances.Load("adjnoun"))
	proof := testkit.Must(Prove(t.Context(), g, graph.Singletons(g.Vertices()), ProofOptions{Gap: 0.9}))
	if gap := Gap(proof.Modularity, proof.UpperBound); proof.Optimal || proof.CutShort || gap > 0.9 || !slices.Equal(proof.Reasons, []string{"the gap was reached"}) ||
		proof.UpperBound < 0.313367 {
		t.Errorf("the gap is %v in %+v", gap, proof)
	}
}
