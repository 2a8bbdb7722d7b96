package partition

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsonscan"
	"github.com/modmax/modmax/graphio/internal/nodelink"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// This file reads tables as pandas writes them. A table has an index, and may have a
// column of vertices too. That column names the rows only if the index merely numbers them.

func isNumbered(rows []entry) bool {
	return !slices.ContainsFunc(rows, func(row entry) bool {
		_, err := strconv.Atoi(row.name)
		return row.name != "" && err != nil
	})
}

// renamed gives the rows the names that are the labels of vertices.
func renamed(rows, vertices []entry) ([]entry, error) {
	if len(vertices) != len(rows) {
		return nil, text.Faultf(0, "the table has %d vertices, but %d communities", len(vertices), len(rows))
	}
	for i, vertex := range vertices {
		if vertex.name != rows[i].name {
			return nil, text.Faultf(vertex.line, "the columns of the table do not have the same rows in the same order")
		}
		rows[i].name = vertex.label
	}
	return rows, nil
}

// choice keeps the best of the keys that it is offered.
type choice struct {
	rank  int
	found bool
}

func (c *choice) prefers(rank int) bool {
	if rank < 0 || c.found && rank >= c.rank {
		return false
	}
	c.rank, c.found = rank, true
	return true
}

// findColumns looks for a table that has a map or a list for each column.
func (r jsonReader) findColumns(root jsonscan.Outline) (labels, vertices jsonscan.Outline) {
	var label, vertex choice
	for _, column := range root.Parts {
		if cell := column.First().Kind; cell == jsonscan.None || cell.IsNested() {
			continue
		}
		if label.prefers(r.labelRank(column.Key)) {
			labels = column
		} else if vertex.prefers(vertexRank(column.Key)) {
			vertices = column
		}
	}
	if vertices.Kind != labels.Kind || vertices.Count != labels.Count {
		vertices = jsonscan.Outline{}
	}
	// A list alone may be one community, and records may be those of vertices with such names.
	if labels.Kind == jsonscan.List && vertices.Kind == jsonscan.None || r.isRecord(labels) && r.isRecord(root.First()) && labels.Count < root.Count {
		return jsonscan.Outline{}, jsonscan.Outline{}
	}
	return labels, vertices
}

func (r jsonReader) isRecord(o jsonscan.Outline) bool {
	return slices.ContainsFunc(o.Parts, func(member jsonscan.Outline) bool { return r.labelRank(member.Key) >= 0 })
}

func (r jsonReader) readColumns(labels, vertices jsonscan.Outline) (rows []entry, named bool, err error) {
	rows, _, err = r.readItems(labels)
	if err != nil || vertices.Kind == jsonscan.None || !isNumbered(rows) {
		return rows, true, err
	}
	names, err := r.readNames(vertices)
	if err == nil {
		rows, err = renamed(rows, names)
	}
	return rows, true, err
}

// readNames returns entries whose labels are the items.
func (r jsonReader) readNames(part jsonscan.Outline) ([]entry, error) {
	return r.collect(part, false, func(c *collector, _ int) {
		key := strings.Clone(c.Key())
		c.add(c.Line(), key, nodelink.Name(c.Scanner))
	})
}

// readRecords reads a list of records, or a map from the index to them.
func (r jsonReader) readRecords(part jsonscan.Outline) ([]entry, error) {
	return r.readRows(part, func(c *collector, _ int) row {
		if c.Kind() != jsonscan.Object {
			c.Failf("expected a record, like the first")
		}
		return r.readRow(c, strings.Clone(c.Key()), func(int) string { return c.Key() })
	})
}

// readSplit reads an index and the data beside it: labels, or rows under the columns.
func (r jsonReader) readSplit(root jsonscan.Outline) ([]entry, error) {
	data := root.Get("data")
	if root.Get("index").Count != data.Count {
		return nil, text.Faultf(data.Line, "the index has %d rows, but the data has %d", root.Get("index").Count, data.Count)
	}
	index, err := r.readNames(root.Get("index"))
	if err != nil {
		return nil, err
	}
	var columns []entry
	if root.Get("columns").Kind == jsonscan.List {
		if columns, err = r.readNames(root.Get("columns")); err != nil {
			return nil, err
		}
	}
	return r.readRows(data, func(c *collector, position int) row {
		name := index[position].label
		if columns == nil || c.Kind() != jsonscan.List {
			return row{index: name, label: c.label(name)}
		}
		return r.readRow(c, name, func(column int) string {
			if column >= len(columns) {
				return ""
			}
			return columns[column].label
		})
	})
}

type row struct{ index, vertex, label string }

// readRow reads the list or object ahead, whose cells have the keys that keyOf tells.
func (r jsonReader) readRow(c *collector, index string, keyOf func(column int) string) row {
	var label, vertex choice
	line, found := c.Line(), row{index: index}
	c.Enter()
	for column := 0; c.More(); column++ {
		switch key := keyOf(column); {
		case c.Kind().IsScalar() && label.prefers(r.labelRank(key)):
			found.label = strings.Clone(c.Scalar())
		case vertex.prefers(vertexRank(key)):
			found.vertex = strings.Clone(nodelink.Name(c.Scanner))
		case key == "index" && index == "":
			found.index = strings.Clone(nodelink.Name(c.Scanner))
		}
	}
	if !label.found {
		c.Fail(text.Faultf(line, "this record has no %s; choose a key with %s",
			text.Quote(cmp.Or(r.asked, communityKeys[0])), option.Column))
	}
	return found
}

func (r jsonReader) readRows(part jsonscan.Outline, read func(c *collector, position int) row) ([]entry, error) {
	var vertices []string
	rows, err := r.collect(part, true, func(c *collector, position int) {
		line := c.Line()
		found := read(c, position)
		if found.index == "" && found.vertex == "" {
			c.Fail(text.Faultf(line, "this record names no vertex; give it a key such as %s", text.Quote(vertexKeys[0])))
		}
		c.add(line, cmp.Or(found.index, found.vertex), found.label)
		vertices = append(vertices, found.vertex)
	})
	if err != nil || slices.Contains(vertices, "") || !isNumbered(rows) {
		return rows, err
	}
	for i, vertex := range vertices {
		rows[i].name = vertex
	}
	return rows, nil
}
