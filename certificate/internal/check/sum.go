package check

import "math"

// sum adds up terms, and keeps what is needed to bound the error (running error analysis; Higham 2002,
// chapter 3). Each addition errs by at most one rounding of its result.
type sum struct {
	value float64
	// magnitude adds up the sizes of the terms, and rounding the errors of the additions.
	magnitude, rounding float64
}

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

// above is at least the exact sum, if each term is wrong by at most slop times its size. The rounding counts
// twice, which covers the additions here. After an overflow the result is +Inf or NaN, so callers ask
// whether it is small enough, and never whether it is too large.
func (s sum) above(slop float64) float64 { return s.value + 2*s.rounding + slop*s.magnitude }

// below is the mirror image of above.
func (s sum) below(slop float64) float64 { return 2*s.value - s.above(slop) }
