// Package numpy reads graphs from the arrays of NumPy and the sparse matrices of SciPy.
package numpy

import (
	"errors"
	"fmt"
	"slices"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/npy"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	switch {
	case file.Arrays == nil:
		return errors.New("this is not a NumPy file")
	case len(file.Arrays) == 1:
		return readArray(file.Arrays[0], b)
	}
	stored := parts{}
	var names []string
	for _, array := range file.Arrays {
		stored[array.Name], names = array, append(names, array.Name)
	}
	if stored["format"] == nil || stored["shape"] == nil {
		return fmt.Errorf("this file holds %d arrays, %s; save the one that is meant with numpy.save, or a sparse matrix with scipy.sparse.save_npz",
			len(names), text.QuoteAll(names))
	}
	return readSparse(stored, b)
}

func readArray(a *npy.Array, b *network.Builder) error {
	if len(a.Shape) != 2 || slices.Contains(a.Shape, 0) {
		return fmt.Errorf("a graph is a matrix or a table of edges, but this array has the shape %s", a.ShapeText())
	}
	isList, err := listsEdges(gridOf(a), a.IsText(), b)
	switch {
	case err != nil:
		return err
	case isList:
		return readEdges(a, b)
	case a.IsText():
		return errors.New("this array holds text, where a matrix has numbers")
	}
	m, err := newMatrix(b, a.Shape[0], a.Shape[1])
	if err != nil {
		return err
	}
	for row := range m.rows {
		for column := range m.columns {
			if err := m.set(row, column, a.Number(a.Index(row, column))); err != nil {
				return err
			}
		}
	}
	b.FinishMatrix()
	return nil
}

// matrix is an adjacency matrix if it is square, and two-mode otherwise.
type matrix struct {
	b             *network.Builder
	rows, columns int
	// firstColumn is the vertex of column 0.
	firstColumn int
}

func newMatrix(b *network.Builder, rows, columns int) (matrix, error) {
	m := matrix{b: b, rows: rows, columns: columns}
	b.Weight = network.MatrixEntries
	if rows != columns || b.Options.Format == table.Biadjacency {
		m.firstColumn = rows
		return m, b.DeclareSides(0, rows, columns, 0)
	}
	b.Directed, b.Mirrored = true, true
	return m, b.DeclareVertices(0, rows, 0)
}

func (m matrix) set(row, column int, value float64) error {
	if err := m.b.Entry(0, int32(row), int32(m.firstColumn+column), value); err != nil {
		return fmt.Errorf("at [%d, %d]: %w", row, column, err)
	}
	return nil
}
