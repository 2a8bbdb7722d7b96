package form

import "math"

// HasWholeValues reports whether every pair is worth a whole number of units of 1/Scale, with
// nothing rounded on the way, and whether the sizes of all pairs add up to less than 2⁵³.
func (f *Form) HasWholeValues() bool {
	// A coefficient that is γ times a total weight may have been rounded to a whole number,
	// unless γ has only a few binary places.
	const places = 1 << 10
	if !f.parts.Whole || !isWhole(places*f.parts.Resolution) {
		return false
	}
	// The masses are degrees, or else they count vertices.
	mostMass := 2 * f.parts.Total
	if f.countsVertices() {
		mostMass = float64(f.graph.Vertices())
	}
	null := 0.0
	for _, term := range f.parts.Terms {
		if !isWhole(term.Coefficient) || math.Abs(term.Coefficient) > (1<<52)/places {
			return false
		}
		null += math.Abs(term.Coefficient) * mostMass * mostMass / 2
	}
	return f.parts.Scale*f.parts.Total*f.ValueScale() <= 1<<51 && null <= 1<<52
}

func isWhole(x float64) bool { return x == math.Trunc(x) }
