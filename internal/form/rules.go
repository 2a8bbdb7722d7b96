package form

import (
	"math"
	"slices"
)

// IsPlain reports whether there is one term whose masses are the graph's degrees, and the
// graph's weights are the form's. Those allow the fastest kernels.
func (f *Form) IsPlain() bool { return f.plain }

// HasNonNegativeNull reports whether no pair gains from the null model. Then vertices with
// no edge between them never gain by being together: some optimal partition has connected
// communities, components can be solved apart, and only adjacent communities can gain by
// a merge.
func (f *Form) HasNonNegativeNull() bool { return f.nonNegative }

// HasConvexNull reports whether the null model of a set is the square of one sum of
// positive masses, or there is none. Only then does a tangent bound it from below, and an even
// split bound what a division saves of it.
func (f *Form) HasConvexNull() bool {
	return f.nonNegative && len(f.parts.Terms) <= 1
}

// countsVertices reports whether there is a null model whose masses count vertices, as in CPM, and
// so do not follow the weights.
func (f *Form) countsVertices() bool { return !f.parts.SelfPairs && len(f.parts.Terms) > 0 }

// isNonNegative pairs each negative term with the one before it. If c ≥ |c′| and
// x ≥ |y|, then c·x(u)·x(v) − |c′|·y(u)·y(v) ≥ 0.
func isNonNegative(terms []Term) bool {
	for i, term := range terms {
		if term.Coefficient >= 0 {
			if slices.ContainsFunc(term.Mass, func(x float64) bool { return x < 0 }) {
				return false
			}
			continue
		}
		if i == 0 || terms[i-1].Coefficient < -term.Coefficient {
			return false
		}
		for v, y := range term.Mass {
			if math.Abs(y) > terms[i-1].Mass[v] {
				return false
			}
		}
	}
	return true
}
