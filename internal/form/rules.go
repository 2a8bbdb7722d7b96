package form

import (
	"math"
	"slices"
)

// IsPlain reports whether there is one term whose masses are the graph's degrees, and the
// graph's weights are the form's. Those allow the fastest kernels.
func (f *Form) IsPlain() bool { return f.plain }

// Rules is a set of properties that a form has, or a problem on some of its vertices. A reduction or an engine
// that rests on any asks for them by name, and is left out or weakened where one fails. So a new objective or
// constraint says here which rules it breaks, and no solver need know of it.
type Rules uint8

// The rules.
const (
	// NonNegativeNull says that no pair gains from the null model.
	NonNegativeNull Rules = 1 << iota
	// ConvexNull says that the null model of a set is the square of one sum of positive masses, or that there
	// is none. Only then does a tangent bound it from below, and an even split bound what a division saves of it.
	ConvexNull
	// NonNegativeWeights says that no edge repels.
	NonNegativeWeights
	// Local says that a community may be cut where it has no edge, and loses nothing by that. Vertices that are
	// fixed together count as adjacent. Then some optimal partition has connected communities, components can
	// be solved apart, and only adjacent communities can gain by a merge.
	Local
	// AllSetsAllowed says that any set may be a community, once the vertices that are fixed together are contracted.
	AllSetsAllowed
)

// Include reports whether all the needed rules hold.
func (r Rules) Include(needed Rules) bool { return r&needed == needed }

// With returns the rules with some added if they hold, and taken out if they do not.
func (r Rules) With(some Rules, hold bool) Rules {
	if hold {
		return r | some
	}
	return r &^ some
}

// Rules returns those that hold on the whole graph. More may hold on a part of it.
func (f *Form) Rules() (rules Rules) {
	rules = rules.With(NonNegativeNull, f.nonNegative)
	rules = rules.With(ConvexNull, f.nonNegative && len(f.parts.Terms) <= 1)
	rules = rules.With(NonNegativeWeights, !f.graph.Kind().Signed)
	// Each constraint allows all subsets of a set that it allows, so none stands in the way of a cut.
	rules = rules.With(Local, f.nonNegative)
	rules = rules.With(AllSetsAllowed, !f.IsConstrained())
	return rules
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
