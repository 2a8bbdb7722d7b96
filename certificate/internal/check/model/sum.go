package model

// maxWholeSum takes the place of maxWholeTotal for the sum, in which no weight is multiplied by another.
// Sums of whole weights would be exact up to 2⁵³; this is where the solvers begin to scale them.
const maxWholeSum = 1 << 36

// sum is the weight inside the communities (Grötschel and Wakabayashi 1989). It has no null model, so a
// pair is worth just its weight. Its values are not normalised: the Divisor only undoes the scaling of the
// weights by a power of two, which rounds nothing.
func (m *Model) sum() {
	m.Scale = 1
	m.Divisor = m.positive
	m.NonNegative = true
	m.ValueDegree = 1
	m.isSum = true
}
