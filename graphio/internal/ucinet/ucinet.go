// Package ucinet reads the DL files of UCINET.
package ucinet

import (
	"cmp"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

// reader keeps the entries until all labels are known, since only those tell whether
// the rows and the columns are the same vertices.
type reader struct {
	words
	b             *network.Builder
	rows, columns *axis

	layout              string
	twoMode, noDiagonal bool
	// givesSides says that the header counts rows and columns apart.
	givesSides  bool
	matrices    int
	firstMatrix string

	entries []entry
	meter   memory.Meter
}

type entry struct {
	line        int
	row, column int32
	value       string
}

func (r *reader) add(row, column int32, value string) error {
	// A list that grows leaves gaps, and an edge is made of each entry.
	const entryBytes = 32
	r.entries = append(r.entries, entry{r.line, row, column, value})
	return r.meter.Add(3 * entryBytes)
}

func (r *reader) isList() bool { return r.layout == edgeList || r.layout == nodeList }

// Read fills b with the first matrix of a file.
func Read(content string, b *network.Builder) error {
	r := &reader{words: words{rest: content, line: 1}, b: b, rows: newAxis(), columns: newAxis(), layout: fullMatrix}
	if err := r.readHeader(); err != nil {
		return err
	}
	dataLine := r.line
	if err := r.readData(); err != nil {
		return err
	}
	vertexOf, err := r.declare(dataLine)
	if err != nil {
		return err
	}
	r.notice()
	return r.addEdges(vertexOf)
}

func (r *reader) readData() error {
	for _, a := range []*axis{r.rows, r.columns} {
		switch listed := len(a.labels); {
		case listed > 0 && a.declared == unknown:
			a.declared = listed
		case listed > 0 && a.declared != listed:
			return text.Faultf(r.line, "%d labels are needed, but the header has %d", a.declared, listed)
		case a.declared == unknown && (!a.embedded || !r.isList()):
			return text.Faultf(r.line, "the header gives no size; add n=, or nr= and nc=")
		}
	}
	if !r.isList() {
		return r.readMatrix()
	}
	if r.rows.declared != r.columns.declared {
		r.twoMode = true
	}
	// Both ends add to one set of labels, unless the header lists two.
	embedded := r.rows.embedded || r.columns.embedded
	switch {
	case r.twoMode:
	case len(r.columns.labels) == 0:
		r.columns, r.rows.embedded = r.rows, embedded
	case len(r.rows.labels) == 0:
		r.rows, r.columns.embedded = r.columns, embedded
	}
	return r.readLists()
}

// declare adds the vertices, and returns a function from a column to its vertex.
func (r *reader) declare(line int) (func(column int32) int32, error) {
	b, rows, columns := r.b, r.rows.length(), r.columns.length()
	places, shared := r.columns.placesIn(r.rows)
	labelled := len(r.rows.labels) > 0 && len(r.columns.labels) > 0
	if r.twoMode || rows != columns || labelled && shared == 0 && r.layout == fullMatrix {
		if err := b.DeclareVertices(line, rows+columns, 1); err != nil {
			return nil, err
		}
		r.rows.name(b.Names[:rows])
		r.columns.name(b.Names[rows:])
		b.SplitSides(rows)
		b.NameSides(network.RowSide, network.ColumnSide)
		return func(column int32) int32 { return int32(rows) + column }, nil
	}
	if labelled && shared < max(len(r.rows.labels), len(r.columns.labels)) {
		return nil, text.Faultf(line, "the rows of this matrix have only some of the labels of its columns")
	}
	if r.givesSides && !labelled {
		b.Notice("the matrix is square, so its rows and its columns were taken for the same vertices")
	}
	if err := b.DeclareVertices(line, rows, 1); err != nil {
		return nil, err
	}
	b.Directed = r.layout != upperHalf && r.layout != lowerHalf
	b.Mirrored = b.Directed
	r.columns.name(b.Names)
	if len(r.rows.labels) > 0 {
		r.rows.name(b.Names)
	}
	if labelled && r.rows != r.columns {
		return func(column int32) int32 { return places[column] }, nil
	}
	return func(column int32) int32 { return column }, nil
}

func (r *reader) notice() {
	if r.matrices > 1 && r.firstMatrix != "" {
		r.b.Notice("the file has several matrices, and only the first, %s, was read", text.Quote(r.firstMatrix))
	} else if r.matrices > 1 {
		r.b.Notice("the file has several matrices, and only the first was read")
	}
	if folded := cmp.Or(r.rows.folded, r.columns.folded); folded != "" {
		r.b.Notice("labels that differ only in case, such as %s, are one vertex, as in UCINET", text.Quote(folded))
	}
	unnamed := func(a *axis) bool { return len(a.labels) > 0 && len(a.labels) < a.declared }
	if unnamed(r.rows) || unnamed(r.columns) {
		r.b.Notice("more vertices are declared than the data name; the others are isolated, and named by numbers")
	}
}

func (r *reader) addEdges(vertexOf func(column int32) int32) error {
	// UCINET writes a missing value as 1E38.
	const missing = 1e37
	add := r.b.Edge
	r.b.Weight = "the values of the ties"
	if !r.isList() {
		add, r.b.Weight = r.b.Cell, network.MatrixEntries
	}
	for _, e := range r.entries {
		if value, _ := text.ParseNumber(e.value); value >= missing {
			e.value = "NaN"
		}
		if err := add(e.line, e.row, vertexOf(e.column), e.value); err != nil {
			return err
		}
	}
	if !r.isList() {
		r.b.FinishMatrix()
	}
	return nil
}
