// Package object holds graphs in the shapes in which a front end has them in memory: columns with headings, a
// matrix, or the edges of a graph object. Package graphio reads them by the rules for files.
package object

import "slices"

// Object has one of the three shapes.
type Object struct {
	Table  *Table
	Matrix *Matrix
	Graph  *Graph
	// Names, if set, are what the vertices are called in files and certificates, in the order that the reader finds.
	Names []string
}

// Reader is set by package graphio, which thus need not export it. Its type is
// func(Object, graphio.Options) (*graphio.Input, []Cell, error). The cells are those that name the vertices of a table.
var Reader any

// Graph is a graph object, which declares its vertices and whose parallel edges add up.
type Graph struct {
	Vertices         int
	Directed         bool
	Sources, Targets []int32
	// Weights is nil if the edges have none.
	Weights []float64
	// Attributes has a text for each vertex under each key, or "" for no value. One of them may give the sides.
	Attributes map[string][]string
}

// Matrix has no labels. It is stored in compressed rows.
type Matrix struct {
	Rows, Columns int
	// Dense says that the front end has an array, whose rows may be edges, and no sparse matrix.
	Dense bool
	// Row r has the entries from Start[r] up to Start[r+1], in the rising columns of Column.
	Start  []int
	Column []int32
	// Entries is nil if all are 1.
	Entries []float64
}

// Entry returns a stored one by its position.
func (m *Matrix) Entry(i int) float64 {
	if m.Entries == nil {
		return 1
	}
	return m.Entries[i]
}

// At returns the entry in a row and a column.
func (m *Matrix) At(row, column int) float64 {
	i, isStored := slices.BinarySearch(m.Column[m.Start[row]:m.Start[row+1]], int32(column))
	if !isStored {
		return 0
	}
	return m.Entry(m.Start[row] + i)
}

// IsSound reports whether the rows fit their starts, and each has rising columns within the matrix.
func (m *Matrix) IsSound() bool {
	if m.Start[0] != 0 || m.Start[m.Rows] != len(m.Column) || !slices.IsSorted(m.Start) {
		return false
	}
	for row := range m.Rows {
		previous := int32(-1)
		for _, column := range m.Column[m.Start[row]:m.Start[row+1]] {
			if column <= previous || int(column) >= m.Columns {
				return false
			}
			previous = column
		}
	}
	return true
}
