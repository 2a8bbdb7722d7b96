package table

import (
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
)

// widestMargin is how many columns may describe the rows of a matrix before its entries.
const widestMargin = 10

// withWideMargin finds a matrix with several such columns, such as a number and a name.
// isMatrix says that the user has called the table one.
func withWideMargin(header delimited.Row, body []delimited.Row, isMatrix bool) (l matrixLayout, found bool) {
	var leading []*column
	for index := range min(len(header.Fields)-1, widestMargin) {
		leading = append(leading, profile(index, "", body))
	}
	l, names := squareMargin(header, body, leading)
	if names == nil {
		l.margin = textMargin(header, leading, isMatrix)
		l.labels = header.Fields[l.margin:]
		names = namingColumn(leading, l.margin)
	}
	l.body = body
	if names == nil || len(body) < 2 || len(l.labels) < 2 || !l.hasWideMargin() {
		return l, false
	}
	// The ends of a list of edges may lack headings too, but they share names.
	first := delimited.FirstFilledColumn(body)
	x, y := fieldsOf(body, first), fieldsOf(body, first+1)
	if !isMatrix && !slices.Equal(x, y) && sharedLabels(x, y) > 0 && all(body, first, isLabel) {
		return l, false
	}
	l.headerLine = header.Line
	l.rowLabels = true
	l.labelColumn = names.index
	return l, true
}

// squareMargin finds a header that ends with the values of one leading column. If those are
// numbers, and another column has names, the names replace them.
func squareMargin(header delimited.Row, body []delimited.Row, leading []*column) (l matrixLayout, names *column) {
	size := len(body)
	if size < 3 || size > len(header.Fields) {
		return l, nil
	}
	l.margin = max(len(header.Fields), delimited.UsualWidth(body)) - size
	l.labels = header.Fields[len(header.Fields)-size:]
	for _, c := range leading[:min(len(leading), l.margin)] {
		labels := fieldsOf(body, c.index)
		if !c.isKey() || sharedLabels(labels, l.labels) < size {
			continue
		}
		named := namingColumn(leading, l.margin)
		if c.kind != word && named != nil && slices.Equal(labels, l.labels) {
			l.labels = fieldsOf(body, named.index)
			return l, named
		}
		// Numbers alone may as well be lists of neighbours.
		if slices.ContainsFunc(leading, func(c *column) bool { return c.kind == word }) {
			return l, c
		}
	}
	return l, nil
}

// textMargin counts the columns without a heading and, in a known matrix, those up to the last text.
func textMargin(header delimited.Row, leading []*column, isMatrix bool) int {
	margin := delimited.FirstFilledColumn([]delimited.Row{header})
	for _, c := range leading {
		if isMatrix && c.kind == word && isLabel(header.Field(c.index+1)) {
			margin = max(margin, c.index+1)
		}
	}
	return margin
}

// namingColumn returns the first of the margin that has a different word in each row, or nil.
func namingColumn(leading []*column, margin int) *column {
	for _, c := range leading[:min(len(leading), margin)] {
		if c.kind == word && c.isKey() && !c.hasGaps() {
			return c
		}
	}
	return nil
}
