package form

import (
	"fmt"
	"math"

	"github.com/modmax/modmax/graph"
)

// baseTolerance is the gain that a proof in floating point may overlook. It is 10 to the power of
// −toleranceDigits.
const (
	baseTolerance   = 1e-9
	toleranceDigits = 9
)

// Tolerance returns the gain in value that a proof in floating point may overlook: 1e-9.
// In CPM one pair can cost more than all edges weigh, and values lose their decimals. The
// tolerance then rises by the least power of ten that is not below that cost. For values in
// units of weight it rises or falls likewise with the total weight.
func (f *Form) Tolerance() float64 {
	if f.parts.InWeights {
		return toleranceFor(f.ValueScale())
	}
	if !f.countsVertices() || f.parts.Total == 0 {
		return baseTolerance
	}
	pairCost := 0.0
	for _, term := range f.parts.Terms {
		pairCost += math.Abs(term.Coefficient) / f.parts.Scale / f.parts.Total
	}
	if pairCost <= 1 {
		return baseTolerance
	}
	return toleranceFor(pairCost)
}

// toleranceFor returns baseTolerance times the least power of ten that is not below size.
func toleranceFor(size float64) float64 {
	return math.Pow10(int(math.Ceil(math.Log10(size))) - toleranceDigits)
}

// Value returns that of a partition, summed in twice the precision, in O(n + edges). A
// graph without edges has the value 0.
func (f *Form) Value(p graph.Partition) (float64, error) {
	if f.plain {
		return f.graph.Modularity(p, f.parts.Resolution)
	}
	if len(p) != f.graph.Vertices() {
		return 0, fmt.Errorf("the partition has %d vertices, but the graph has %d", len(p), f.graph.Vertices())
	}
	return f.Line(p).At(f.parts.Resolution).Float64(), nil
}
