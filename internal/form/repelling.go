package form

// RepellingTerms returns how many of the first terms give, together, no pair a gain. Only the
// others can draw two vertices together that have no edge between them.
func (f *Form) RepellingTerms() int {
	count := len(f.parts.Terms)
	for !f.nonNegative && !isNonNegative(f.parts.Terms[:count]) {
		count--
	}
	return count
}
