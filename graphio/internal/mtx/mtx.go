// Package mtx reads and writes Matrix Market files.
package mtx

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// marketReader reads a Matrix Market file as an adjacency matrix, which is two-mode
// unless it is square.
type marketReader struct {
	*network.Builder
	dense, symmetric, pattern bool
	sizeLine, declared, found int
	rows, columns             int
	// firstColumn is the vertex of the first column.
	firstColumn int32
	// row and column are those of the next dense entry.
	row, column int32
}

// Read fills b.
func Read(content string, b *network.Builder) error {
	banner, _ := text.CutLine(strings.TrimSpace(content))
	const longestBanner = 1024
	words := strings.Fields(strings.ToLower(banner[:min(len(banner), longestBanner)]))
	says := func(word string) bool { return slices.Contains(words, word) }
	if says("complex") || says("skew-symmetric") {
		return text.Faultf(1, "a complex or skew-symmetric matrix cannot be read as a graph")
	}
	r := marketReader{Builder: b, dense: says("array"), symmetric: says("symmetric"), pattern: says("pattern")}
	b.Weight = network.MatrixEntries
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
	r.sizeLine = row.Line
	if r.rows, err = text.ParseCount(row.Line, row.Field(0), "rows"); err != nil {
		return err
	}
	if r.columns, err = text.ParseCount(row.Line, row.Field(1), "columns"); err != nil {
		return err
	}
	switch {
	case r.rows == r.columns:
		r.Directed, r.Mirrored = !r.symmetric, !r.symmetric
		err = r.DeclareVertices(row.Line, r.rows, 1)
	case r.symmetric:
		err = text.Faultf(row.Line, "a symmetric matrix is square, but this is %d by %d", r.rows, r.columns)
	default:
		r.firstColumn = int32(r.rows)
		err = r.DeclareSides(row.Line, r.rows, r.columns, 1)
	}
	switch {
	case err != nil:
	case !r.dense:
		r.declared, err = text.ParseCount(row.Line, row.Field(2), "entries")
	case r.symmetric:
		r.declared = r.rows * (r.rows + 1) / 2
	default:
		r.declared = r.rows * r.columns
	}
	return err
}

func (r *marketReader) entry(row delimited.Row) error {
	if !r.dense {
		return r.placedEntry(row)
	}
	for _, field := range row.Fields {
		r.found++
		if r.found > r.declared {
			continue
		}
		if err := r.Cell(row.Line, r.row, r.firstColumn+r.column, field); err != nil {
			return err
		}
		r.row++
		if int(r.row) == r.rows {
			r.row, r.column = 0, r.column+1
			if r.symmetric {
				r.row = r.column
			}
		}
	}
	return nil
}

func (r *marketReader) placedEntry(row delimited.Row) error {
	r.found++
	if len(row.Fields) > 3 || len(row.Fields) < 3 && !r.pattern {
		return text.Faultf(row.Line, "expected a row, a column and a value, but found %s", text.QuoteAll(row.Fields))
	}
	u, err := position(row.Line, row.Field(0), r.rows)
	if err != nil {
		return err
	}
	v, err := position(row.Line, row.Field(1), r.columns)
	if err != nil {
		return err
	}
	v += r.firstColumn
	if row.Field(2) != "" {
		return r.Cell(row.Line, u, v, row.Field(2))
	}
	return r.Edge(row.Line, u, v, row.Field(2))
}

func position(line int, field string, count int) (int32, error) {
	number, err := strconv.Atoi(field)
	if err != nil || number < 1 || number > count {
		return 0, text.Faultf(line, "expected a vertex from 1 to %d, but found %s", count, text.Quote(field))
	}
	return int32(number - 1), nil
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	g := c.Graph
	_, number := c.Listing()
	if g.Kind().Directed {
		arcs := 0
		network.EachEdge(g, func(int, int, float64) { arcs++ })
		network.Printf(out, "%%%%MatrixMarket matrix coordinate real general\n%d %[1]d %d\n", g.Vertices(), arcs)
		network.EachEdge(g, func(u, v int, weight float64) { network.Printf(out, "%d %d %v\n", number[u], number[v], weight) })
		return nil
	}
	network.Printf(out, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %[1]d %d\n", g.Vertices(), g.Edges()+g.Loops())
	network.EachEdge(g, func(u, v int, weight float64) {
		network.Printf(out, "%d %d %v\n", max(number[u], number[v]), min(number[u], number[v]), weight)
	})
	return nil
}
