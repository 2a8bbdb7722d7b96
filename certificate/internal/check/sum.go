package check

import "math"

// sum adds terms that each have an error of at most slop times their size.
type sum struct{ value, magnitude, rounding float64 }

func (s *sum) add(terms ...float64) {
	for _, term := range terms {
		s.addSized(term, math.Abs(term))
	}
}

// addSized adds a term in which parts of this size in all may have cancelled.
func (s *sum) addSized(term, size float64) {
	s.value += term
	s.magnitude += size
	s.rounding += unit * math.Abs(s.value)
}

// addTimes adds a multiple of another sum. The slop must cover the rounding of that sum.
func (s *sum) addTimes(factor float64, other sum) {
	s.addSized(factor*other.value, math.Abs(factor)*other.magnitude)
}

// above is at least the exact sum.
func (s sum) above(slop float64) float64 { return s.value + 2*s.rounding + slop*s.magnitude }
