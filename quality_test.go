package modmax_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip"
)

func open(t *testing.T, path string) *os.File {
	file := testkit.Must(os.Open(testkit.Shared(t, path)))
	t.Cleanup(func() { _ = file.Close() })
	return file
}

func refineStart(t *testing.T, name string, options modmax.Options) *modmax.Result {
	input := testkit.Must(graphio.ReadGraph(open(t, "graphs/"+name+".edges"), name, graphio.Options{}))
	start := testkit.Must(input.ReadPartition(open(t, "starts/"+name+".cnm.tsv"), name, graphio.PartitionOptions{}))
	return testkit.Must(modmax.Refine(t.Context(), input.Graph, start, options))
}

// The figures are those of Cafieri, Hansen and Liberti, to five decimals.
func TestRefinementReachesThePaper(t *testing.T) {
	for name, paper := range map[string]float64{
		"dolphins": 0.51958, "lesmis": 0.54039, "p53": 0.52621, "polbooks": 0.52724, "adjnoun": 0.29446, "football": 0.58685,
		"USAir97": 0.36161, "s838": 0.80914, "email": 0.53808, "power": 0.93612, "Erdos02": 0.7157,
	} {
		if result := refineStart(t, name, modmax.Options{Seed: 1}); result.Status != modmax.PairOptimal || result.Modularity < paper-5e-6 {
			t.Errorf("%s: %s at %v, but the paper has %v", name, result.Status, result.Modularity, paper)
		}
	}
}

func TestHiGHSAloneProvesTheSmallGraphs(t *testing.T) {
	testkit.HiGHS(t)
	for _, name := range []string{"dolphins", "lesmis", "p53", "polbooks", "football", "s838"} {
		if result := refineStart(t, name, modmax.Options{Solver: mip.HiGHS}); result.Status != modmax.PairOptimal {
			t.Errorf("%s is %s", name, result.Status)
		}
	}
}

func TestSinglePassReproducesThePaper(t *testing.T) {
	for name, want := range map[string]string{"dolphins": "0.51693 0.51958", "polbooks": "0.52708 0.52724"} {
		phases := refineStart(t, name, modmax.Options{SinglePass: true}).Refinement.Phases
		if got := fmt.Sprintf("%.5f %.5f", phases[0].Modularity, phases[1].Modularity); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
