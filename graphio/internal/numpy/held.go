package numpy

import (
	"errors"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/object"
)

// ReadMatrix is Read for a matrix that a front end holds in memory.
func ReadMatrix(held *object.Matrix, b *network.Builder) error {
	if !held.IsSound() {
		return errors.New("its rows do not fit their starts, or their columns do not rise")
	}
	entries := grid{held.Rows, held.Columns, held.At}
	if held.Dense && held.Rows > 0 && held.Columns > 0 {
		isList, err := listsEdges(entries, false, b)
		if err != nil {
			return err
		}
		if isList {
			return readHeldEdges(asEdges(entries), b)
		}
	}
	b.Format = table.Matrix
	m, err := newMatrix(b, held.Rows, held.Columns)
	if err == nil {
		err = b.Expect(len(held.Column))
	}
	if err != nil {
		return err
	}
	if b.Sides != nil {
		b.Format = table.Biadjacency
	}
	for row := range held.Rows {
		for i := held.Start[row]; i < held.Start[row+1]; i++ {
			if err := m.set(row, int(held.Column[i]), held.Entry(i)); err != nil {
				return err
			}
		}
	}
	b.FinishMatrix()
	return nil
}

func readHeldEdges(t edgeTable, b *network.Builder) error {
	// A field takes a number, and a column its three slices.
	const fieldBytes, columnBytes = 8, 72
	if err := memory.Afford(int64(t.fields) * (columnBytes + fieldBytes*int64(t.edges))); err != nil {
		return err
	}
	t.noticeColumns(b)
	columns := &object.Table{Rows: t.edges, Columns: make([]object.Column, t.fields)}
	for field := range t.fields {
		numbers := make([]float64, t.edges)
		for edge := range numbers {
			numbers[edge] = t.at(t.place(edge, field))
		}
		columns.Columns[field].Floats = numbers
	}
	b.Held.IsTable = true
	b.Options.Format = table.EdgeList
	if err := table.ReadColumns(columns, b); err != nil {
		return err
	}
	for v, at := range b.Held.Origins {
		b.Held.Origins[v].Row, b.Held.Origins[v].Column = t.place(at.Row, at.Column)
	}
	return nil
}
