package form

import (
	"math"
	"slices"
)

// Attraction returns terms whose sum for any pair is not negative, and at least what the pair
// gains from the null model. There are none if that is not negative.
//
// A term, or two of the form (out + in)² − (out − in)², mostly has one sign for all pairs.
// Those that attract are kept, and those that repel left out.
func (f *Form) Attraction() (attraction []Term) {
	for rest := f.parts.Terms; len(rest) > 0; {
		block := rest[:1]
		if len(rest) > 1 && (isNonNegative(rest[:2]) || isNonNegative(negated(rest[:2]))) {
			block = rest[:2]
		}
		rest = rest[len(block):]
		switch {
		case isNonNegative(block):
		case isNonNegative(negated(block)):
			attraction = append(attraction, negated(block)...)
		default:
			attraction = append(attraction, absolute(block[0]))
		}
	}
	return attraction
}

func negated(terms []Term) []Term {
	terms = slices.Clone(terms)
	for i := range terms {
		terms[i].Coefficient *= -1
	}
	return terms
}

func absolute(term Term) Term {
	masses := make([]float64, len(term.Mass))
	for v, mass := range term.Mass {
		masses[v] = math.Abs(mass)
	}
	return Term{math.Abs(term.Coefficient), masses}
}
