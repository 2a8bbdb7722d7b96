package mip

import (
	"context"
	"math"
	"reflect"
	"testing"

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

func TestProofsAgreeWithEnumeration(t *testing.T) {
	for solver, cases := range map[Solver]uint64{Builtin: 4000, HiGHS: 1000} {
		t.Run(string(solver), func(t *testing.T) {
			t.Parallel()
			if solver == HiGHS {
				testkit.HiGHS(t)
			}
			for seed := range cases {
				c := testkit.NewCase(t, seed, 10+int(seed%2)*2)
				proof := testkit.Must(Prove(t.Context(), c.Graph, poorStart(c, seed), ProofOptions{Resolution: c.Gamma, Solver: solver, Threads: 1}))
				want := c.Optimum()
				if !proof.Optimal || math.Abs(c.Q(proof.Partition)-want) > proof.Tolerance+1e-14 ||
					proof.UpperBound < want-1e-14 || proof.UpperBound > proof.Modularity+proof.Tolerance {
					t.Errorf("seed %d: got %+v, want %v", seed, proof, want)
				}
			}
		})
	}
}

func TestEveryBoundOnTheWayIsValid(t *testing.T) {
	t.Parallel()
	bounded := 0
	for seed := range uint64(1500) {
		c := testkit.NewCase(t, seed, 11)
		ctx, cancel := context.WithCancel(t.Context())
		want, left := c.Optimum(), int(seed%7)
		optimal := testkit.Must(Prove(ctx, c.Graph, poorStart(c, seed), ProofOptions{Resolution: c.Gamma, Threads: 1}))
		reached := testkit.ExactQ(c.List, optimal.Partition, c.Gamma)
		options := ProofOptions{Resolution: c.Gamma, Threads: 1, Progress: func(q, bound float64) {
			if left--; left < 0 {
				cancel()
			}
			if bound < max(want-1e-13, reached, q) || q > want+1e-13 {
				t.Errorf("seed %d: Q %v and bound %v, but the optimum is %v", seed, q, bound, want)
			}
		}}
		proof := testkit.Must(Prove(ctx, c.Graph, poorStart(c, seed), options))
		cancel()
		if proof.UpperBound < max(want-1e-14, reached, proof.Modularity) || proof.Optimal && proof.Modularity < want-proof.Tolerance-1e-14 {
			t.Errorf("seed %d: got %+v, but the optimum is %v", seed, proof, want)
		}
		if !proof.Optimal {
			bounded++
		}
	}
	if bounded < 300 {
		t.Errorf("only %d runs were cut short", bounded)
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
	if gap := Gap(proof.Modularity, proof.UpperBound); proof.Optimal || proof.CutShort || gap > 0.9 || proof.UpperBound < 0.313367 {
		t.Errorf("the gap is %v in %+v", gap, proof)
	}
}
