// Package table reads graphs from rows and columns, and writes them so.
package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

var saysDirected = regexp.MustCompile(`(?i)^(directed\b|asym\b)`)

func Read(content string, b *network.Builder) error {
	dialect := delimited.Sniff(content, delimited.Hashtags(content))
	comments := delimited.Comments(content)
	b.Directed = slices.ContainsFunc(comments, saysDirected.MatchString)
	b.Decimals.CommaIsDecimal = dialect.Delimiter == ';'
	rows := dialect.Rows(content)
	if isMatrix, err := wantsMatrix(rows, b); err != nil {
		return err
	} else if isMatrix && !isKONECT(comments) {
		b.Format = Matrix
		return readMatrixRows(rows, b)
	}
	sample := delimited.Sample(rows, delimited.SampledRows)
	countsLine := 0
	if found, sure := opensWithCounts(rows, sample, len(content)); found && sure {
		countsLine, sample = sample[0].Line, sample[1:]
		b.Notice("line %d has the numbers of vertices and edges, and is no edge", countsLine)
	} else if found {
		b.Notice("line %d was read as an edge; if it has the numbers of vertices and edges, remove it", sample[0].Line)
	}
	layout, err := chooseColumns(sample, comments, b)
	if err != nil {
		return err
	}
	layout.headerLine = max(layout.headerLine, countsLine)
	if first, ok := layout.firstPlainRow(sample); ok && b.Options.Duplicates != network.RejectDuplicates &&
		readNumbered(text.FromLine(content, first.Line), dialect.Delimiter, len(first.Fields) == 3, b) {
		return nil
	}
	if err := readEdges(rows, layout, b); err != nil {
		return err
	}
	noticeHiddenRows(content, dialect, b)
	return nil
}

func wantsMatrix(rows delimited.Rows, b *network.Builder) (bool, error) {
	if o := b.Options; o.Format != "" && o.Format != "xlsx" || o.Source+o.Target+o.Weight != "" {
		return o.Format == Matrix, nil
	}
	return looksLikeMatrix(rows)
}

func readEdges(rows delimited.Rows, layout columns, b *network.Builder) error {
	dictionaryWeight := regexp.MustCompile(`[{,]\s*['"]` + regexp.QuoteMeta(cmp.Or(b.Options.Weight, "weight")) +
		`['"]:\s*(?:np\.\w+\()?([^,})]*)`)
	escaped := len(layout.headings) > 0 && strings.HasSuffix(layout.headings[0], escapedNames)
	for row, err := range rows {
		if err != nil {
			return err
		}
		// Files that were joined repeat their header.
		if row.Line <= layout.headerLine || slices.Equal(row.Fields, layout.headings) {
			continue
		}
		source, target, weight := row.Field(layout.source), row.Field(layout.target), row.Field(layout.weight)
		if escaped {
			source, target = UnescapeFormula(source), UnescapeFormula(target)
		}
		switch {
		case source == "" || target == "":
			return text.Faultf(row.Line, "an edge needs two vertices, but this line has only %s", text.QuoteAll(row.Fields))
		case len(row.Fields) > layout.width:
			return text.Faultf(row.Line, "this line has %d fields where at most %d were expected; "+
				"quote names that hold the delimiter, or choose the weight with --weight or --unweighted", len(row.Fields), layout.width)
		case strings.HasPrefix(row.Field(2), "{") && layout.headings == nil:
			weight = ""
			if match := dictionaryWeight.FindStringSubmatch(row.Field(2)); match != nil {
				weight, b.Weight = match[1], "column 3"
			}
		}
		b.Directed = b.Directed || strings.EqualFold(row.Field(layout.kind), "directed")
		if err := b.Edge(row.Line, b.Vertex(source), b.Vertex(target), weight); err != nil {
			if !b.HasWeights() && !text.IsNumber(weight) {
				return text.Faultf(row.Line, "%v; if %s holds no weights, pass --unweighted", err, b.Weight)
			}
			return err
		}
	}
	return nil
}

// noticeHiddenRows tells of comments that have the shape of an edge to a known
// vertex, since their first field may be a name that begins with # or %.
func noticeHiddenRows(content string, dialect delimited.Dialect, b *network.Builder) {
	if dialect.IsName != nil {
		return
	}
	dialect.IsName = func(field string) bool { return len(field) > 1 }
	for row, err := range dialect.Rows(delimited.ThroughLastMarker(content)) {
		if err != nil {
			return
		}
		_, sourceKnown := b.Find(row.Field(0))
		if _, known := b.Find(row.Field(1)); known && !sourceKnown && len(row.Fields) <= 3 {
			b.Notice("line %d was skipped as a comment; if %s is a vertex, put it in quotes", row.Line, text.Quote(row.Field(0)))
			return
		}
	}
}

// The names of the formats.
const (
	EdgeList = "edgelist"
	Matrix   = "matrix"
)
