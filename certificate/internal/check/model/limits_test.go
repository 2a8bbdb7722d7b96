package model

import (
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/lattice"
)

func TestAModelOutOfRangeIsRefused(t *testing.T) {
	for reason, c := range map[string]struct {
		graph     *graph.Graph
		objective Objective
	}{
		"does not know the objective": {signedPath(1), "surprise"},
		"exceeds 1e60 times":          {signedPath(1e-70), CPM},
		"weigh less than 1e-60":       {signedPath(1, -1e-70), Modularity},
	} {
		_, err := New(c.graph, c.objective, 1, SolversPower(c.graph, c.objective))
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
}

func TestOnlySmallWeightsStandForDecimals(t *testing.T) {
	for weight, want := range map[float64]float64{1_125_899.9: 0.1, 1_125_900.1: 0} {
		g := signedPath(weight, 0.3)
		if got, ofSolvers := commonFactor(g), lattice.Factor(g); got != want || ofSolvers != want {
			t.Errorf("%v: the checker has %v and the solvers %v, want %v", weight, got, ofSolvers, want)
		}
	}
}
