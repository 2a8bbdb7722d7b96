package table

import (
	"cmp"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/object"
)

// This file has what differs for a table in memory that is a matrix.

// labelColumns counts those that are known to have the labels of the rows. A file has none.
func (h *heldTable) labelColumns() int {
	if h == nil || !h.Labelled {
		return 0
	}
	return 1
}

// hasOwnLabels finds rows that have just the labels of the columns. Only default ones can agree by accident.
func (h *heldTable) hasOwnLabels() bool {
	if h.labelColumns() == 0 || len(h.Headings) != h.Rows+1 || isNumbering(h.Headings[1:]) {
		return false
	}
	labels := make([]string, h.Rows)
	for row := range labels {
		labels[row] = h.Text(object.Cell{Row: row})
	}
	return text.AllDistinct(labels) && sharedLabels(labels, h.Headings[1:]) == h.Rows
}

// checkTinyMatrix doubts one in memory that may as well be two edges, or three with weights. Those have as many rows as
// columns, and so a data frame numbers both alike.
func (t *table) checkTinyMatrix() error {
	if !t.labelsEntries() || t.held.Rows >= wideTable || len(t.held.Columns) != t.held.Rows+1 {
		return nil
	}
	l := t.matrixLayout()
	if !isNumbering(l.labels) || !isNumbering(l.sampledRowLabels()) || l.isSymmetric() {
		return nil
	}
	return matrixOrEdges(l.body[0])
}

// labelsEntries reports whether the labels of the rows are known, and numbers follow them at once.
func (t *table) labelsEntries() bool {
	return t.held.labelColumns() > 0 && t.held.hasHeader() && len(t.held.Columns) > 1 &&
		!slices.ContainsFunc(fieldsOf(t.head[1:], 1), isLabel)
}

// setMatrixOrigins prefers the label of a row to that of a column, if a vertex has both. A header that was once read
// from a file has turned numbers into text.
func (t *table) setMatrixOrigins(s matrixShape, rowVertex, columnVertex []int32) {
	for column, v := range columnVertex {
		t.SetOrigin(v, object.Cell{Row: object.None, Column: s.margin + column})
	}
	labels := object.None
	if s.rowLabels {
		labels = s.labelColumn
	}
	for row, v := range rowVertex {
		if t.Sides != nil || s.rowLabels && t.Names[v] == s.rows[row] {
			t.SetOrigin(v, object.Cell{Row: row, Column: labels})
		}
	}
}

// rowsForLabels returns rows that have at least the columns before the entries. To spell the entries too would take
// most of the time of reading.
func (t *table) rowsForLabels(margin int) delimited.Rows {
	if t.held == nil {
		return t.rows
	}
	labels := *t.held.Table
	labels.Columns = labels.Columns[:min(margin+1, len(labels.Columns))]
	return (&heldTable{Table: &labels}).all
}

// readHeldEntries is readEntries without the way through text, for the entries that are numbers.
func (t *table) readHeldEntries(s matrixShape, rowVertex, columnVertex []int32) error {
	if s.margin+len(columnVertex) > len(t.held.Columns) || len(rowVertex) > t.held.Rows {
		return text.Faultf(0, "its labels do not fit its entries")
	}
	if s.labels == nil && s.margin+len(columnVertex) < len(t.held.Columns) {
		return text.Faultf(1, "the matrix has %d columns, but this row ends early", len(t.held.Columns)-s.margin)
	}
	for row, u := range rowVertex {
		for column, v := range columnVertex {
			at := object.Cell{Row: row, Column: s.margin + column}
			var err error
			if number, isNumber := t.held.Number(at); isNumber {
				err = t.Entry(row+1, u, v, number)
			} else {
				err = t.readEntry(row+1, u, v, cmp.Or(t.held.Text(at), missingValue))
			}
			if err != nil {
				return err
			}
		}
	}
	t.FinishMatrix()
	return nil
}
