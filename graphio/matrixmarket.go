package graphio

import (
	"bufio"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

// marketReader reads a Matrix Market file as an adjacency matrix.
type marketReader struct {
	*builder
	dense, symmetric, pattern bool
	sizeLine, declared, found int
	// row and column are those of the next dense entry.
	row, column int32
}

func readMatrixMarket(file *source, b *builder) error {
	banner, _ := text.CutLine(strings.TrimSpace(file.text))
	words := strings.Fields(strings.ToLower(banner))
	says := func(word string) bool { return slices.Contains(words, word) }
	if says("complex") || says("skew-symmetric") {
		return text.Faultf(1, "a complex or skew-symmetric matrix has no weights of 0 or more")
	}
	r := marketReader{builder: b, dense: says("array"), symmetric: says("symmetric"), pattern: says("pattern")}
	b.input.Weight, b.directed, b.mirrored = matrixEntries, !r.symmetric, !r.symmetric
	for row, err := range spacedRows(file.text) {
		if err == nil && r.sizeLine == 0 {
			err = r.size(row)
		} else if err == nil {
			err = r.entry(row)
		}
		if err != nil {
			return err
		}
	}
	if r.sizeLine == 0 {
		return text.Faultf(1, "the size of the matrix is missing")
	}
	if r.dense {
		b.finishMatrix()
	}
	return checkCount(r.sizeLine, r.declared, r.found, "entries")
}

func (r *marketReader) size(row table.Row) (err error) {
	if r.sizeLine = row.Line; row.Field(0) != row.Field(1) {
		return text.Faultf(row.Line, "an adjacency matrix is square, but this is %s by %s", text.Quote(row.Field(0)), text.Quote(row.Field(1)))
	}
	if err := r.numberVertices(row.Line, row.Field(0)); err != nil {
		return err
	}
	switch n := len(r.names); {
	case !r.dense:
		r.declared, err = parseCount(row.Line, row.Field(2), "entries")
	case r.symmetric:
		r.declared = n * (n + 1) / 2
	default:
		r.declared = n * n
	}
	return err
}

func (r *marketReader) entry(row table.Row) error {
	if !r.dense {
		if r.found++; len(row.Fields) > 3 || len(row.Fields) < 3 && !r.pattern {
			return text.Faultf(row.Line, "expected a row, a column and a value, but found %s", quoteAll(row.Fields))
		}
		return r.numberedEdge(row.Line, row.Field(0), row.Field(1), row.Field(2))
	}
	for _, field := range row.Fields {
		if r.found++; r.found > r.declared {
			continue
		}
		if err := r.cell(row.Line, r.row, r.column, field); err != nil {
			return err
		}
		if r.row++; int(r.row) == len(r.names) {
			if r.row, r.column = 0, r.column+1; r.symmetric {
				r.row = r.column
			}
		}
	}
	return nil
}

func writeMatrixMarket(out *bufio.Writer, c content) error {
	g := c.Graph
	_, number := c.listing()
	printf(out, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %[1]d %d\n", g.Vertices(), g.Edges()+g.Loops())
	eachEdge(g, func(u, v int, weight float64) {
		printf(out, "%d %d %v\n", max(number[u], number[v]), min(number[u], number[v]), weight)
	})
	return nil
}
