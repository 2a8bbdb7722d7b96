package table

import (
	"slices"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/object"
)

// This file has what differs for a table that a front end holds in memory. Such a table knows whether it has a
// header, has no title, and tells its vertices apart by what they are, where a file has only their text.

// heldTable is such a table, with the vertices that its cells have named so far.
type heldTable struct {
	*object.Table
	vertices map[object.Key]int32
}

// spreadRows is how many rows from all over a large table join its first ones as evidence, as in a file.
const spreadRows = 3000

// ReadColumns is Read for a table in memory. Its lines are its rows, from 1, and its header is line 0.
func ReadColumns(columns *object.Table, b *network.Builder) error {
	b.Format = EdgeList
	if columns.Rows == 0 {
		return nil
	}
	if len(columns.Columns) == 0 {
		return text.Faultf(0, "it has no columns")
	}
	t := ofColumns(columns, b)
	if err := t.resolveHeadings(); err != nil {
		return err
	}
	if err := t.read(); err != nil {
		return err
	}
	if t.Format == AdjacencyList {
		t.findOriginsByText()
	}
	return nil
}

func ofColumns(columns *object.Table, b *network.Builder) *table {
	held := &heldTable{columns, map[object.Key]int32{}}
	t := &table{Builder: b, held: held, rows: held.all}
	b.Options.Header = withoutHeader
	lines := columns.Rows
	if held.hasHeader() {
		b.Options.Header = withHeader
		lines++
	}
	sampled := delimited.SampledRows
	if lines <= sampled+spreadRows {
		sampled = lines
	}
	t.head = delimited.Sample(t.rows, sampled)
	t.complete = len(t.head) == lines
	// Two columns leave little to decide, and of a very wide table the first rows are enough.
	if width := len(columns.Columns); !t.complete && width > 2 && width <= maxColumns {
		step := max((columns.Rows-len(t.head))/spreadRows, 1)
		for row := len(t.head); row < columns.Rows; row += step {
			t.spread = append(t.spread, held.row(row, nil))
		}
	}
	return t
}

func (h *heldTable) hasHeader() bool {
	return slices.ContainsFunc(h.Headings, func(name string) bool { return name != "" })
}

func (h *heldTable) all(yield func(delimited.Row, error) bool) {
	if h.hasHeader() && !yield(delimited.Row{Fields: h.Headings}, nil) {
		return
	}
	fields := make([]string, 0, len(h.Columns))
	for row := 0; row < h.Rows && yield(h.row(row, fields), nil); row++ {
	}
}

// missingValue stands where a blank would hide that a value is missing.
const missingValue = "NaN"

// row uses the memory of fields. A row without values is kept, since the rows of a matrix count by their places.
func (h *heldTable) row(index int, fields []string) delimited.Row {
	for column := range h.Columns {
		fields = append(fields, h.Text(object.Cell{Row: index, Column: column}))
	}
	row := delimited.Row{Line: index + 1, Fields: fields}.Trimmed()
	if len(row.Fields) == 0 {
		fields[len(fields)-1] = missingValue
		row.Fields = fields
	}
	return row
}

// isBlank finds a row without values, which a file would not have.
func (h *heldTable) isBlank(row delimited.Row) bool {
	if h == nil {
		return false
	}
	last := object.Cell{Row: row.Line - 1, Column: len(h.Columns) - 1}
	return row.Field(last.Column) == missingValue && h.Text(last) == ""
}

// resolveHeadings makes sure that a column is chosen by its heading if it has one. Its number would depend on
// whether the front end has sent the labels of the rows.
func (t *table) resolveHeadings() error {
	if !t.held.hasHeader() {
		return nil
	}
	for _, asked := range []*string{&t.Options.Source, &t.Options.Target, &t.Options.Weight} {
		if *asked == "" {
			continue
		}
		column := heading.Named(t.held.Headings, *asked)
		if column == heading.None {
			return text.Faultf(0, "there is no column %s; the header has %s",
				text.Quote(*asked), text.QuoteEach(t.held.Headings))
		}
		*asked = t.held.Headings[column]
		if t.headed(0).headings == nil {
			// The headings are only numbers, and the reading will do without them.
			*asked = strconv.Itoa(column + 1)
		}
	}
	return nil
}

// headingOf is empty for a table in a file, and for a column that has none.
func (h *heldTable) headingOf(column int) string {
	if h == nil {
		return ""
	}
	return delimited.Row{Fields: h.Headings}.Field(column)
}

// heldVertex returns the vertex in a cell, which it adds if it is new.
func (t *table) heldVertex(row delimited.Row, column int) (v int32, isPresent bool) {
	if column >= len(t.held.Columns) {
		return 0, false
	}
	at := object.Cell{Row: row.Line - 1, Column: column}
	key, isPresent := t.held.Key(at)
	if !isPresent {
		return 0, false
	}
	v, isKnown := t.held.vertices[key]
	if !isKnown {
		v = t.NewVertex(row.Field(column))
		t.held.vertices[key] = v
		t.SetOrigin(v, at)
	}
	return v, true
}

// findOriginsByText is for lists of neighbours, whose cells may hold several names.
func (t *table) findOriginsByText() {
	for row := range t.held.Rows {
		for column := range t.held.Columns {
			at := object.Cell{Row: row, Column: column}
			if v, isVertex := t.Find(t.held.Text(at)); isVertex {
				t.SetOrigin(v, at)
			}
		}
	}
}
