package form

import (
	"math"

	"github.com/modmax/modmax/internal/lattice"
)

// Spacing returns a number of which the values of any two partitions differ by a whole multiple. It
// is 0 if there is none that stands well clear of the rounding errors. It takes O(n + edges).
func (f *Form) Spacing() float64 {
	if f.parts.Degree == 0 || f.parts.Total == 0 {
		return 0
	}
	var factor float64
	denominator := 1.0
	if f.countsVertices() {
		// The resolution of CPM is a weight.
		factor = lattice.Factor(f.graph, f.parts.Resolution)
	} else {
		factor = lattice.Factor(f.graph)
		denominator = lattice.Denominator(f.parts.Resolution)
	}
	if denominator == 0 {
		return 0
	}
	degree := float64(f.parts.Degree)
	spacing := math.Pow(factor/f.graph.TotalWeight(), degree) * (math.Pow(f.parts.Total, degree-1) / f.parts.Scale) / denominator

	magnitude := 1.0
	for _, term := range f.parts.Terms {
		extent := 0.0
		for _, mass := range term.Mass {
			extent += math.Abs(mass)
		}
		magnitude += math.Abs(term.Coefficient) * (extent / f.parts.Scale) * (extent / f.parts.Total)
	}
	if sums := float64(f.graph.Edges() + f.graph.Vertices()); !(spacing >= max(1e-10, 2e-13*sums)*magnitude) {
		return 0
	}
	// So far the spacing is a share of the total weight.
	return spacing * f.ValueScale()
}
