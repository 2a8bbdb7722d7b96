package graphio

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/text"
)

// The formats of WritePartition.
const (
	// Plain has vertex<TAB>community lines with the names as they are. It is
	// for programs.
	Plain Format = "plain"
	// TSV is Plain, except that a name which a spreadsheet would run as a
	// formula gets an apostrophe in front. Reading takes it off again.
	TSV Format = "tsv"
	// CSV is TSV with commas and a header.
	CSV Format = "csv"
)

// WritePartition writes the community of each vertex of g. A name is put in
// double quotes if it could not be read back otherwise.
func WritePartition(w io.Writer, format Format, g *graph.Graph, p graph.Partition) error {
	if len(p) != g.Vertices() {
		return fmt.Errorf("the partition has %d vertices, but the graph has %d", len(p), g.Vertices())
	}
	out, delimiter, err := newTableWriter(w, format, "vertex,community")
	if err != nil {
		return err
	}
	var line []byte
	for v, community := range p {
		line = append(appendCell(line[:0], g.Name(v), format, ""), delimiter)
		line = append(strconv.AppendInt(line, int64(community), 10), '\n')
		_, _ = out.Write(line)
	}
	return out.Flush()
}

// newTableWriter returns a writer that keeps its first error for Flush.
func newTableWriter(w io.Writer, format Format, heading string) (out *bufio.Writer, delimiter byte, err error) {
	out = bufio.NewWriterSize(w, 1<<16)
	switch format {
	case Plain, TSV:
		return out, '\t', nil
	case CSV:
		_, err = out.WriteString(heading + "\n")
		return out, ',', err
	}
	return nil, 0, fmt.Errorf("the format %q cannot be written", string(format))
}

// appendCell also quotes a name that begins with one of the markers.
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

// WriteGraph writes g as an edge list in one of the formats of WritePartition,
// with weights unless all are 1. An isolated vertex is written as a loop of
// weight 0.
func WriteGraph(w io.Writer, format Format, g *graph.Graph) error {
	weighted, heading := isWeighted(g), "source,target"
	for v := range g.Vertices() {
		weighted = weighted || g.Degree(v) == 0
	}
	if weighted {
		heading += ",weight"
	}
	out, delimiter, err := newTableWriter(w, format, heading)
	if err != nil {
		return err
	}
	var line []byte
	write := func(u, v int, weight float64) {
		line = append(appendCell(line[:0], g.Name(u), format, "#%"), delimiter)
		line = appendCell(line, g.Name(v), format, "#%")
		if weighted {
			line = strconv.AppendFloat(append(line, delimiter), weight, 'g', -1, 64)
		}
		line = append(line, '\n')
		_, _ = out.Write(line)
	}
	for v := range g.Vertices() {
		if g.Degree(v) == 0 {
			write(v, v, 0)
		}
		eachEdgeOf(g, v, write)
	}
	return out.Flush()
}

// eachEdgeOf visits v's edges to earlier vertices, and its loop.
func eachEdgeOf(g *graph.Graph, v int, visit func(u, v int, weight float64)) {
	targets, weights := g.Neighbors(v)
	for i, u := range targets {
		if int(u) < v {
			visit(int(u), v, weights[i])
		}
	}
	if g.Loop(v) > 0 {
		visit(v, v, g.Loop(v))
	}
}

func isWeighted(g *graph.Graph) (weighted bool) {
	for v := range g.Vertices() {
		eachEdgeOf(g, v, func(_, _ int, weight float64) { weighted = weighted || weight != 1 })
	}
	return weighted
}
