// Package mtx reads and writes Matrix Market files.
package mtx

import (
	"bufio"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// marketReader reads a Matrix Market file as an adjacency matrix.
type marketReader struct {
	*network.Builder
	dense, symmetric, pattern bool
	sizeLine, declared, found int
	// row and column are those of the next dense entry.
	row, column int32
}

// Read fills b.
func Read(content string, b *network.Builder) error {
	banner, _ := text.CutLine(strings.TrimSpace(content))
	words := strings.Fields(strings.ToLower(banner))
	says := func(word string) bool { return slices.Contains(words, word) }
	if says("complex") || says("skew-symmetric") {
		return text.Faultf(1, "a complex or skew-symmetric matrix has no weights of 0 or more")
	}
	r := marketReader{Builder: b, dense: says("array"), symmetric: says("symmetric"), pattern: says("pattern")}
	b.Weight, b.Directed, b.Mirrored = network.MatrixEntries, !r.symmetric, !r.symmetric
	for row, err := range delimited.Spaced(content) {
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
		b.FinishMatrix()
	}
	return text.CheckCount(r.sizeLine, r.declared, r.found, "entries")
}

func (r *marketReader) size(row delimited.Row) (err error) {
	if r.sizeLine = row.Line; row.Field(0) != row.Field(1) {
		return text.Faultf(row.Line, "an adjacency matrix is square, but this is %s by %s", text.Quote(row.Field(0)), text.Quote(row.Field(1)))
	}
	if err := r.NumberVertices(row.Line, row.Field(0)); err != nil {
		return err
	}
	switch n := len(r.Names); {
	case !r.dense:
		r.declared, err = text.ParseCount(row.Line, row.Field(2), "entries")
	case r.symmetric:
		r.declared = n * (n + 1) / 2
	default:
		r.declared = n * n
	}
	return err
}

func (r *marketReader) entry(row delimited.Row) error {
	if !r.dense {
		if r.found++; len(row.Fields) > 3 || len(row.Fields) < 3 && !r.pattern {
			return text.Faultf(row.Line, "expected a row, a column and a value, but found %s", text.QuoteAll(row.Fields))
		}
		return r.NumberedEdge(row.Line, row.Field(0), row.Field(1), row.Field(2))
	}
	for _, field := range row.Fields {
		if r.found++; r.found > r.declared {
			continue
		}
		if err := r.Cell(row.Line, r.row, r.column, field); err != nil {
			return err
		}
		if r.row++; int(r.row) == len(r.Names) {
			if r.row, r.column = 0, r.column+1; r.symmetric {
				r.row = r.column
			}
		}
	}
	return nil
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	g := c.Graph
	_, number := c.Listing()
	network.Printf(out, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %[1]d %d\n", g.Vertices(), g.Edges()+g.Loops())
	network.EachEdge(g, func(u, v int, weight float64) {
		network.Printf(out, "%d %d %v\n", max(number[u], number[v]), min(number[u], number[v]), weight)
	})
	return nil
}
