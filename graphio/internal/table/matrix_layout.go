package table

import (
	"fmt"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
)

// From this width on, a table of numbers alone is seldom a list of edges.
const wideTable = 4

// matrixLayout says where the labels and the entries of a matrix are.
type matrixLayout struct {
	// labels are those of the columns, and nil without a header.
	labels     []string
	headerLine int
	// margin counts the blank columns at the left, and the one of row labels.
	margin int
	// corner is the heading of the row labels.
	rowLabels bool
	corner    string
	// body is the part of the table's head that has entries.
	body []delimited.Row
}

func isEntry(field string) bool {
	return field == "" || field == "-" || text.IsNumber(field) || suspect.IsMissing(field)
}

func isLabel(field string) bool { return !isEntry(field) }

func (l matrixLayout) entries(row delimited.Row) []string {
	return row.Fields[min(len(row.Fields), l.margin):]
}

func (l matrixLayout) rowLabel(row delimited.Row) string { return row.Field(l.margin - 1) }

func (l matrixLayout) sampledRowLabels() (labels []string) {
	for _, row := range l.body {
		labels = append(labels, l.rowLabel(row))
	}
	return labels
}

func (l matrixLayout) columns() int {
	columns := len(l.labels)
	for i := 0; i < len(l.body) && l.labels == nil; i++ {
		columns = max(columns, len(l.entries(l.body[i])))
	}
	return columns
}

func (t *table) matrixLayout() matrixLayout {
	rows := t.head
	for len(rows) > 2 && isMatrixTitle(rows[0], rows[1]) {
		rows = rows[1:]
	}
	l := matrixLayout{margin: delimited.FirstFilledColumn(rows), body: rows}
	if len(rows) < 2 {
		return l
	}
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

// cells is a census of the sampled entries.
type cells struct {
	total, zeros int
	binary       bool
	// thin counts the columns, of the first two, that have as many zeros as no end has.
	thin int
}

// census reports false if some entry is a word.
func (l matrixLayout) census() (c cells, numeric bool) {
	const mostRows = 200
	rows, columns := l.body[:min(len(l.body), mostRows)], l.columns()
	c.binary, c.total = true, len(rows)*columns
	var zerosIn [2]int
	for _, row := range rows {
		entries := l.entries(row)
		if slices.ContainsFunc(entries, isLabel) {
			return c, false
		}
		c.zeros += max(0, columns-len(entries))
		for column, field := range entries {
			value, _ := text.ParseNumber(field)
			if c.binary = c.binary && (value == 0 || value == 1); value != 0 {
				continue
			}
			if c.zeros++; column < len(zerosIn) {
				zerosIn[column]++
			}
		}
	}
	for _, zeros := range zerosIn {
		if 5*zeros >= len(rows) {
			c.thin++
		}
	}
	return c, true
}

// looksLikeMatrix also accepts a table that is too wide or too short to be read as
// one, since it would be misread as an edge list.
func (t *table) looksLikeMatrix() (bool, error) {
	if len(t.head) < 2 || t.complete && len(t.head) > 3 && delimited.UsualWidth(t.head) == 2 && len(t.head[0].Fields) == 2 {
		return false, nil
	}
	l := t.matrixLayout()
	if len(l.body) < 2 || l.columns() < 2 || namesEnds(append([]string{l.corner}, l.labels...)) {
		return false, nil
	}
	if l.rowLabels && l.labels != nil && l.columns() >= wideTable && len(l.body[0].Fields) > wideTable && l.isLabelledAlike() {
		return true, nil
	}
	c, numeric := l.census()
	switch {
	case !numeric || l.labels == nil && l.isRagged():
		return false, nil
	case l.rowLabels:
		return l.isLabelledMatrix(c), nil
	}
	return t.isUnlabelledMatrix(l, c)
}

func (l matrixLayout) isRagged() bool {
	return 2*len(slices.DeleteFunc(slices.Clone(l.body), func(row delimited.Row) bool { return len(row.Fields) == len(l.body[0].Fields) })) > len(l.body)/2
}

// isLabelledAlike reports whether the rows have labels of the columns, each once.
func (l matrixLayout) isLabelledAlike() bool {
	rowLabels := l.sampledRowLabels()
	return text.AllDistinct(l.labels) && text.AllDistinct(rowLabels) && sharedLabels(rowLabels, l.labels) == len(rowLabels)
}

func (l matrixLayout) isLabelledMatrix(c cells) bool {
	rowLabels := l.sampledRowLabels()
	inWords, square := slices.ContainsFunc(rowLabels, isLabel), len(l.body) == l.columns()
	switch {
	case !text.AllDistinct(rowLabels):
		return false
	case l.labels == nil:
		return l.columns() >= 3 && (square && l.isSymmetric() || c.thin == 2)
	case l.isLabelledAlike() && square:
		return inWords || c.zeros >= len(l.body) || l.isSymmetric()
	case weightColumn(l.labels, noEnds) != heading.None && l.columns() <= wideTable && !(c.binary && c.zeros > 0):
		return false
	case square && l.columns() >= 3 && l.isSymmetric(), c.binary && c.zeros > 0:
		return true
	}
	return c.thin == 2 && (inWords || l.columns() >= wideTable) || inWords && l.corner == "" && len(pairedEnds(l.labels)) == 0
}

func (t *table) isUnlabelledMatrix(l matrixLayout, c cells) (bool, error) {
	columns := l.columns()
	// The head of a large table has only its first rows.
	square := len(l.body) == columns || !t.complete && len(l.body) < columns
	regular := square && (l.isSymmetric() || l.hasBlankDiagonal())
	doubt := func() error {
		return refusal(l.body[0].Line, "this can be read as a matrix or as an edge list", matrixOffer(Matrix, l.body[0]), offer{"--format " + EdgeList, "the first row is one edge"})
	}
	switch {
	case columns < 3:
		return false, nil
	case columns == 3 && l.labels == nil:
		if square && (l.hasBlankDiagonal() || l.isSymmetric() && l.hasUnitDiagonal()) {
			return false, doubt()
		}
		return false, nil
	case regular, c.binary && c.zeros > 0 && len(l.body) >= 3, columns >= wideTable && c.thin == 2 && 3*c.zeros > c.total:
		return true, nil
	case square && columns > 2*wideTable, square && columns >= wideTable && c.zeros >= columns:
		return true, nil
	case square && columns >= wideTable && l.labels == nil:
		return false, doubt()
	}
	return false, nil
}

func matrixOffer(format string, first delimited.Row) offer {
	kind := map[string]string{Matrix: "rows and columns are the same vertices", Biadjacency: "rows and columns are two sides"}[format]
	return offer{"--format " + format, fmt.Sprintf("%s, and the first row has %s", kind, text.QuoteAll(first.Fields))}
}
