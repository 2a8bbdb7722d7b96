package check

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
)

const tolerance = 1e-9

// run says whether a job proves the optimum.
type run bool

const refine, prove run = false, true

func record(ctx context.Context, g *graph.Graph, gamma float64, do run) (result Outcome, content []byte) {
	return recordFor(ctx, g, model.Modularity, gamma, do)
}

func recordFor(
	ctx context.Context, g *graph.Graph, o model.Objective, gamma float64, do run,
) (result Outcome, content []byte) {
	recorder := testkit.Must(NewRecorderFor(g, o, gamma))
	result = Run(ctx, Job{bool(do), g, o, gamma, recorder})
	var saved bytes.Buffer
	testkit.Must(recorder.Write(&saved))
	return result, saved.Bytes()
}

func checkCertified(t *testing.T, name string, g *graph.Graph, gamma float64, do run) *Verdict {
	t.Helper()
	result, content := record(t.Context(), g, gamma, do)
	verdict, err := Verify(t.Context(), g, bytes.NewReader(content))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if verdict.Status != result.Status || !slices.Equal(verdict.Partition, result.Partition) {
		t.Errorf("%s: the result is %s, the verdict %+v", name, result.Status, verdict)
	}
	return verdict
}

func TestRandomGraphsAreCertified(t *testing.T) {
	t.Parallel()
	for seed := range uint64(400) {
		c := testkit.NewCase(t, seed, 16)
		checkCertified(t, fmt.Sprint("refine, seed ", seed), c.Graph, c.Gamma, refine)
		checkCertified(t, fmt.Sprint("prove, seed ", seed), c.Graph, c.Gamma, prove)
	}
}

func TestClassicsAreCertifiedExactly(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"karate", "dolphins", "lesmis", "polbooks", "football"} {
		for _, do := range []run{refine, prove} {
			if verdict := checkCertified(t, name, testkit.Must(instances.Load(name)), 1, do); verdict.Tolerance != 0 {
				t.Errorf("%s: %+v", name, verdict)
			}
		}
	}
}

// A forger keeps true witnesses, and swaps in a worse partition with its true modularity.
func TestNoWorsePartitionPasses(t *testing.T) {
	t.Parallel()
	forged := 0
	for seed := range uint64(1500) {
		c, do := testkit.NewCase(t, seed, 9), []run{refine, prove}[seed%2]
		_, content := record(t.Context(), c.Graph, c.Gamma, do)
		f := testkit.Must(ReadFile(bytes.NewReader(content), c.Graph, ""))
		best := f.Modularity
		f.Labels[int(seed)%len(f.Labels)] = f.Labels[0]
		f.Tolerance, f.Modularity = tolerance, c.Q(f.Labels)
		gain := best - f.Modularity
		if f.Claim != Optimal {
			gain = bestPairGain(c, f.Labels)
		}
		if gain > tolerance {
			forged++
			if _, err := f.Verify(t.Context(), c.Graph, ""); err == nil {
				t.Errorf("seed %d: a partition that can gain %v passes as %s", seed, gain, f.Claim)
			}
		}
	}
	if forged < 400 {
		t.Errorf("only %d forgeries were tried", forged)
	}
}

func TestAnOverflowGivesNoFloor(t *testing.T) {
	var f quadraticForm
	f.reset(2)
	f.add(0, 0, 1e-149)
	f.add(0, 1, 1e99)
	f.add(1, 1, math.Inf(1))
	if floor := f.floor(t.Context(), unit); !math.IsInf(floor, -1) {
		t.Errorf("got %v", floor)
	}
}

func TestTheOrderOfVerticesDoesNotMatter(t *testing.T) {
	g := testkit.Must(instances.Load("dolphins"))
	for _, do := range []run{refine, prove} {
		_, content := record(t.Context(), g, 1, do)
		if verdict, err := Verify(t.Context(), rebuilt(g, slices.Clone), bytes.NewReader(content)); err != nil ||
			strings.HasPrefix(verdict.Status, Partial) {
			t.Errorf("got %+v, %v", verdict, err)
		}
	}
}

// rebuilt has the vertices in reverse.
func rebuilt(g *graph.Graph, change func([]graph.Edge) []graph.Edge) *graph.Graph {
	last := int32(g.Vertices() - 1)
	var names []string
	var edges []graph.Edge
	for v := last; v >= 0; v-- {
		names = append(names, g.Name(int(v)))
		targets, weights := g.Neighbors(int(v))
		for i, u := range targets {
			if u < v {
				edges = append(edges, graph.Edge{U: last - u, V: last - v, Weight: weights[i]})
			}
		}
	}
	return testkit.Must(graph.NewNamed(names, change(edges)))
}
