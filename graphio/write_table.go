package graphio

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

func (f Format) delimiter() byte {
	if f == CSV {
		return ','
	}
	return '\t'
}

func writePartitionTable(out *bufio.Writer, c content) error {
	if c.format == CSV {
		printf(out, "vertex,community\n")
	}
	for v, community := range c.partition {
		line := append(appendCell(out.AvailableBuffer(), c.Graph.Name(v), c.format, "[{*"), c.format.delimiter())
		_, _ = out.Write(append(strconv.AppendInt(line, int64(community), 10), '\n'))
	}
	return nil
}

// appendCell quotes a name that could not be read back otherwise, or that begins
// with one of the markers.
func appendCell(line []byte, name string, format Format, markers string) []byte {
	special := "\t\n\r"
	if format != Plain {
		name = escapeFormula(name)
	}
	if format == CSV {
		special += `,;"`
	}
	plainStart := name != "" && name[0] != '"' && strings.IndexByte(markers, name[0]) < 0 && !strings.HasPrefix(name, "\ufeff")
	if plainStart && name == text.Trim(name) && !strings.ContainsAny(name, special) {
		return append(line, name...)
	}
	return append(line, `"`+strings.ReplaceAll(name, `"`, `""`)+`"`...)
}

// escapedNames ends the heading of a column in which names have apostrophes to take
// off. An edge list has no graph to compare its names with.
const escapedNames = " (escaped)"

// writeEdgeTable has weights unless all are 1. An isolated vertex becomes a loop of
// weight 0. Tabbed files have a header only if their names could mislead a reader.
func writeEdgeTable(out *bufio.Writer, c content) error {
	g, delimiter := c.Graph, c.format.delimiter()
	weighted, headings, numbered := isWeighted(g), []string{"source", "target"}, true
	for v := range g.Vertices() {
		name := g.Name(v)
		weighted, numbered = weighted || g.Degree(v) == 0, numbered && isNumber(name)
		if c.format != Plain && looksLikeFormula(name) {
			headings[0] = "source" + escapedNames
		}
	}
	if weighted {
		headings = append(headings, "weight")
	}
	if c.format == CSV || headings[0] != "source" || c.format != Plain && (!numbered || g.Edges() <= 4) {
		printf(out, "%s\n", strings.Join(headings, string(delimiter)))
	}
	write := func(u, v int, weight float64) {
		line := append(appendCell(out.AvailableBuffer(), g.Name(u), c.format, "#%"), delimiter)
		if line = appendCell(line, g.Name(v), c.format, "#%"); weighted {
			line = strconv.AppendFloat(append(line, delimiter), weight, 'g', -1, 64)
		}
		_, _ = out.Write(append(line, '\n'))
	}
	for v := range g.Vertices() {
		if g.Degree(v) == 0 {
			write(v, v, 0)
		}
		eachEdgeOf(g, v, write)
	}
	return nil
}
