package network

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
)

// MatrixEntries is where the weights of a matrix come from.
const MatrixEntries = "the entries"

// Cell adds an entry of a matrix, in which 0 and nothing mean no edge. Correlations and
// inverse distances often have NaN or infinity on the diagonal, for no loop. NaN elsewhere is
// an entry that was not observed.
func (b *Builder) Cell(line int, u, v int32, field string) error {
	field = strings.TrimSpace(field)
	value, isNumber := text.ParseNumber(field)
	switch {
	case field == "" || isNumber && value == 0:
		return nil
	case u == v && (suspect.IsMissing(field) || field == "-" || math.IsNaN(value) || math.IsInf(value, 0)):
		b.blankDiagonal++
		return nil
	case math.IsNaN(value):
		b.MissingEntry()
		return nil
	case !isNumber:
		return text.Faultf(line, "the entry %s of the matrix is not a number", text.Quote(field))
	}
	return b.Edge(line, u, v, field)
}

// Entry is Cell for a number that is not spelled.
func (b *Builder) Entry(line int, u, v int32, value float64) error {
	switch {
	case value == 0:
		return nil
	case math.IsNaN(value), math.IsInf(value, 0):
		return b.Cell(line, u, v, strconv.FormatFloat(value, 'g', -1, 64))
	}
	return b.WeightedEdge(line, u, v, value)
}

// MissingEntry counts one off the diagonal that was not observed, and so gives no edge.
func (b *Builder) MissingEntry() { b.missingEntries++ }

// FinishMatrix takes a matrix of zeros and ones for one without weights.
func (b *Builder) FinishMatrix() {
	if !slices.ContainsFunc(b.edges, func(e graph.Edge) bool { return e.Weight != 1 }) {
		b.weighted, b.unweighted = 0, len(b.edges)
	}
}
