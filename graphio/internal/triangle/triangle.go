// Package triangle reads the instances of CP-Lib (Sørensen and Letchford 2024): the number of vertices,
// and then the entries above the diagonal of a symmetric matrix, row by row. Line ends mean no more
// than other white space.
package triangle

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

type reader struct {
	*network.Builder
	// headerLine has the number of vertices. It is 0 until that is read.
	headerLine int
	// lastLine has the latest number.
	lastLine int
	// row and column are those of the next entry.
	row, column int32
	entries     int64
}

// Read fills b.
func Read(content string, b *network.Builder) error {
	b.Weight = network.MatrixEntries
	r := reader{Builder: b, column: 1}
	for number, line := range text.Lines(content) {
		for field := range strings.FieldsSeq(line) {
			if err := r.take(number, field); err != nil {
				return err
			}
		}
	}
	if r.headerLine == 0 {
		return text.Faultf(1, "the number of vertices is missing")
	}
	if r.entries < r.pairs() {
		return text.Faultf(r.lastLine,
			"a triangle for n = %d has %d entries, but only %d follow; the file may be cut short",
			len(b.Names), r.pairs(), r.entries)
	}
	b.FinishMatrix()
	return nil
}

// pairs is the number of entries that the file must have.
func (r *reader) pairs() int64 {
	n := int64(len(r.Names))
	return n * (n - 1) / 2
}

func (r *reader) take(line int, field string) error {
	r.lastLine = line
	if r.headerLine == 0 {
		r.headerLine = line
		return r.NumberVertices(line, field)
	}
	if r.entries == r.pairs() {
		return text.Faultf(line, "a triangle for n = %d has %d entries, but more follow, from %s on; it has no diagonal",
			len(r.Names), r.pairs(), text.Quote(field))
	}
	if err := r.Cell(line, r.row, r.column, field); err != nil {
		return err
	}
	r.entries++
	r.column++
	if int(r.column) == len(r.Names) {
		r.row++
		r.column = r.row + 1
	}
	return nil
}
