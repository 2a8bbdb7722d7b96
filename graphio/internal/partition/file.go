package partition

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xlsx"
	"github.com/modmax/modmax/internal/lazy"
	"github.com/modmax/modmax/internal/option"
)

// entry gives a vertex a label.
type entry struct {
	line        int
	name, label string
}

// File is read as far as it can be without knowing the graph.
type File struct {
	text     string
	notices  []string
	lastLine int
	// rows is set for a file of text or a sheet, whose layout depends on the graph.
	rows func(isVertex func(string) bool) delimited.Rows
	// entries is set otherwise. Unless they are named, they follow the graph's order.
	entries []entry
	named   bool
	// nameKey, labels and ids are set for a graph whose labels name its vertices.
	nameKey     string
	labels, ids []string
}

// GraphReader fills b from a file of a graph.
type GraphReader func(file *source.File, b *network.Builder) error

// Open reads what it can of a file. readGraph is set if the file opens as that of a
// graph does.
func Open(file *source.File, readGraph GraphReader, options Options) (*File, error) {
	p := &File{notices: file.Notices}
	if file.Workbook != nil {
		chosen, notices := xlsx.Choose(file.Workbook, func(row delimited.Row) bool { return heading.Find(row.Fields, communityKeys...) >= 0 })
		p.notices, p.lastLine = append(p.notices, notices...), chosen.Rows[len(chosen.Rows)-1].Line
		p.rows = func(func(string) bool) delimited.Rows { return chosen.All }
		return p, nil
	}
	if opensJSON().MatchString(file.Head()) {
		return p, p.readJSON(file, options)
	}
	isPajek := opensPajek().MatchString(file.Head())
	if readGraph != nil && !isPajek {
		return p, p.readAttribute(file, readGraph, options)
	}
	var err error
	if p.text, err = file.Text(); err != nil {
		return nil, err
	}
	p.lastLine = text.LineAt(p.text, len(strings.TrimRight(p.text, "\r\n")))
	switch {
	case isPajek && (readGraph == nil || isClu(p.text)):
		return p, p.readClu()
	case isPajek:
		return p, p.readAttribute(file, readGraph, options)
	}
	p.rows = func(isVertex func(string) bool) delimited.Rows { return delimited.Sniff(p.text, isVertex).Rows(p.text) }
	return p, nil
}

var opensPajek = lazy.Regexp(`(?i)^\s*(%[^\r\n]*\s+)*\*(vertices|partition)\b`)

// readAttribute takes the partition from a file of a graph.
func (p *File) readAttribute(file *source.File, readGraph GraphReader, options Options) error {
	b := network.NewBuilder(file.Size(), network.Options{Unweighted: true})
	if err := readGraph(file, b); err != nil {
		return err
	}
	var err error
	p.entries, err = attributeEntries(&b.Network, b.Names, options.Column)
	p.nameKey, p.labels, p.ids = b.NameKey, b.Names, b.IDs
	p.named, p.lastLine = true, 0
	return err
}

func isClu(content string) bool {
	for row, err := range delimited.Spaced(content) {
		if keyword := strings.ToLower(row.Field(0)); err != nil || strings.HasPrefix(keyword, "*") && keyword != "*vertices" {
			return false
		}
	}
	return true
}

func (p *File) readClu() error {
	countLine, declared := 0, 0
	for row, err := range delimited.Spaced(p.text) {
		switch keyword := strings.ToLower(row.Field(0)); {
		case err != nil, keyword == "*partition" && countLine == 0:
		case keyword == "*vertices" && countLine == 0:
			countLine = row.Line
			declared, err = text.ParseCount(row.Line, row.Field(1), "vertices")
		case len(row.Fields) > 1:
			err = text.Faultf(row.Line, "expected one label, but this line has %s", text.QuoteAll(row.Fields))
		default:
			p.entries = append(p.entries, entry{line: row.Line, label: row.Fields[0]})
		}
		if err != nil {
			return err
		}
	}
	return text.CheckCount(countLine, declared, len(p.entries), "vertices")
}

// attributeEntries leaves out the vertices without a value.
func attributeEntries(in *network.Network, names []string, asked string) (entries []entry, err error) {
	keys := slices.Sorted(slices.Values(in.VertexAttributes.Keys()))
	at := heading.Find(keys, communityKeys...)
	switch {
	case len(keys) == 0:
		return nil, errors.New("the vertices have no attributes that could hold a partition")
	case asked != "":
		if at = slices.Index(keys, asked); at < 0 {
			at = heading.Find(keys, heading.Key(strings.TrimSuffix(asked, ".clu")))
		}
	case at == heading.None && len(clusteringColumns(keys)) == 1:
		at = clusteringColumns(keys)[0]
	case len(keys) == 1 && heading.Find(keys, vertexKeys...) == heading.None:
		at = 0
	}
	if at == heading.None {
		return nil, text.Faultf(0, "no vertex has the attribute %s; %s can choose from %s",
			strconv.Quote(cmp.Or(asked, "community")), option.Column, text.QuoteAll(keys))
	}
	for v, label := range in.VertexAttributes.Values(keys[at], len(names)) {
		if label = strings.TrimSpace(label); label != "" {
			entries = append(entries, entry{name: names[v], label: label})
		}
	}
	return entries, nil
}

// namesIn returns what the file calls the vertices of a graph. A copy of the graph's own
// file goes by its usual labels, even if Options.Names has chosen others for the graph.
func (p *File) namesIn(in *network.Network) []string {
	names, ids := in.VertexNames(), in.IDs
	if ids == nil {
		ids = names
	}
	if p.ids != nil && slices.Equal(p.ids, ids) && slices.Equal(p.labels, in.VertexAttributes.Values(p.nameKey, len(ids))) {
		return p.labels
	}
	return names
}
