package master

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/pricing"
)

// bends are the distances from the centre, as shares of a vertex's freedom, at which
// the penalty grows steeper.
var bends = []float64{0.0005, 0.0015, 0.004, 0.01, math.Inf(1)}

// Linear is the master on HiGHS. A piecewise linear penalty stands for the square
// of Projection.
type Linear struct {
	library *highs.Library
	model   highs.Model
	// The first columns are the duals, in multiples of unit.
	vertices, sets int
	unit           float64
}

// NewLinear takes the centre and freedom of NewProjection.
func NewLinear(library *highs.Library, centre, freedom []float64) *Linear {
	l := &Linear{library: library, vertices: len(centre), unit: slices.Max(freedom) / 1e4}
	for range centre {
		l.model.AddContinuous(-1, 0, math.Inf(1))
	}
	for v := range centre {
		terms, reached := []highs.Term{{Column: v, Coefficient: 1}}, 0.0
		for _, bend := range bends {
			slope, length := (reached+min(bend, 2*reached+bends[0]))/2, (bend-reached)*freedom[v]/l.unit
			for _, sign := range []float64{1, -1} {
				terms = append(terms, highs.Term{Column: l.model.AddContinuous(-slope, 0, length), Coefficient: sign})
			}
			reached = bend
		}
		l.model.AddRow(centre[v]/l.unit, centre[v]/l.unit, terms...)
	}
	return l
}

// Solve implements Master.
func (l *Linear) Solve(ctx context.Context, sets []pricing.Set) ([]float64, error) {
	for _, s := range sets[l.sets:] {
		terms := make([]highs.Term, len(s.Members))
		for i, v := range s.Members {
			terms[i] = highs.Term{Column: int(v), Coefficient: 1}
		}
		l.model.AddRow(s.Value/l.unit, math.Inf(1), terms...)
	}
	l.sets = len(sets)
	solution, err := l.library.Solve(ctx, &l.model, highs.Options{Settings: map[string]string{"primal_feasibility_tolerance": "1e-9"}})
	if err != nil {
		return nil, err
	}
	if solution.Status != highs.Optimal {
		return nil, errors.New("HiGHS did not solve the master problem")
	}
	duals := solution.Values[:l.vertices]
	for v := range duals {
		duals[v] *= l.unit
	}
	return duals, nil
}
