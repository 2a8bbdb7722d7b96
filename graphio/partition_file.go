package graphio

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

// entry gives a vertex a label.
type entry struct {
	line        int
	name, label string
}

// partitionFile is read as far as it can be without knowing the graph.
type partitionFile struct {
	*source
	lastLine int
	// rows is set for a file of text or a sheet, whose layout depends on the graph.
	rows func(isVertex func(string) bool) table.Rows
	// entries is set otherwise. Unless they are named, they follow the graph's order.
	entries []entry
	named   bool
}

func openPartition(r io.Reader, name string, options PartitionOptions) (*partitionFile, error) {
	file, err := load(r, name)
	if err != nil {
		return nil, err
	}
	p := &partitionFile{source: file, lastLine: text.LineAt(file.text, len(strings.TrimRight(file.text, "\r\n")))}
	format, marked := markedFormat(file)
	switch {
	case file.workbook != nil:
		chosen, notices := chooseSheet(file.workbook, func(row table.Row) bool { return findHeading(row.Fields, communityKeys...) >= 0 })
		p.notices, p.lastLine = notices, chosen.rows[len(chosen.rows)-1].Line
		p.rows = func(func(string) bool) table.Rows { return chosen.all }
	case opensJSON.MatchString(file.text):
		root, err := jsontree.Parse(file.text)
		if err != nil {
			return nil, err
		}
		if nodes, _ := findNetwork(root); nodes.Kind != jsontree.Null {
			return p, p.readAttribute(format, options)
		}
		p.entries, p.named, err = jsonEntries(root, options.Column)
		return p, err
	case marked && format.name == Pajek && isClu(file.text), strings.HasPrefix(strings.ToLower(file.text), "*partition"):
		return p, p.readClu()
	case marked:
		return p, p.readAttribute(format, options)
	default:
		p.rows = func(isVertex func(string) bool) table.Rows { return table.Sniff(file.text, isVertex).Rows(file.text) }
	}
	return p, nil
}

func isClu(content string) bool {
	for row, err := range spacedRows(content) {
		if keyword := strings.ToLower(row.Field(0)); err != nil || strings.HasPrefix(keyword, "*") && keyword != "*vertices" {
			return false
		}
	}
	return true
}

func (p *partitionFile) readClu() error {
	countLine, declared := 0, 0
	for row, err := range spacedRows(p.text) {
		switch keyword := strings.ToLower(row.Field(0)); {
		case err != nil, keyword == "*partition" && countLine == 0:
		case keyword == "*vertices" && countLine == 0:
			countLine = row.Line
			declared, err = parseCount(row.Line, row.Field(1), "vertices")
		case len(row.Fields) > 1:
			err = text.Faultf(row.Line, "expected one label, but this line has %s", quoteAll(row.Fields))
		default:
			p.entries = append(p.entries, entry{line: row.Line, label: row.Fields[0]})
		}
		if err != nil {
			return err
		}
	}
	return checkCount(countLine, declared, len(p.entries), "vertices")
}

// readAttribute takes the partition from a file of a graph.
func (p *partitionFile) readAttribute(format graphFormat, options PartitionOptions) error {
	if format.read == nil {
		format, _ = JSON.readable()
	}
	b := newBuilder(p.source, Options{Unweighted: true})
	if err := format.read(p.source, b); err != nil {
		return err
	}
	var err error
	p.entries, err = b.input.attributeEntries(b.names, options.Column)
	p.named, p.lastLine = true, 0
	return err
}

// attributeEntries leaves out the vertices without a value.
func (in *Input) attributeEntries(names []string, asked string) (entries []entry, err error) {
	keys := slices.Sorted(maps.Keys(in.attributes))
	at := findHeading(keys, communityKeys...)
	switch {
	case len(keys) == 0:
		return nil, errors.New("the vertices have no attributes that could hold a partition")
	case asked != "":
		if at = slices.Index(keys, asked); at < 0 {
			at = findHeading(keys, headingKey(strings.TrimSuffix(asked, ".clu")))
		}
	case len(keys) == 1 && findHeading(keys, vertexKeys...) == noColumn:
		at = 0
	}
	if at == noColumn {
		return nil, text.Faultf(0, "no vertex has the attribute %s; --attribute can choose from %s", strconv.Quote(cmp.Or(asked, "community")), quoteAll(keys))
	}
	for v, label := range in.attribute(keys[at], len(names)) {
		if label = strings.TrimSpace(label); label != "" {
			entries = append(entries, entry{name: names[v], label: label})
		}
	}
	return entries, nil
}
