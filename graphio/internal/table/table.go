// Package table reads graphs from rows and columns, and writes them so.
//
// A table does not say what it is. It may be a matrix, an adjacency list or a list of
// edges, with or without a title and a header, and with its columns in any order. The
// headings and the values decide. Where they leave more than one reading, the table is
// refused with the settings for each.
package table

import (
	"cmp"
	"errors"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xlsx"
	"github.com/modmax/modmax/internal/lazy"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/option"
)

// The names of the formats.
const (
	EdgeList      = "edgelist"
	Matrix        = "matrix"
	Biadjacency   = "biadjacency"
	AdjacencyList = "adjlist"
	workbook      = "xlsx"
)

// The values of Options.Header.
const (
	withHeader    = "yes"
	withoutHeader = "no"
)

// table is rows of text, of a sheet or of columns in memory, on their way into a builder.
type table struct {
	*network.Builder
	rows delimited.Rows
	// head has the first rows, and spread some from all over the rest. If complete is
	// set, head has all.
	head, spread []delimited.Row
	complete     bool
	// These are set only for text.
	content  string
	dialect  delimited.Dialect
	comments []string
	// held is set only for a table in memory.
	held *heldTable
}

// smallTable is the size in bytes up to which every row is evidence.
const smallTable = 1 << 15

func ofText(content string, isName func(string) bool, b *network.Builder) *table {
	below := text.FromLine(content, b.Options.Skip+1)
	t := &table{Builder: b, content: content, dialect: delimited.Sniff(below, isName), comments: delimited.Comments(below)}
	t.dialect.Skip = b.Options.Skip
	t.rows = t.dialect.Rows(content)
	if t.complete = len(below) <= smallTable; t.complete {
		t.head = delimited.Sample(t.rows, smallTable)
	} else {
		t.head = delimited.Sample(t.rows, delimited.SampledRows)
	}
	// Two columns leave little to decide.
	if !t.complete && delimited.UsualWidth(t.head) > 2 {
		t.spread = t.dialect.Spread(text.FromLine(content, t.head[len(t.head)-1].Line+1))
	}
	b.Decimals.CommaIsDecimal = t.dialect.Delimiter == ';'
	return t
}

func ofSheet(sheet xlsx.Sheet, b *network.Builder) *table {
	const mostRows = 1 << 15
	for len(sheet.Rows) > 0 && sheet.Rows[0].Line <= b.Options.Skip {
		sheet.Rows = sheet.Rows[1:]
	}
	return &table{Builder: b, rows: sheet.All, head: sheet.Rows[:min(len(sheet.Rows), mostRows)], complete: len(sheet.Rows) <= mostRows}
}

var (
	saysDirected   = lazy.Regexp(`(?i)^(directed\b|asym\b)`)
	saysUndirected = lazy.Regexp(`(?i)^(undirected\b|sym\b)`)
)

// Read fills b from text in any of the formats of a table.
func Read(content string, b *network.Builder) error {
	t := ofText(content, delimited.Hashtags(content), b)
	b.Directed = slices.ContainsFunc(t.comments, saysDirected().MatchString)
	return t.read()
}

// ReadWorkbook is Read for a sheet.
func ReadWorkbook(file *source.File, b *network.Builder) error {
	if file.Workbook == nil {
		return errors.New("this is not an xlsx workbook")
	}
	if b.Options.Sheet != "" {
		sheet, notices, err := xlsx.Find(file.Workbook, b.Options.Sheet)
		if err != nil {
			return err
		}
		b.Remark(notices...)
		return ofSheet(sheet, b).read()
	}
	sheet, notices := xlsx.Choose(file.Workbook, func(row delimited.Row) bool {
		return namesEnds(row.Fields) || hasAskedHeading(row.Fields, b.Options)
	})
	b.Remark(notices...)
	others := slices.DeleteFunc(xlsx.Names(file.Workbook), func(name string) bool { return name == sheet.Name })
	if len(others) == 0 {
		return ofSheet(sheet, b).read()
	}
	advice := message.New(message.Remark, "%s chooses another sheet: %s", option.Sheet, text.QuoteEach(others))
	b.Notice("%s", advice)
	return text.WithHint(ofSheet(sheet, b).read(), "this is the sheet %s, and %s", text.Quote(sheet.Name), advice)
}

// followDirection takes the user's word, unless the file has said otherwise.
func (t *table) followDirection() {
	t.Directed = t.Directed || t.Options.Directed && !slices.ContainsFunc(t.comments, saysUndirected().MatchString)
}

func (t *table) read() error {
	if err := t.checkHead(); err != nil {
		return err
	}
	format, err := t.chooseFormat()
	if err != nil {
		return err
	}
	if t.Format == EdgeList {
		t.Format = format
	}
	switch format {
	case Matrix, Biadjacency:
		return t.readMatrix()
	case AdjacencyList:
		return t.readAdjacency()
	}
	return t.readEdgeList()
}

// checkHead reports a fault among the first rows, so that no reading rests on the few
// above it.
func (t *table) checkHead() error {
	if t.held != nil {
		return nil
	}
	count := 0
	for _, err := range t.rows {
		if count++; err != nil || count > min(len(t.head), delimited.SampledRows) {
			return err
		}
	}
	return nil
}

func (t *table) chooseFormat() (string, error) {
	switch o := t.Options; {
	case o.Format != "" && o.Format != workbook:
		return o.Format, nil
	case o.Source+o.Target+o.Weight != "", t.konectKind() != "":
		return EdgeList, nil
	case t.held.hasOwnLabels():
		return Matrix, nil
	}
	if isMatrix, err := t.looksLikeMatrix(); isMatrix || err != nil {
		return Matrix, cmp.Or(err, t.checkTinyMatrix())
	}
	if isList, err := t.looksLikeAdjacency(); isList || err != nil {
		return AdjacencyList, err
	}
	return EdgeList, nil
}

// KONECT's first line fixes the columns: two ends, a weight and a time.
var konectLine = lazy.Regexp(`^(sym|asym|bip)\s+[\w-]+$|^(sym|asym|bip)$`)

// konectKind returns sym, asym or bip, or "" for a file of another origin.
func (t *table) konectKind() string {
	if len(t.comments) == 0 {
		return ""
	}
	match := konectLine().FindStringSubmatch(t.comments[0])
	if match == nil {
		return ""
	}
	return match[1] + match[2]
}
