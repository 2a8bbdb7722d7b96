package table

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// Style is a way to write a table. Package graphio describes each.
type Style int

// The styles.
const (
	Plain Style = iota
	TSV
	CSV
)

func (f Style) delimiter() byte {
	if f == CSV {
		return ','
	}
	return '\t'
}

// WritePartition is a network.Writer.
func (f Style) WritePartition(out *bufio.Writer, c network.Content) error {
	if f == CSV {
		network.Printf(out, "vertex,community\n")
	}
	for v, community := range c.Partition {
		line := append(appendCell(out.AvailableBuffer(), c.Graph.Name(v), f, "[{*"), f.delimiter())
		_, _ = out.Write(append(strconv.AppendInt(line, int64(community), 10), '\n'))
	}
	return nil
}

// appendCell quotes a name that could not be read back otherwise, or that begins
// with one of the markers.
func appendCell(line []byte, name string, format Style, markers string) []byte {
	special := "\t\n\r"
	if format != Plain {
		name = EscapeFormula(name)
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

// WriteEdges has weights unless all are 1. An isolated vertex becomes a loop of
// weight 0. Tabbed files have a header only if their names could mislead a reader.
func (f Style) WriteEdges(out *bufio.Writer, c network.Content) error {
	g, delimiter := c.Graph, f.delimiter()
	weighted, headings, numbered := network.IsWeighted(g), []string{"source", "target"}, true
	for v := range g.Vertices() {
		name := g.Name(v)
		weighted, numbered = weighted || g.Degree(v) == 0, numbered && text.IsNumber(name)
		if f != Plain && looksLikeFormula(name) {
			headings[0] = "source" + escapedNames
		}
	}
	if weighted {
		headings = append(headings, "weight")
	}
	if f == CSV || headings[0] != "source" || f != Plain && (!numbered || g.Edges() <= 4) {
		network.Printf(out, "%s\n", strings.Join(headings, string(delimiter)))
	}
	write := func(u, v int, weight float64) {
		line := append(appendCell(out.AvailableBuffer(), g.Name(u), f, "#%"), delimiter)
		if line = appendCell(line, g.Name(v), f, "#%"); weighted {
			line = strconv.AppendFloat(append(line, delimiter), weight, 'g', -1, 64)
		}
		_, _ = out.Write(append(line, '\n'))
	}
	for v := range g.Vertices() {
		if g.Degree(v) == 0 {
			write(v, v, 0)
		}
		network.EachEdgeOf(g, v, write)
	}
	return nil
}
