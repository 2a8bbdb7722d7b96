package ucinet

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// nextMatrix is the line between the lists of two matrices.
const nextMatrix = "!"

// readLists reads lines of a row, a column and perhaps a value, or of a row and all its
// columns.
func (r *reader) readLists() error {
	for r.more() {
		if strings.HasPrefix(r.rest, nextMatrix) {
			r.next()
			if r.more() {
				r.matrices = max(r.matrices, 2)
			}
			return nil
		}
		row, err := r.rows.resolve(r.line, r.next())
		for err == nil && !r.atLineEnd() {
			err = r.readTie(row)
		}
		if err != nil {
			return err
		}
	}
	if r.matrices > 1 {
		return text.Faultf(r.line, "%d matrices are declared, but no line %q ends the first", r.matrices, nextMatrix)
	}
	return nil
}

func (r *reader) readTie(row int32) error {
	column, err := r.columns.resolve(r.line, r.next())
	if err != nil {
		return err
	}
	value := ""
	if r.layout == edgeList && !r.atLineEnd() {
		value = r.next()
		if !r.atLineEnd() {
			return text.Faultf(r.line, "expected two vertices and a value, but %s follows them", text.Quote(r.next()))
		}
	}
	return r.add(row, column, value)
}

// readMatrix reads entries in their order, whatever the lines.
func (r *reader) readMatrix() error {
	rows, columns := r.rows.length(), r.columns.length()
	if rows != columns && (r.layout != fullMatrix || r.noDiagonal) {
		return text.Faultf(r.line, "a matrix of %d by %d has no diagonal and no halves", rows, columns)
	}
	var order []int32
	seen := make([]bool, columns)
	for len(order) < columns {
		column, err := r.position(r.columns, len(order), seen)
		if err != nil {
			return err
		}
		order = append(order, column)
	}
	seen = make([]bool, rows)
	for i := range rows {
		row, err := r.position(r.rows, i, seen)
		if err != nil {
			return err
		}
		if err := r.readRow(i, row, order); err != nil {
			return err
		}
	}
	if r.matrices <= 1 && r.more() {
		return text.Faultf(r.line, "the matrix of %d by %d is complete, but %s follows", rows, columns, text.Quote(r.next()))
	}
	return nil
}

// position returns that of the i-th row or column of the data.
func (r *reader) position(a *axis, i int, seen []bool) (int32, error) {
	if !a.embedded {
		return int32(i), nil
	}
	if !r.more() {
		return 0, r.cutShort()
	}
	position, err := a.resolve(r.line, r.next())
	if err != nil {
		return 0, err
	}
	if seen[position] {
		return 0, text.Faultf(r.line, "two rows or two columns have the label %s", text.Quote(a.labels[position]))
	}
	seen[position] = true
	return position, nil
}

func (r *reader) readRow(i int, row int32, order []int32) error {
	first, end := 0, len(order)
	switch r.layout {
	case upperHalf:
		first = i
	case lowerHalf:
		end = i + 1
	}
	for j := first; j < end; j++ {
		if j == i && r.noDiagonal {
			continue
		}
		if !r.more() {
			return r.cutShort()
		}
		word := r.next()
		if value, ok := text.ParseNumber(word); ok && value == 0 {
			continue
		}
		if err := r.add(row, order[j], word); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) cutShort() error {
	return text.Faultf(r.line, "the matrix of %d by %d ends early; the file may be cut short", r.rows.length(), r.columns.length())
}
