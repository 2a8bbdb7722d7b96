package graphio

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

var saysDirected = regexp.MustCompile(`(?i)^(directed\b|asym\b)`)

func readEdgeList(file *source, b *builder) error {
	dialect := table.Sniff(file.text, table.Hashtags(file.text))
	comments := table.Comments(file.text)
	b.directed = slices.ContainsFunc(comments, saysDirected.MatchString)
	b.decimals.commaIsDecimal = dialect.Delimiter == ';'
	rows := dialect.Rows(file.text)
	if isMatrix, err := b.wantsMatrix(rows); err != nil {
		return err
	} else if isMatrix && !isKONECT(comments) {
		b.input.Format = Matrix
		return readMatrixRows(rows, b)
	}
	sample := table.Sample(rows, sampledRows)
	countsLine := 0
	if found, sure := opensWithCounts(rows, sample, len(file.text)); found && sure {
		countsLine, sample = sample[0].Line, sample[1:]
		b.notice("line %d has the numbers of vertices and edges, and is no edge", countsLine)
	} else if found {
		b.notice("line %d was read as an edge; if it has the numbers of vertices and edges, remove it", sample[0].Line)
	}
	layout, err := chooseColumns(sample, comments, b)
	if err != nil {
		return err
	}
	layout.headerLine = max(layout.headerLine, countsLine)
	if first, ok := layout.firstPlainRow(sample); ok && b.options.Duplicates != RejectDuplicates &&
		readNumbered(text.FromLine(file.text, first.Line), dialect.Delimiter, len(first.Fields) == 3, b) {
		return nil
	}
	if err := readEdges(rows, layout, b); err != nil {
		return err
	}
	noticeHiddenRows(file.text, dialect, b)
	return nil
}

func (b *builder) wantsMatrix(rows table.Rows) (bool, error) {
	if o := b.options; !o.Format.isAuto() && o.Format != XLSX || o.Source+o.Target+o.Weight != "" {
		return o.Format == Matrix, nil
	}
	return looksLikeMatrix(rows)
}

func readEdges(rows table.Rows, layout columns, b *builder) error {
	dictionaryWeight := regexp.MustCompile(`[{,]\s*['"]` + regexp.QuoteMeta(cmp.Or(b.options.Weight, "weight")) +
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
			source, target = unescapeFormula(source), unescapeFormula(target)
		}
		switch {
		case source == "" || target == "":
			return text.Faultf(row.Line, "an edge needs two vertices, but this line has only %s", quoteAll(row.Fields))
		case len(row.Fields) > layout.width:
			return text.Faultf(row.Line, "this line has %d fields where at most %d were expected; "+
				"quote names that hold the delimiter, or choose the weight with --weight or --unweighted", len(row.Fields), layout.width)
		case strings.HasPrefix(row.Field(2), "{") && layout.headings == nil:
			weight = ""
			if match := dictionaryWeight.FindStringSubmatch(row.Field(2)); match != nil {
				weight, b.input.Weight = match[1], "column 3"
			}
		}
		b.directed = b.directed || strings.EqualFold(row.Field(layout.kind), "directed")
		if err := b.edge(row.Line, b.vertex(source), b.vertex(target), weight); err != nil {
			if b.weighted == 0 && !isNumber(weight) {
				return text.Faultf(row.Line, "%v; if %s holds no weights, pass --unweighted", err, b.input.Weight)
			}
			return err
		}
	}
	return nil
}

// noticeHiddenRows tells of comments that have the shape of an edge to a known
// vertex, since their first field may be a name that begins with # or %.
func noticeHiddenRows(content string, dialect table.Dialect, b *builder) {
	if dialect.IsName != nil {
		return
	}
	dialect.IsName = func(field string) bool { return len(field) > 1 }
	for row, err := range dialect.Rows(table.ThroughLastMarker(content)) {
		if err != nil {
			return
		}
		_, sourceKnown := b.index[row.Field(0)]
		if _, known := b.index[row.Field(1)]; known && !sourceKnown && len(row.Fields) <= 3 {
			b.notice("line %d was skipped as a comment; if %s is a vertex, put it in quotes", row.Line, text.Quote(row.Field(0)))
			return
		}
	}
}
