package table

import (
	"slices"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	// matrixSample is small, since a row can be long.
	matrixSample = MaxTitleRows + 8
	// From this width on, a table of numbers alone is no edge list.
	wideTable = 4
)

// matrixLayout says where the labels of an adjacency matrix are.
type matrixLayout struct {
	// labels is nil without a header. The entries begin below headerLine.
	labels     []string
	headerLine int
	// margin counts the blank columns at the left, and the one of row labels.
	margin    int
	rowLabels bool
}

func findMatrixLayout(sample []delimited.Row) (layout matrixLayout, body []delimited.Row) {
	for len(sample) > 2 && len(sample[0].Fields) < len(sample[1].Fields)-1 && text.IsNotNumber(sample[0].Fields[len(sample[0].Fields)-1]) {
		layout.headerLine, sample = sample[0].Line, sample[1:]
	}
	if layout.margin = delimited.FirstFilledColumn(sample); len(sample) < 2 {
		return layout, sample
	}
	first, rest := sample[0].Fields[layout.margin:], sample[1:]
	// R's write.table has no cell above the row labels.
	for _, labels := range [][]string{first[1:], first} {
		unlisted := func(row delimited.Row) bool { return !slices.Contains(labels, row.Field(layout.margin)) }
		numbersAlone := len(labels) < len(first) && text.IsNumber(first[0]) || len(labels) == len(first) && len(rest[0].Fields) != layout.margin+len(first)+1
		if !numbersAlone && !slices.ContainsFunc(rest, unlisted) {
			return matrixLayout{labels, sample[0].Line, layout.margin + 1, true}, rest
		}
	}
	if slices.ContainsFunc(first, text.IsNotNumber) || len(sample) == len(first)+1 && text.AllDistinct(first) {
		layout.labels, layout.headerLine = first, sample[0].Line
		return layout, rest
	}
	return layout, sample
}

// looksLikeMatrix also accepts a table that is too wide or too short to be read as
// one, since it would be misread as an edge list.
func looksLikeMatrix(rows delimited.Rows) (bool, error) {
	layout, body := findMatrixLayout(delimited.Sample(rows, matrixSample))
	if _, _, named := namedEnds(layout.labels); named || len(body) < 2 {
		return false, nil
	}
	if layout.rowLabels && len(layout.labels) >= wideTable && text.AllDistinct(layout.labels) && len(body[0].Fields) > wideTable && hasDistinctRows(layout, body) {
		return true, nil
	}
	width, cells, zeros := 0, 0, 0
	for _, row := range body {
		entries := row.Fields[min(len(row.Fields), layout.margin):]
		if layout.labels != nil && !layout.rowLabels {
			entries = entries[min(len(entries), 1):]
		}
		if slices.ContainsFunc(entries, text.IsNotNumber) {
			return false, nil
		}
		for _, field := range entries {
			if value, _ := text.ParseNumber(field); value == 0 {
				zeros++
			}
		}
		width, cells = max(width, len(row.Fields)-layout.margin), cells+len(entries)
	}
	square := len(body) == width || len(body) < width && len(body) > MaxTitleRows/2
	switch {
	case layout.rowLabels:
		return len(layout.labels) >= wideTable || len(body) == len(layout.labels) && (slices.ContainsFunc(layout.labels, text.IsNotNumber) || zeros >= len(body)), nil
	case width >= wideTable:
		return square && zeros > 0 || 3*zeros > cells, nil
	case width == 3 && square && layout.labels == nil && hasZeroDiagonal(body):
		return false, text.Faultf(body[0].Line, "this can be read as a matrix or as an edge list; pass --format %s or %s", Matrix, EdgeList)
	}
	return width == 3 && square && layout.labels != nil && hasZeroDiagonal(body), nil
}

// hasDistinctRows is false for an edge list whose first vertex recurs.
func hasDistinctRows(layout matrixLayout, body []delimited.Row) bool {
	var labels []string
	for _, row := range body {
		labels = append(labels, row.Field(layout.margin-1))
	}
	return text.AllDistinct(labels)
}

func hasZeroDiagonal(rows []delimited.Row) bool {
	for i, row := range rows {
		if value, ok := text.ParseNumber(row.Field(i)); !ok || value != 0 {
			return false
		}
	}
	return true
}

func ReadMatrix(content string, b *network.Builder) error {
	dialect := delimited.Sniff(content, nil)
	b.Decimals.CommaIsDecimal = dialect.Delimiter == ';'
	return readMatrixRows(dialect.Rows(content), b)
}

func readMatrixRows(rows delimited.Rows, b *network.Builder) error {
	layout, body := findMatrixLayout(delimited.Sample(rows, matrixSample))
	if layout.labels == nil && len(body) > 0 {
		for v := range len(body[0].Fields) - layout.margin {
			b.Vertex(strconv.Itoa(v))
		}
	}
	for v, label := range layout.labels {
		if label == "" || int(b.Vertex(label)) != v {
			return text.Faultf(layout.headerLine, "the rows of this matrix do not have the labels of its columns, or a label is repeated")
		}
	}
	b.Weight, b.Ordered, b.Directed, b.Mirrored = network.MatrixEntries, true, true, true
	n, count, lastLine := len(b.Names), 0, 1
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
			u, known = b.Find(row.Field(layout.margin - 1))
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
			if err := b.Cell(row.Line, u, int32(v), field); err != nil {
				return err
			}
		}
	}
	if b.FinishMatrix(); count < n {
		return text.Faultf(lastLine, "the matrix has %d columns, but ends after %d rows", n, count)
	}
	return nil
}
