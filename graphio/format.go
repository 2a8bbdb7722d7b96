package graphio

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/modmax/modmax/graphio/internal/dimacs"
	"github.com/modmax/modmax/graphio/internal/dot"
	"github.com/modmax/modmax/graphio/internal/gexf"
	"github.com/modmax/modmax/graphio/internal/gml"
	"github.com/modmax/modmax/graphio/internal/graphml"
	"github.com/modmax/modmax/graphio/internal/metis"
	"github.com/modmax/modmax/graphio/internal/mtx"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/nodelink"
	"github.com/modmax/modmax/graphio/internal/numpy"
	"github.com/modmax/modmax/graphio/internal/pajek"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/triangle"
	"github.com/modmax/modmax/graphio/internal/ucinet"
	"github.com/modmax/modmax/internal/option"
)

// Format names a file format. In Options, the empty value and "auto" mean that
// content and extension decide.
type Format string

// The formats of ReadGraph.
const (
	// EdgeList has an edge on each line, in columns that spaces, tabs, commas or
	// semicolons divide.
	EdgeList Format = "edgelist"
	// Matrix is an adjacency matrix, divided in the same way.
	Matrix Format = "matrix"
	// Biadjacency is a matrix whose rows and columns are the two sides of a graph.
	Biadjacency Format = "biadjacency"
	// XLSX is a workbook with an edge list or an adjacency matrix.
	XLSX         Format = "xlsx"
	METIS        Format = "metis"
	Pajek        Format = "pajek"
	GML          Format = "gml"
	GraphML      Format = "graphml"
	GEXF         Format = "gexf"
	MatrixMarket Format = "mtx"
	DIMACS       Format = "dimacs"
	DOT          Format = "dot"
	// JSON is the node-link form of NetworkX and D3.
	JSON Format = "json"
	// NPY is an array of NumPy: an adjacency matrix or a table of edges.
	NPY Format = "npy"
	// NPZ is a sparse matrix of SciPy, or an archive with one array.
	NPZ Format = "npz"
	// DL is the data language of UCINET.
	DL Format = "dl"
	// AdjacencyList has a vertex and its neighbours on each line.
	AdjacencyList Format = "adjlist"
	// SIF is the simple interaction format of Cytoscape.
	SIF Format = "sif"
	// Triangle is the format of CP-Lib: n, and then the strict upper triangle of a matrix, row by row.
	// Nothing marks such a file, so it is read only on request.
	Triangle Format = "triangle"
)

type graphFormat struct {
	name       Format
	read       func(file *source.File, b *network.Builder) error
	extensions []string
	// opening is how a file of no other format begins.
	opening string
}

// whole adapts a reader that takes all the text at once.
func whole(read func(content string, b *network.Builder) error) func(*source.File, *network.Builder) error {
	return func(file *source.File, b *network.Builder) error {
		content, err := file.Text()
		if err != nil {
			return err
		}
		return read(content, b)
	}
}

const xmlProlog = `(?s:<\?.*?\?>\s*|<!.*?>\s*)*<(\w+:)?`

var graphFormats = []graphFormat{
	{EdgeList, whole(table.Read), []string{".csv", ".tsv", ".edges", ".edgelist", ".el", ".ncol"}, ""},
	{Matrix, whole(table.ReadMatrix), nil, ""},
	{Biadjacency, whole(table.ReadMatrix), nil, ""},
	{XLSX, table.ReadWorkbook, nil, ""},
	{METIS, whole(metis.Read), []string{".graph", ".metis", ".mgraph"}, ""},
	{Pajek, whole(pajek.Read), []string{".net", ".paj"}, `([%#].*\s+)*\*(vertices|network|bipartite)\b`},
	{GML, gml.Read, []string{".gml"}, `(#.*\s+|(creator|version)\s.*\s+)*graph\s*\[`},
	{GraphML, graphml.Read, []string{".graphml"}, xmlProlog + `graphml\b`},
	{GEXF, gexf.Read, []string{".gexf"}, xmlProlog + `gexf\b`},
	{MatrixMarket, whole(mtx.Read), []string{".mtx"}, `%+\s*MatrixMarket`},
	{DIMACS, whole(dimacs.Read), []string{".col", ".clq", ".gr", ".dimacs"}, `(c(\s.*)?\s+)*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+`},
	{DOT, whole(dot.Read), []string{".dot", ".gv"}, `((#|//).*\s+|(?s:/\*.*?\*/)\s*)*(strict\s+)?(di)?graph(\s+("[^"]*"|[\pL\w.]+))?\s*\{\s*[^\s']`},
	{JSON, nodelink.Read, []string{".json", ".cyjs"}, `\{\s*"([^"\\]|\\.)*"\s*:|\[\s*[\[{]`},
	{NPY, numpy.Read, []string{".npy"}, ""},
	{NPZ, numpy.Read, []string{".npz"}, ""},
	{DL, whole(ucinet.Read), []string{".dl"}, `dl[\s,]+(n[rcm]?[\s=]+\d+[\s,]+(?s:.*)\b(data|labels)\b|(n[rcm]?|format)\s*=|(row\s+)?labels\s*(:|embedded))`},
	{AdjacencyList, whole(table.ReadAdjacency), []string{".adjlist"}, ""},
	{SIF, whole(table.ReadSIF), []string{".sif"}, ""},
	{Triangle, whole(triangle.Read), nil, ""},
}

// Formats returns the names of those that ReadGraph takes.
func Formats() []string {
	var names []string
	for _, format := range graphFormats {
		names = append(names, string(format.name))
	}
	return names
}

func (f Format) isAuto() bool { return f == "" || f == "auto" }

// readable maps the other names of edge lists to that format.
func (f Format) readable() (graphFormat, bool) {
	if slices.Contains([]Format{Plain, TSV, CSV, "ncol", "snap", "konect"}, f) {
		f = EdgeList
	}
	at := slices.IndexFunc(graphFormats, func(format graphFormat) bool { return format.name == f })
	return graphFormats[max(at, 0)], at >= 0
}

func (f Format) check() error {
	if _, known := f.readable(); known || f.isAuto() {
		return nil
	}
	return fmt.Errorf("unknown format %q: choose auto, %s", string(f), strings.Join(Formats(), ", "))
}

// Compiling these at start would slow every command.
var openings = sync.OnceValue(func() (patterns []*regexp.Regexp) {
	for _, format := range graphFormats {
		patterns = append(patterns, regexp.MustCompile(`(?i)^(`+format.opening+`)`))
	}
	return patterns
})

// markedFormat finds the formats whose files say what they are.
func markedFormat(file *source.File) (graphFormat, bool) {
	if file.Workbook != nil {
		return XLSX.readable()
	}
	opening := strings.TrimSpace(file.Head())
	if opening == "" || opening[0] >= '0' && opening[0] <= '9' {
		return graphFormat{}, false
	}
	opening = strings.ReplaceAll(opening, "\r", "\n")
	for i, pattern := range openings() {
		if graphFormats[i].opening != "" && pattern.MatchString(opening) {
			return graphFormats[i], true
		}
	}
	return graphFormat{}, false
}

// chooseFormat returns a reader whose errors name the member of an archive.
func chooseFormat(file *source.File, options Options) (graphFormat, error) {
	format, err := findFormat(file, options)
	return graphFormat{name: format.name, read: func(file *source.File, b *network.Builder) error {
		return file.Blame(format.read(file, b))
	}}, file.Blame(err)
}

// arrayFormat lets the options say only whether an array is a matrix or a list of edges.
func arrayFormat(file *source.File, options Options) (graphFormat, error) {
	format := graphFormat{name: NPZ, read: numpy.Read}
	if file.Arrays[0].Name == "" {
		format.name = NPY
	}
	asked, isAsked := options.Format.readable()
	switch {
	case isAsked && !slices.Contains([]Format{EdgeList, Matrix, NPY, NPZ}, asked.name):
		return format, fmt.Errorf("this is a NumPy file, not %s", asked.name)
	case len(file.Arrays) == 1 && options.Source+options.Target != "":
		format.name = EdgeList
	}
	return format, nil
}

// findFormat trusts the content above the extension.
func findFormat(file *source.File, options Options) (graphFormat, error) {
	if file.Arrays != nil {
		return arrayFormat(file, options)
	}
	if format, asked := options.Format.readable(); asked {
		if file.Workbook != nil && slices.Contains([]Format{EdgeList, Matrix, Biadjacency, AdjacencyList}, format.name) {
			format.read = table.ReadWorkbook
		} else if file.Workbook != nil && format.name != XLSX {
			return format, fmt.Errorf("this is an xlsx workbook, not %s", format.name)
		}
		return format, nil
	}
	if format, marked := markedFormat(file); marked {
		return format, nil
	}
	if strings.HasPrefix(strings.TrimSpace(file.Head()), "<?xml") {
		return graphFormat{}, fmt.Errorf("this is XML, but neither %s nor %s", GraphML, GEXF)
	}
	// These would pass for edge lists, and give the wrong graph.
	if slices.Contains([]string{".lgl", ".tgf", ".gdf"}, file.Extension) {
		return graphFormat{}, fmt.Errorf("%s files cannot be read; save the graph as GraphML or as an edge list", file.Extension)
	}
	named := slices.IndexFunc(graphFormats, func(format graphFormat) bool { return slices.Contains(format.extensions, file.Extension) })
	if named >= 0 && graphFormats[named].name != EdgeList {
		format := graphFormats[named]
		return graphFormat{name: format.name, read: func(file *source.File, b *network.Builder) error {
			return text.WithHint(format.read(file, b), "if the file is not %s, as its name says, pass %s",
				format.name, option.Format)
		}}, nil
	}
	if named < 0 && options.Source+options.Target+options.Weight == "" {
		content, err := file.Text()
		if err != nil {
			return graphFormat{}, err
		}
		if isMETIS, err := metis.Passes(content); err != nil || isMETIS {
			format, _ := METIS.readable()
			return format, err
		}
	}
	return graphFormats[0], nil
}
