package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
)

func (t *table) readEdgeList() error {
	t.followDirection()
	t.skipCounts()
	r, err := t.chooseReading()
	if err != nil {
		return err
	}
	t.noticeFrame(r.frame)
	t.describeColumns(r)
	if len(r.body) == 0 {
		return nil
	}
	reader := t.newEdgeReader(r)
	done := false
	if reader.isPlain() {
		first := r.body[0]
		done, err = readNumbered(text.FromLine(t.content, first.Line), t.dialect.Delimiter, len(first.Fields) == 3, t.Builder)
	}
	if !done && err == nil {
		err = reader.readAll()
	}
	if err != nil {
		return err
	}
	t.findSides(r)
	return t.checkAllPairs(r)
}

// edgeReader applies a reading to every row.
type edgeReader struct {
	*table
	reading reading
	// most is the greatest number of fields that a row may have.
	most int
	// kind is Gephi's column that says Directed or Undirected.
	kind int
	// attributes are the other columns that have a heading.
	attributes       []int
	dictionaryWeight *regexp.Regexp
	escaped, twoMode bool
	// bareIsMissing says that NA without quotes is no vertex. pointed says that 2.0 is 2.
	bareIsMissing func() bool
	pointed       bool
	// endsAreNamed says that the user or the headings chose them.
	endsAreNamed bool
	// repeatsHeader says that a row like the header is no edge.
	repeatsHeader bool
	// These are the first lines with a missing end, and with more fields than is usual.
	missingLine, longLine int
	// missing counts the rows with a missing end.
	missing int
}

func (t *table) newEdgeReader(r reading) *edgeReader {
	reader := &edgeReader{table: t, reading: r, most: max(r.width, r.weight+1), kind: heading.Find(r.headings, "type"), twoMode: t.konectKind() == "bip"}
	switch {
	case t.Options.Unweighted || t.Options.Weight != "":
		reader.most = math.MaxInt
	case t.konectKind() != "":
		reader.most = 4
	case r.headings != nil:
		reader.most = len(r.headings)
	}
	for column, h := range r.headings {
		if h != "" && !r.ends.has(column) && column != r.weight && heading.Find(r.headings[:min(column, maxColumns)], heading.Key(h)) == heading.None {
			reader.attributes = append(reader.attributes, column)
		}
	}
	if r.headings == nil {
		key := regexp.QuoteMeta(t.Options.Weight)
		if key == "" || text.IsNumber(key) {
			key = "weight"
		}
		reader.dictionaryWeight = regexp.MustCompile(`[{,]\s*['"]` + key + `['"]:\s*(?:np\.\w+\()?([^,})]*)`)
	}
	reader.endsAreNamed = t.Options.Source != "" && t.Options.Target != "" || r.headingsNameEnds()
	reader.escaped = len(r.headings) > 0 && strings.HasSuffix(r.headings[0], escapedNames)
	reader.bareIsMissing, reader.pointed = sync.OnceValue(r.bareIsMissing), t.held == nil && r.hasPointedEnd()
	mayRepeat := t.held == nil && r.header.Fields != nil
	reader.repeatsHeader = mayRepeat && !slices.ContainsFunc(r.rows, func(row delimited.Row) bool {
		source, target := r.endsOf(row)
		return slices.Contains(r.header.Fields, source) || slices.Contains(r.header.Fields, target)
	})
	return reader
}

// isPlain reports whether the first edge has two ends and perhaps a weight, in that
// order, and nothing else.
func (r *edgeReader) isPlain() bool {
	width := len(r.reading.body[0].Fields)
	return r.content != "" && r.reading.ends == pair{0, 1} && (width == 2 || width == 3 && r.reading.weight == 2) &&
		!r.twoMode && r.Options.Duplicates != network.RejectDuplicates && !r.Options.SignsOnly
}

func (r *edgeReader) readAll() error {
	firstLine := r.reading.body[0].Line
	for row, err := range r.rows {
		if err == nil && row.Line >= firstLine && (!r.repeatsHeader || !slices.Equal(row.Fields, r.reading.header.Fields)) {
			err = r.readRow(row)
		}
		if err != nil {
			return err
		}
	}
	if r.missing > 0 && r.Edges() == 0 {
		return text.Faultf(r.missingLine, "an edge needs two vertices, but every row lacks one")
	}
	if r.missing > 0 {
		r.Notice("%s a missing value for an end, first on %s: such a row gives its other vertex and no edge",
			text.Plural(r.missing, "row has", "rows have"), r.Place(r.missingLine))
	}
	if r.pointed {
		r.Notice("one end has whole numbers with a decimal point, and 2.0 was taken for 2")
	}
	if r.longLine != 0 {
		r.Notice("%s has more fields than most, which were ignored; "+
			"if the file is an adjacency list, pass %s", r.Place(r.longLine), asFormat(AdjacencyList))
	}
	r.noticeHiddenRows()
	return nil
}

func (r *edgeReader) readRow(row delimited.Row) error {
	if r.held.isBlank(row) {
		return nil
	}
	source, target := r.reading.endsOf(row)
	if source == "" || target == "" {
		if err := r.checkBlankEnd(row, source+target); err != nil {
			return err
		}
	}
	switch {
	case len(row.Fields) > r.most:
		return r.tooManyFields(row)
	case len(row.Fields) > max(r.reading.width, 3) && r.konectKind() == "":
		r.longLine = cmp.Or(r.longLine, row.Line)
	}
	u, hasSource := r.vertex(row, r.reading.ends.source, source, 1)
	v, hasTarget := r.vertex(row, r.reading.ends.target, target, 2)
	if !hasSource || !hasTarget {
		if hasSource {
			r.Alone(u, 1)
		}
		if hasTarget {
			r.Alone(v, 2)
		}
		r.missing++
		r.missingLine = cmp.Or(r.missingLine, row.Line)
		return r.Afford(row.Line, len(r.Names), r.Edges())
	}
	weight := r.weightOf(row)
	if err := r.Edge(row.Line, u, v, weight); err != nil {
		if !r.HasWeights() && text.IsNotNumber(weight) {
			unweighted := reading{r.reading.evidence, r.reading.ends, heading.None}
			err = text.WithHint(err, "if %s holds no weights, pass %s", r.Weight, unweighted.settings())
			if r.held == nil && r.reading.header.Fields == nil && row.Line == r.reading.body[0].Line {
				err = text.WithHint(err, "if this line is a header, pass %s", asHeader(withHeader))
			}
		}
		return err
	}
	r.keepAttributes(row)
	return nil
}

// checkBlankEnd lets one pass as a missing value, as in a survey that found no partner. Where
// the ends were guessed, it is as likely a sign of the wrong columns.
func (r *edgeReader) checkBlankEnd(row delimited.Row, other string) error {
	ends := r.reading.ends
	isCutShort := r.content != "" && (r.reading.spaced || !row.Reaches(max(ends.source, ends.target)))
	isMissing := !isCutShort && ends.source != ends.target && !heading.Is(other, totalKeys...)
	if isMissing && r.endsAreNamed {
		return nil
	}
	err := text.Faultf(row.Line, "an edge needs two vertices, but this line has only %s", text.QuoteAll(row.Fields))
	switch {
	case isMissing:
		return text.WithHint(err, "with %s, such a row gives no edge", r.reading.settings())
	case len(row.Fields) == 1 && r.reading.headings == nil:
		return text.WithHint(err, "%s allows for a vertex alone", asFormat(AdjacencyList))
	}
	return err
}

func (r *edgeReader) tooManyFields(row delimited.Row) error {
	return text.Faultf(row.Line, "this line has %d fields where at most %d were expected; quote names that hold the delimiter, "+
		"or pass %s or sif for a list of neighbours, or %s to ignore the further fields",
		len(row.Fields), r.most, asFormat(AdjacencyList), r.reading.settings())
}

func (r *edgeReader) vertex(row delimited.Row, column int, name string, side uint8) (v int32, present bool) {
	switch {
	case r.held != nil && r.reading.ends.source != r.reading.ends.target:
		return r.heldVertex(row, column)
	case name == "", name == "NA" && !row.WasQuoted(column) && r.bareIsMissing():
		return 0, false
	case r.escaped:
		name = UnescapeFormula(name)
	case r.pointed && text.IsNumber(name):
		name = strings.TrimSuffix(name, ".0")
	}
	if r.twoMode {
		return r.VertexOn(side, name), true
	}
	return r.Vertex(name), true
}

func (r *edgeReader) weightOf(row delimited.Row) string {
	if r.dictionaryWeight == nil || !strings.HasPrefix(row.Field(2), "{") {
		return row.Field(r.reading.weight)
	}
	if match := r.dictionaryWeight.FindStringSubmatch(row.Field(2)); match != nil {
		return match[1]
	}
	return ""
}

func (r *edgeReader) keepAttributes(row delimited.Row) {
	for _, column := range r.attributes {
		value := row.Field(column)
		directed, undirected := strings.EqualFold(value, "directed"), strings.EqualFold(value, "undirected")
		switch {
		case column == r.kind && (directed || undirected):
			r.SetDirection(directed)
		case value != "" && !suspect.IsMissing(value):
			r.EdgeAttributes.Set(r.Edges()-1, network.Property{Key: r.reading.headings[column], Value: value})
		}
	}
}

// noticeHiddenRows tells of comments that have the shape of an edge to a known
// vertex, since their first field may be a name that begins with # or %.
func (r *edgeReader) noticeHiddenRows() {
	dialect := r.dialect
	if dialect.IsName != nil || r.content == "" {
		return
	}
	dialect.IsName = func(field string) bool { return len(field) > 1 }
	for row, err := range dialect.Rows(delimited.ThroughLastMarker(r.content)) {
		if err != nil {
			return
		}
		first := row.Field(0)
		_, sourceKnown := r.Find(first)
		if _, known := r.Find(row.Field(1)); known && !sourceKnown && len(row.Fields) <= 3 && strings.IndexAny(first, "#%") == 0 {
			r.Notice("line %d was skipped as a comment; if %s is a vertex, put it in quotes", row.Line, text.Quote(first))
			return
		}
	}
}
