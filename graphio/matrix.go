package graphio

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	matrixEntries = "the entries"
	// matrixSample is small, since a row can be long.
	matrixSample = maxTitleRows + 8
	// From this width on, a table of numbers alone is no edge list.
	wideTable = 4
)

// cell adds an entry of a matrix, in which 0 and nothing mean no edge.
func (b *builder) cell(line int, u, v int32, field string) error {
	field = strings.TrimSpace(field)
	if value, ok := parseNumber(field); field == "" || ok && value == 0 {
		return nil
	} else if !ok {
		return text.Faultf(line, "the entry %s of the matrix is not a number", text.Quote(field))
	}
	return b.edge(line, u, v, field)
}

// finishMatrix takes a matrix of zeros and ones for one without weights.
func (b *builder) finishMatrix() {
	if !slices.ContainsFunc(b.edges, func(e graph.Edge) bool { return e.Weight != 1 }) {
		b.weighted, b.unweighted = 0, len(b.edges)
	}
}

// matrixLayout says where the labels of an adjacency matrix are.
type matrixLayout struct {
	// labels is nil without a header. The entries begin below headerLine.
	labels     []string
	headerLine int
	// margin counts the blank columns at the left, and the one of row labels.
	margin    int
	rowLabels bool
}

func isNotNumber(field string) bool { return field != "" && !isNumber(field) }

func findMatrixLayout(sample []table.Row) (layout matrixLayout, body []table.Row) {
	for len(sample) > 2 && len(sample[0].Fields) < len(sample[1].Fields)-1 && isNotNumber(sample[0].Fields[len(sample[0].Fields)-1]) {
		layout.headerLine, sample = sample[0].Line, sample[1:]
	}
	if layout.margin = firstFilledColumn(sample); len(sample) < 2 {
		return layout, sample
	}
	first, rest := sample[0].Fields[layout.margin:], sample[1:]
	// R's write.table has no cell above the row labels.
	for _, labels := range [][]string{first[1:], first} {
		unlisted := func(row table.Row) bool { return !slices.Contains(labels, row.Field(layout.margin)) }
		numbersAlone := len(labels) < len(first) && isNumber(first[0]) || len(labels) == len(first) && len(rest[0].Fields) != layout.margin+len(first)+1
		if !numbersAlone && !slices.ContainsFunc(rest, unlisted) {
			return matrixLayout{labels, sample[0].Line, layout.margin + 1, true}, rest
		}
	}
	if slices.ContainsFunc(first, isNotNumber) || len(sample) == len(first)+1 && allDistinct(first) {
		layout.labels, layout.headerLine = first, sample[0].Line
		return layout, rest
	}
	return layout, sample
}

func allDistinct(fields []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(fields)))) == len(fields)
}

// looksLikeMatrix also accepts a table that is too wide or too short to be read as
// one, since it would be misread as an edge list.
func looksLikeMatrix(rows table.Rows) (bool, error) {
	layout, body := findMatrixLayout(table.Sample(rows, matrixSample))
	if _, _, named := namedEnds(layout.labels); named || len(body) < 2 {
		return false, nil
	}
	if layout.rowLabels && len(layout.labels) >= wideTable && allDistinct(layout.labels) && len(body[0].Fields) > wideTable && hasDistinctRows(layout, body) {
		return true, nil
	}
	width, cells, zeros := 0, 0, 0
	for _, row := range body {
		entries := row.Fields[min(len(row.Fields), layout.margin):]
		if layout.labels != nil && !layout.rowLabels {
			entries = entries[min(len(entries), 1):]
		}
		if slices.ContainsFunc(entries, isNotNumber) {
			return false, nil
		}
		for _, field := range entries {
			if value, _ := parseNumber(field); value == 0 {
				zeros++
			}
		}
		width, cells = max(width, len(row.Fields)-layout.margin), cells+len(entries)
	}
	square := len(body) == width || len(body) < width && len(body) > maxTitleRows/2
	switch {
	case layout.rowLabels:
		return len(layout.labels) >= wideTable || len(body) == len(layout.labels) && (slices.ContainsFunc(layout.labels, isNotNumber) || zeros >= len(body)), nil
	case width >= wideTable:
		return square && zeros > 0 || 3*zeros > cells, nil
	case width == 3 && square && layout.labels == nil && hasZeroDiagonal(body):
		return false, text.Faultf(body[0].Line, "this can be read as a matrix or as an edge list; pass --format %s or %s", Matrix, EdgeList)
	}
	return width == 3 && square && layout.labels != nil && hasZeroDiagonal(body), nil
}

// hasDistinctRows is false for an edge list whose first vertex recurs.
func hasDistinctRows(layout matrixLayout, body []table.Row) bool {
	var labels []string
	for _, row := range body {
		labels = append(labels, row.Field(layout.margin-1))
	}
	return allDistinct(labels)
}

func hasZeroDiagonal(rows []table.Row) bool {
	for i, row := range rows {
		if value, ok := parseNumber(row.Field(i)); !ok || value != 0 {
			return false
		}
	}
	return true
}

func readMatrix(file *source, b *builder) error {
	dialect := table.Sniff(file.text, nil)
	b.decimals.commaIsDecimal = dialect.Delimiter == ';'
	return readMatrixRows(dialect.Rows(file.text), b)
}

func readMatrixRows(rows table.Rows, b *builder) error {
	layout, body := findMatrixLayout(table.Sample(rows, matrixSample))
	if layout.labels == nil && len(body) > 0 {
		for v := range len(body[0].Fields) - layout.margin {
			b.vertex(strconv.Itoa(v))
		}
	}
	for v, label := range layout.labels {
		if label == "" || int(b.vertex(label)) != v {
			return text.Faultf(layout.headerLine, "the rows of this matrix do not have the labels of its columns, or a label is repeated")
		}
	}
	b.input.Weight, b.input.ordered, b.directed, b.mirrored = matrixEntries, true, true, true
	n, count, lastLine := len(b.names), 0, 1
	seen := make([]bool, n)
	// Where blanks stand for zeros, rows may end early.
	blanks := layout.rowLabels && (len(body[0].Fields) != layout.margin+n || slices.Contains(body[0].Fields[layout.margin:], ""))
	for row, err := range rows {
		if err != nil {
			return err
		}
		if lastLine = row.Line; row.Line <= layout.headerLine {
			continue
		}
		u, known := int32(count), count < n
		if layout.rowLabels {
			u, known = b.index[row.Field(layout.margin-1)]
		}
		entries := row.Fields[min(len(row.Fields), layout.margin):]
		switch {
		case !known || seen[u]:
			return text.Faultf(row.Line, "this row of the matrix has no column of its own; if the file is an edge list, pass --format %s", EdgeList)
		case len(entries) > n, len(entries) < n && !blanks:
			return text.Faultf(row.Line, "the matrix has %d columns, but this row has %d entries", n, len(entries))
		}
		seen[u], count = true, count+1
		for v, field := range entries {
			if err := b.cell(row.Line, u, int32(v), field); err != nil {
				return err
			}
		}
	}
	if b.finishMatrix(); count < n {
		return text.Faultf(lastLine, "the matrix has %d columns, but ends after %d rows", n, count)
	}
	return nil
}
