package modmax_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip"
	"github.com/modmax/modmax/objective"
)

// proveSumExactly fails unless both the run and its certificate call a value optimal, with no tolerance.
func proveSumExactly(t *testing.T, name any, g *graph.Graph) float64 {
	t.Helper()
	file := new(bytes.Buffer)
	options := modmax.Options{Objective: objective.Sum, Checkpoint: keepIn(file)}
	r := testkit.Must(modmax.Prove(t.Context(), g, nil, options))
	if r.Status != modmax.Optimal || r.Proof.Tolerance != 0 || r.Proof.UpperBound != r.Modularity {
		t.Fatalf("%v: got %+v", name, r.Proof)
	}
	v, err := certificate.VerifyFor(t.Context(), g, objective.Sum, file)
	if err != nil || v.Status != string(modmax.Optimal) || v.Tolerance != 0 || v.UpperBound != r.Modularity {
		t.Fatalf("%v: the verdict is %+v, %v", name, v, err)
	}
	return r.Modularity
}

// The values are CP-Lib's, but for that of bur_73, where its preprint has 126.
func TestInstancesOfCPLibAreCertified(t *testing.T) {
	t.Parallel()
	reading := graphio.Options{Format: graphio.Triangle, Negative: graphio.KeepNegative}
	for name, want := range map[string]float64{
		"cars": 1501, "boc_1": 58, "CPn35-1": 7837, "neg-tt-80": 592, "kat_97": 175, "bur_73": 130,
	} {
		input := testkit.Must(graphio.ReadGraph(open(t, "cliques/"+name+".txt"), name, reading))
		if got := proveSumExactly(t, name, input.Graph); got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

// Opposite arcs often cancel here, which leaves some vertices with no weight at all.
func TestSumsOfWholeAndDecimalWeightsAreProvedExactly(t *testing.T) {
	t.Parallel()
	const n = 8
	for seed := range testkit.Seeds(1200) {
		random := rand.New(rand.NewPCG(seed, 0x5e3))
		most := []int{1, 1000, 1_000_000_000}[seed%3]
		divisor := 1.0
		if most <= 1000 && seed%2 == 0 {
			divisor = 100
		}
		c := testkit.Case{Gamma: 1, Variant: testkit.Variant{Objective: objective.Sum, Directed: true, Signed: true}}
		density := random.Float64()
		for v := range int32(n) {
			for u := range v {
				if random.Float64() > density {
					continue
				}
				forth := float64(random.IntN(2*most+1)-most) / divisor
				back := float64(random.IntN(2*most+1)-most) / divisor
				if random.IntN(3) == 0 {
					back = -forth
				}
				c.List = append(c.List, graph.Edge{U: u, V: v, Weight: forth}, graph.Edge{U: v, V: u, Weight: back})
			}
		}
		c.Graph = testkit.Must(graph.NewOfKind(n, nil, c.List, graph.Kind{Directed: true, Signed: true}))
		got := proveSumExactly(t, seed, c.Graph)
		want := nearest(c.Exact().Optimum())
		// Partitions that tie in decimals may differ by the rounding of those to doubles.
		if rounding := 1e-15 * c.TotalWeight(); got > want || got < want-rounding {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestASumHasNoResolution(t *testing.T) {
	ring := testkit.Ring(t, 5)
	options := modmax.Options{Objective: objective.Sum, Resolution: 2, Checkpoint: keepIn(new(bytes.Buffer))}
	r := testkit.Must(modmax.Prove(t.Context(), ring, nil, options))
	if r.Modularity != 5 || r.Resolution != 1 || r.Certificate.Resolution != 1 {
		t.Errorf("got %+v", r)
	}
	if len(r.Notices) != 1 || !strings.Contains(r.Notices[0], "Resolution has no effect on the objective sum") {
		t.Errorf("the notices are %q", r.Notices)
	}
	if options.CheckConflicts() == nil {
		t.Error("a resolution is no conflict")
	}
	if _, err := modmax.Sweep(t.Context(), ring, 0, 0, modmax.Options{Objective: objective.Sum}); err == nil {
		t.Error("a sweep was made")
	}
	if _, err := modmax.Solve(t.Context(), ring, modmax.Options{Objective: objective.Sum, Communities: 2}); err == nil {
		t.Error("a number of communities was sought")
	}
}

// The weights are near the greatest that count as whole, and many partitions differ by only a few units.
func TestNearTiesAmongLargeWholeWeightsAreToldApart(t *testing.T) {
	t.Parallel()
	testkit.HiGHS(t)
	const n, large = 8, 2_000_000_000
	for seed := range testkit.Seeds(200) {
		random := rand.New(rand.NewPCG(seed, 0x71e5))
		c := testkit.Case{Gamma: 1, Random: random, Variant: testkit.Variant{Objective: objective.Sum, Signed: true}}
		for v := range int32(n) {
			for u := range v {
				weight := large*float64(random.IntN(3)-1) + float64(random.IntN(5)-2)
				c.List = append(c.List, graph.Edge{U: u, V: v, Weight: weight})
			}
		}
		c.Graph = testkit.Must(graph.NewOfKind(n, nil, c.List, graph.Kind{Signed: true}))
		if seed%4 >= 2 {
			c = c.Constrained()
		}
		options := optionsOf(c)
		options.Solver = []mip.Solver{mip.Builtin, mip.HiGHS}[seed%2]
		j := judge{Exact: c.Exact(), t: t, name: fmt.Sprint("seed ", seed)}
		j.checkResult(testkit.Must(modmax.Refine(t.Context(), c.Graph, c.RandomPartition(3), options)))
		r := testkit.Must(modmax.Prove(t.Context(), c.Graph, c.RandomPartition(3), options))
		j.checkResult(r)
		// The judge would allow for the rounding of decimals, of which there are none here.
		if r.Status != modmax.Optimal || r.Proof.Tolerance != 0 || r.Modularity != nearest(j.Optimum()) {
			j.fail("got %+v", r.Proof)
		}
	}
}

// To multiply the weights by a power of two rounds nothing, so each step of a proof must be the same.
func TestTheCourseOfAProofDoesNotDependOnTheUnitOfASum(t *testing.T) {
	t.Parallel()
	const n = 30
	boundsIn := func(unit float64) (bounds []float64) {
		random := rand.New(rand.NewPCG(1, 0xc0de))
		var edges []graph.Edge
		for v := range int32(n) {
			for u := range v {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: unit * float64(random.IntN(11)-5)})
			}
		}
		g := testkit.Must(graph.NewOfKind(n, nil, edges, graph.Kind{Signed: true}))
		options := mip.ProofOptions{Form: testkit.Must(objective.Sum.On(g, 0)), Threads: 1}
		options.Progress = func(_, bound float64) { bounds = append(bounds, bound/unit) }
		testkit.Must(mip.Prove(t.Context(), g, graph.Singletons(n), options))
		return bounds
	}
	if small, large := boundsIn(0x1p-60), boundsIn(0x1p60); len(small) < 3 || !slices.Equal(small, large) {
		t.Errorf("the bounds are %v and %v", small, large)
	}
}
