package form

// Share returns the part of the tolerance that a set may use, so that the shares of disjoint
// sets add up to at most 1. It follows the size of the set's rounding errors: its weight, and
// where the null model counts vertices, their number too.
func (f *Form) Share(members []int32) float64 {
	if f.parts.Total == 0 {
		return 0
	}
	degrees := 0.0
	for _, v := range members {
		degrees += f.graph.Degree(int(v))
	}
	byWeight := degrees / (2 * f.graph.TotalWeight())
	if !f.countsVertices() {
		return byWeight
	}
	return (byWeight + float64(len(members))/float64(f.graph.Vertices())) / 2
}
