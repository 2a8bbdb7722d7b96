package table

import (
	"math"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
)

// matrixLayout says where the labels and the entries of a matrix are.
type matrixLayout struct {
	// labels are those of the columns, and nil without a header.
	labels     []string
	headerLine int
	// margin counts the columns before the entries. If rowLabels is set, labelColumn is the
	// one of them that names the rows, and corner is its heading.
	margin      int
	rowLabels   bool
	labelColumn int
	corner      string
	// body is the part of the table's head that has entries.
	body []delimited.Row
}

func isLabel(field string) bool {
	return text.IsNotNumber(field) && field != "-" && !suspect.IsMissing(field)
}

// isUnknown finds an entry that was not observed. A formula that failed is an error instead.
func isUnknown(field string) bool {
	return field == "-" || field == "#N/A" || suspect.IsMissing(field) && field[0] != '#'
}

func (l matrixLayout) entries(row delimited.Row) []string {
	return row.Fields[min(len(row.Fields), l.margin):]
}

func (l matrixLayout) rowLabel(row delimited.Row) string { return row.Field(l.labelColumn) }

func (l matrixLayout) sampledRowLabels() []string { return fieldsOf(l.body, l.labelColumn) }

func fieldsOf(rows []delimited.Row, column int) (fields []string) {
	for _, row := range rows {
		fields = append(fields, row.Field(column))
	}
	return fields
}

// hasWideMargin reports whether more than the labels stand before the entries.
func (l matrixLayout) hasWideMargin() bool { return l.margin > delimited.FirstFilledColumn(l.body)+1 }

func (l matrixLayout) columns() int {
	columns := len(l.labels)
	for i := 0; i < len(l.body) && l.labels == nil; i++ {
		columns = max(columns, len(l.entries(l.body[i])))
	}
	return columns
}

func (t *table) matrixLayout() matrixLayout {
	rows := t.head
	if t.labelsEntries() {
		header := rows[0].Fields
		return matrixLayout{labels: header[1:], margin: 1, rowLabels: true, corner: header[0], body: rows[1:]}
	}
	for t.held == nil && len(rows) > 2 && isMatrixTitle(rows[0], rows[1]) {
		rows = rows[1:]
	}
	l := matrixLayout{margin: delimited.FirstFilledColumn(rows), body: rows}
	if len(rows) < 2 {
		return l
	}
	isAsked := t.Options.Format == Matrix || t.Options.Format == Biadjacency
	if wide, found := withWideMargin(rows[0], rows[1:], isAsked); found && t.Options.Header != withoutHeader {
		return wide
	}
	l.labelColumn = l.margin
	first, rest := rows[0].Fields[l.margin:], rows[1:]
	hasWords := func(rows []delimited.Row) bool {
		return slices.ContainsFunc(rows, func(row delimited.Row) bool { return isLabel(row.Field(l.margin)) })
	}
	// R's write.table has no cell above the row labels.
	lacksCorner := len(rest[0].Fields) == l.margin+len(first)+1 && first[0] != ""
	hasHeader := slices.ContainsFunc(first[1:], isLabel) || first[0] == "" && rest[0].Field(l.margin) != "" || lacksCorner ||
		isLabel(first[0]) && (!hasWords(rest) || isNumbering(first[1:]) && len(first) > 3) ||
		len(rows) == len(first)+1 && len(first) > 2 && text.AllDistinct(first)
	if t.Options.Header != "" {
		hasHeader = t.Options.Header == withHeader
	}
	if !hasHeader {
		if l.rowLabels = hasWords(rows); l.rowLabels {
			l.margin++
		}
		return l
	}
	l.labels, l.headerLine, l.body = first, rows[0].Line, rest
	listed := !slices.ContainsFunc(rest, func(row delimited.Row) bool { return !slices.Contains(first[1:], row.Field(l.margin)) })
	switch {
	case lacksCorner:
		l.rowLabels = true
	case first[0] == "", hasWords(rest), isLabel(first[0]) && listed, isLabel(first[0]) && len(rest) > 2 && countsRows(rest, l.margin):
		l.rowLabels, l.corner, l.labels = true, first[0], first[1:]
	}
	if l.rowLabels {
		l.margin++
	}
	return l
}

func isMatrixTitle(row, next delimited.Row) bool {
	return len(row.Fields) < len(next.Fields)-1 && text.IsNotNumber(row.Fields[len(row.Fields)-1])
}

// countsRows reports whether a column rises from row to row, as ids do and entries do not.
func countsRows(rows []delimited.Row, column int) bool {
	c := profile(column, "", rows)
	return c.kind == whole && c.isKey() && c.neverFalls() && len(rows) >= fewRows
}

// entry is NaN for what is no number. The block is that of the sampled rows.
func (l matrixLayout) entry(row, column int) float64 {
	field := l.body[row].Field(l.margin + column)
	if field == "" || isUnknown(field) {
		return 0
	}
	if value, ok := text.ParseNumber(field); ok {
		return value
	}
	return math.NaN()
}

// block is the size of the square at the top left that the sample holds.
func (l matrixLayout) block() int {
	const most = 200
	return min(len(l.body), l.columns(), most)
}

func (l matrixLayout) isSymmetric() bool {
	for i := range l.block() {
		for j := range i {
			if !network.EqualButForRounding(l.entry(i, j), l.entry(j, i)) {
				return false
			}
		}
	}
	return true
}

func (l matrixLayout) hasBlankDiagonal() bool {
	return l.diagonalIs(func(x float64) bool { return x == 0 || math.IsNaN(x) || math.IsInf(x, 0) })
}

func (l matrixLayout) hasUnitDiagonal() bool {
	return l.diagonalIs(func(x float64) bool { return network.EqualButForRounding(x, 1) })
}

func (l matrixLayout) diagonalIs(test func(float64) bool) bool {
	for i := range l.block() {
		if !test(l.entry(i, i)) {
			return false
		}
	}
	return true
}
