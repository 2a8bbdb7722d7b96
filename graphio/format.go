package graphio

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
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
)

type graphFormat struct {
	name       Format
	read       func(file *source, b *builder) error
	extensions []string
	// opening is how a file of no other format begins.
	opening string
}

const xmlProlog = `(?s:<\?.*?\?>\s*|<!.*?>\s*)*<(\w+:)?`

var graphFormats = []graphFormat{
	{EdgeList, readEdgeList, []string{".csv", ".tsv", ".edges", ".edgelist", ".el", ".ncol"}, ""},
	{Matrix, readMatrix, nil, ""},
	{XLSX, readWorkbook, nil, ""},
	{METIS, readMETIS, []string{".graph", ".metis", ".mgraph"}, ""},
	{Pajek, readPajek, []string{".net", ".paj"}, `(%.*\s+)*\*(vertices|network)\b`},
	{GML, readGML, []string{".gml"}, `(#.*\s+|(creator|version)\s.*\s+)*graph\s*\[`},
	{GraphML, readGraphML, []string{".graphml"}, xmlProlog + `graphml\b`},
	{GEXF, readGEXF, []string{".gexf"}, xmlProlog + `gexf\b`},
	{MatrixMarket, readMatrixMarket, []string{".mtx"}, `%+\s*MatrixMarket`},
	{DIMACS, readDIMACS, []string{".col", ".clq", ".gr", ".dimacs"}, `(c(\s.*)?\s+)*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+`},
	{DOT, readDOT, []string{".dot", ".gv"}, `((#|//).*\s+|(?s:/\*.*?\*/)\s*)*(strict\s+)?(di)?graph(\s+("[^"]*"|[\pL\w.]+))?\s*\{\s*[^\s']`},
	{JSON, readNodeLink, []string{".json", ".cyjs"}, `\{\s*"([^"\\]|\\.)*"\s*:|\[\s*[\[{]`},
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

// extension is in lower case, and not that of the compression.
func extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".bz2"))
}

// Compiling these at start would slow every command.
var openings = sync.OnceValue(func() (patterns []*regexp.Regexp) {
	for _, format := range graphFormats {
		patterns = append(patterns, regexp.MustCompile(`(?i)^(`+format.opening+`)`))
	}
	return patterns
})

// markedFormat finds the formats whose files say what they are.
func markedFormat(file *source) (graphFormat, bool) {
	if file.workbook != nil {
		return XLSX.readable()
	}
	const longestOpening = 1 << 14
	opening := strings.TrimSpace(file.text[:min(len(file.text), longestOpening)])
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

// chooseFormat trusts the content above the extension.
func chooseFormat(file *source, options Options) (graphFormat, error) {
	if format, asked := options.Format.readable(); asked {
		if file.workbook != nil && (format.name == EdgeList || format.name == Matrix) {
			format.read = readWorkbook
		}
		return format, nil
	}
	if format, marked := markedFormat(file); marked {
		return format, nil
	}
	if strings.HasPrefix(strings.TrimSpace(file.text), "<?xml") {
		return graphFormat{}, fmt.Errorf("this is XML, but neither %s nor %s", GraphML, GEXF)
	}
	// These would pass for edge lists, and give the wrong graph.
	if slices.Contains([]string{".lgl", ".adjlist", ".sif", ".tgf", ".gdf"}, file.extension) {
		return graphFormat{}, fmt.Errorf("%s files cannot be read; save the graph as GraphML or as an edge list", file.extension)
	}
	named := slices.IndexFunc(graphFormats, func(format graphFormat) bool { return slices.Contains(format.extensions, file.extension) })
	if named >= 0 && graphFormats[named].name != EdgeList {
		format := graphFormats[named]
		return graphFormat{name: format.name, read: func(file *source, b *builder) error {
			return withHint(format.read(file, b), "if the file is not %s, as its name says, pass --format", format.name)
		}}, nil
	}
	if named < 0 && options.Source+options.Target+options.Weight == "" {
		if isMETIS, err := passesForMETIS(file); err != nil || isMETIS {
			format, _ := METIS.readable()
			return format, err
		}
	}
	return graphFormats[0], nil
}

func withHint(err error, hint string, arguments ...any) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w; %s", err, fmt.Sprintf(hint, arguments...))
}
