package graphio

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/modmax/modmax/graph"
)

// The formats that are only written.
const (
	// Plain has tabs between its fields and the names as they are. It is for
	// programs.
	Plain Format = "plain"
	// TSV is Plain, except that a name which a spreadsheet would run as a
	// formula gets an apostrophe in front. Reading takes it off again.
	TSV Format = "tsv"
	// CSV is TSV with commas and a header.
	CSV Format = "csv"
	// Clu is Pajek's partition: a number for each vertex, in their order.
	Clu Format = "clu"
)

// content is what a writer writes. partition is nil for a graph alone.
type content struct {
	*Input
	partition graph.Partition
	format    Format
}

// A writer leaves the errors of out to Flush.
type writer func(out *bufio.Writer, c content) error

var (
	partitionWriters = map[Format]writer{
		Plain: writePartitionTable, TSV: writePartitionTable, CSV: writePartitionTable, Clu: writeClu,
		GraphML: writeGraphML, GEXF: writeGEXF, GML: writeGML, JSON: writeNodeLink,
	}
	graphWriters = map[Format]writer{
		Plain: writeEdgeTable, EdgeList: writeEdgeTable, TSV: writeEdgeTable, CSV: writeEdgeTable,
		GraphML: writeGraphML, GEXF: writeGEXF, GML: writeGML, JSON: writeNodeLink,
		Pajek: writePajek, METIS: writeMETIS, MatrixMarket: writeMatrixMarket,
	}
)

// FormatOf returns the format that a file's extension stands for, or "". It need not
// be one that can be written.
func FormatOf(path string) Format {
	switch ending := strings.ToLower(filepath.Ext(path)); ending {
	case ".tsv", ".csv", ".clu", ".xlsx", ".gz", ".bz2", ".html":
		return Format(ending[1:])
	default:
		at := slices.IndexFunc(graphFormats, func(format graphFormat) bool { return slices.Contains(format.extensions, ending) })
		if at < 0 {
			return ""
		}
		return graphFormats[at].name
	}
}

// WritePartition writes the community of each vertex, as Plain, TSV, CSV or Clu, or
// with the graph as GraphML, GEXF, GML or JSON.
func (in *Input) WritePartition(w io.Writer, format Format, p graph.Partition) error {
	if len(p) != in.Graph.Vertices() {
		return fmt.Errorf("the partition has %d vertices, but the graph has %d", len(p), in.Graph.Vertices())
	}
	if partitionWriters[format] == nil {
		return fmt.Errorf("a partition cannot be written as %s: use .tsv, .csv, .json, .clu, .graphml, .gexf or .gml", cmp.Or(format, "that"))
	}
	return write(w, partitionWriters[format], content{in, append(graph.Partition{}, p...), format})
}

// WriteGraph writes an edge list as Plain, TSV or CSV, or GraphML, GEXF, GML, JSON,
// Pajek, METIS or MatrixMarket. The last two number the vertices and have no names.
func (in *Input) WriteGraph(w io.Writer, format Format) error {
	if graphWriters[format] == nil {
		return fmt.Errorf("a graph cannot be written as %s: use .tsv, .csv, .json, .graphml, .gexf, .gml, .net, .graph or .mtx", cmp.Or(format, "that"))
	}
	return write(w, graphWriters[format], content{in, nil, format})
}

func write(w io.Writer, fill writer, c content) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if err := fill(out, c); err != nil {
		return err
	}
	return out.Flush()
}

func printf(out *bufio.Writer, format string, arguments ...any) {
	_, _ = fmt.Fprintf(out, format, arguments...)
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

func eachEdge(g *graph.Graph, visit func(u, v int, weight float64)) {
	for v := range g.Vertices() {
		eachEdgeOf(g, v, visit)
	}
}

func isWeighted(g *graph.Graph) (weighted bool) {
	eachEdge(g, func(_, _ int, weight float64) { weighted = weighted || weight != 1 })
	return weighted
}
