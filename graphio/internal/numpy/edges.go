package numpy

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/npy"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/option"
)

const (
	// widest is the number of fields of an edge with a weight.
	widest = 3
	// fewestSure is the number of edges from which chance does not make counts look like
	// the vertices of a graph.
	fewestSure = 20
)

// grid is an array of numbers, in a file or in memory.
type grid struct {
	rows, columns int
	at            func(row, column int) float64
}

func gridOf(a *npy.Array) grid {
	return grid{a.Shape[0], a.Shape[1], func(row, column int) float64 { return a.Number(a.Index(row, column)) }}
}

func (g grid) String() string { return fmt.Sprintf("array of shape (%d, %d)", g.rows, g.columns) }

// edgeTable views an array as edges.
type edgeTable struct {
	grid
	edges, fields int
	// inColumns says that each column is an edge, as in PyTorch Geometric's edge_index.
	inColumns bool
}

func asEdges(g grid) edgeTable {
	if g.rows >= 2 && g.rows <= widest && g.columns > widest {
		return edgeTable{g, g.columns, g.rows, true}
	}
	return edgeTable{g, g.rows, g.columns, false}
}

// place returns where the array has a field of an edge.
func (t edgeTable) place(edge, field int) (row, column int) {
	if t.inColumns {
		return field, edge
	}
	return edge, field
}

func (t edgeTable) ends(edge int) (u, v float64) {
	return t.at(t.place(edge, 0)), t.at(t.place(edge, 1))
}

func (t edgeTable) noticeColumns(b *network.Builder) {
	if t.inColumns {
		b.Notice("each column of the array is an edge")
	}
}

// listsEdges tells a table of edges from a matrix, or refuses to.
func listsEdges(a grid, isText bool, b *network.Builder) (bool, error) {
	t := asEdges(a)
	switch o := b.Options; {
	case o.Format == table.Matrix, o.Format == table.Biadjacency:
		return false, nil
	case o.Format == table.EdgeList, o.Source+o.Target != "", isText:
		return true, nil
	case t.fields < 2 || t.fields > widest:
		return false, nil
	}
	greatest, whole := t.greatestEnd()
	if !whole || greatest <= 1 || isPlainAdjacency(a) {
		return false, nil
	}
	if err := b.Afford(0, 0, t.edges); err != nil {
		return false, err
	}
	if t.isSimpleGraph(greatest) {
		b.Notice("the %s was read as a list of edges; %s reads it as a matrix",
			a, option.With(option.Format, table.Matrix))
		return true, nil
	}
	// In memory, an array that is square or is said to have two sides is a matrix by custom.
	if b.Held != nil && a.rows == a.columns {
		return false, nil
	}
	if b.Held != nil && b.Options.Bipartite {
		b.Notice("the rows and columns of the %s were read as two sides; %s reads it as a list of edges",
			a, option.With(option.Format, table.EdgeList))
		return false, nil
	}
	u, v := t.ends(0)
	return false, text.Doubtf(0, "this %s can be read as edges, of which the first joins %.0f and %.0f, "+
		"or as a matrix; pass %s or %s",
		a, u, v, option.With(option.Format, table.EdgeList), option.With(option.Format, table.Matrix))
}

// greatestEnd also reports whether all ends could be the numbers of vertices.
func (t edgeTable) greatestEnd() (greatest float64, whole bool) {
	for edge := range t.edges {
		u, v := t.ends(edge)
		if u != math.Trunc(u) || v != math.Trunc(v) || min(u, v) < 0 || math.IsInf(u+v, 0) {
			return 0, false
		}
		greatest = max(greatest, u, v)
	}
	return greatest, true
}

// isPlainAdjacency reports whether an array is symmetric, with zeros on its diagonal.
func isPlainAdjacency(a grid) bool {
	if a.rows != a.columns {
		return false
	}
	for i := range a.rows {
		for j := range i + 1 {
			if entry := a.at(i, j); entry != a.at(j, i) || i == j && entry != 0 {
				return false
			}
		}
	}
	return true
}

// isSimpleGraph reports whether many edges have no loop and no repeat, and use every
// number from 0 or 1 to the greatest. Two columns of counts would not.
func (t edgeTable) isSimpleGraph(greatest float64) bool {
	if t.edges < fewestSure || greatest > float64(2*t.edges) {
		return false
	}
	used := make([]bool, int(greatest)+1)
	pairs := make([]uint64, t.edges)
	for edge := range pairs {
		u, v := t.ends(edge)
		if u == v {
			return false
		}
		used[int(u)], used[int(v)] = true, true
		pairs[edge] = uint64(u)<<32 | uint64(v)
	}
	slices.Sort(pairs)
	return !slices.Contains(used[1:], false) && len(slices.Compact(pairs)) == t.edges
}

// readEdges goes through text, so that the columns get their roles as in any table.
func readEdges(a *npy.Array, b *network.Builder) error {
	t := asEdges(gridOf(a))
	t.noticeColumns(b)
	var rows strings.Builder
	var meter memory.Meter
	for edge := range t.edges {
		for field := range t.fields {
			spelled := a.Field(a.Index(t.place(edge, field)))
			if err := meter.Add(2 * (len(spelled) + 1)); err != nil {
				return err
			}
			if field > 0 {
				rows.WriteByte('\t')
			}
			rows.WriteString(spelled)
		}
		rows.WriteByte('\n')
	}
	b.Options.Format = table.EdgeList
	if !a.IsText() {
		b.Options.Header = "no"
	}
	format := b.Format
	err := table.Read(rows.String(), b)
	b.Format = format
	return err
}
