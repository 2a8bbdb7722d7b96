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
	"github.com/modmax/modmax/graphio/internal/gexf"
	"github.com/modmax/modmax/graphio/internal/gml"
	"github.com/modmax/modmax/graphio/internal/graphml"
	"github.com/modmax/modmax/graphio/internal/metis"
	"github.com/modmax/modmax/graphio/internal/mtx"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/nodelink"
	"github.com/modmax/modmax/graphio/internal/pajek"
	"github.com/modmax/modmax/graphio/internal/table"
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

var (
	partitionWriters = map[Format]network.Writer{
		Plain: table.Plain.WritePartition, TSV: table.TSV.WritePartition, CSV: table.CSV.WritePartition, Clu: pajek.WriteClu,
		GraphML: graphml.Write, GEXF: gexf.Write, GML: gml.Write, JSON: nodelink.Write,
	}
	graphWriters = map[Format]network.Writer{
		Plain: table.Plain.WriteEdges, EdgeList: table.TSV.WriteEdges, TSV: table.TSV.WriteEdges, CSV: table.CSV.WriteEdges,
		GraphML: graphml.Write, GEXF: gexf.Write, GML: gml.Write, JSON: nodelink.Write,
		Pajek: pajek.Write, METIS: metis.Write, MatrixMarket: mtx.Write,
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
	return write(w, partitionWriters[format], network.Content{Network: in.network(), Partition: append(graph.Partition{}, p...)})
}

// WriteGraph writes an edge list as Plain, TSV or CSV, or GraphML, GEXF, GML, JSON,
// Pajek, METIS or MatrixMarket. The last two number the vertices and have no names.
func (in *Input) WriteGraph(w io.Writer, format Format) error {
	if graphWriters[format] == nil {
		return fmt.Errorf("a graph cannot be written as %s: use .tsv, .csv, .json, .graphml, .gexf, .gml, .net, .graph or .mtx", cmp.Or(format, "that"))
	}
	return write(w, graphWriters[format], network.Content{Network: in.network()})
}

func write(w io.Writer, fill network.Writer, c network.Content) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if err := fill(out, c); err != nil {
		return err
	}
	return out.Flush()
}
