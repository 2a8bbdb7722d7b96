package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// columns is the layout of an edge list.
type columns struct {
	source, target, weight int
	// kind is Gephi's column that says Directed or Undirected.
	kind int
	// headings is nil without a header. The edges begin below headerLine.
	headings   []string
	headerLine int
	// width is the greatest number of fields that a row may have.
	width int
}

// chooseColumns decides from the first rows, and from the comments above them.
func chooseColumns(sample []delimited.Row, comments []string, b *network.Builder) (columns, error) {
	c := columns{weight: heading.None, kind: heading.None}
	if at := findHeader(sample, b.Options); at >= 0 {
		c.headings, c.headerLine = sample[at].Fields, sample[at].Line
		b.Notice("line %d was read as a header: %s", c.headerLine, text.QuoteAll(c.headings))
		if at > 0 {
			b.Notice("%s above the header skipped", text.Plural(at, "row", "rows"))
		}
		sample = sample[at+1:]
		if HasRowNumbers(c.headings, sample) {
			c.headings = append([]string{""}, c.headings...)
		}
	} else {
		c.headings = commentedHeadings(comments, sample)
	}
	c.guessEnds(sample)
	for _, choice := range []struct {
		column *int
		asked  string
	}{{&c.source, b.Options.Source}, {&c.target, b.Options.Target}, {&c.weight, b.Options.Weight}} {
		if choice.asked == "" {
			continue
		}
		*choice.column = heading.Asked(c.headings, choice.asked)
		isFilled := func(row delimited.Row) bool { return row.Field(*choice.column) != "" }
		if len(sample) > 0 && !slices.ContainsFunc(sample, isFilled) && !hasDictionaries(sample) {
			return c, text.Faultf(max(c.headerLine, 1), "there is no column %s with values", text.Quote(choice.asked))
		}
	}
	if at := heading.Find(c.headings, "weight"); at >= 0 && (at == c.source && b.Options.Source == "" || at == c.target && b.Options.Target == "") {
		return c, text.Faultf(c.headerLine, "the header %s does not name two columns of vertices; set --source and --target", text.QuoteAll(c.headings))
	}
	if c.source == c.target {
		return c, text.Faultf(0, "source and target are the same column; set both --source and --target")
	}
	if b.Options.Unweighted || b.Options.Weight != "" {
		c.width = math.MaxInt
	} else if err := c.guessWeight(sample, comments, b); err != nil {
		return c, err
	}
	if c.weight != heading.None {
		b.Weight = c.describe(c.weight)
	}
	return c, nil
}

func (c *columns) describe(column int) string {
	if column < len(c.headings) && c.headings[column] != "" {
		return "column " + text.Quote(c.headings[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

// hasRowNumbers finds the first column of R's write.table, which has no heading.
func HasRowNumbers(headings []string, rows []delimited.Row) bool {
	for i, row := range rows {
		if len(row.Fields) != len(headings)+1 || row.Fields[0] != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(rows) > 1
}

// commentedHeadings reads a header such as SNAP's "# FromNodeId ToNodeId".
func commentedHeadings(comments []string, rows []delimited.Row) []string {
	for _, comment := range slices.Backward(comments) {
		headings := strings.FieldsFunc(comment, func(r rune) bool { return strings.ContainsRune(" \t,;", r) })
		if _, _, named := namedEnds(headings); named && len(rows) > 0 && len(headings) == len(rows[0].Fields) {
			return headings
		}
	}
	return nil
}

func (c *columns) guessEnds(sample []delimited.Row) {
	c.kind = heading.Find(c.headings, "type")
	var named bool
	if c.source, c.target, named = namedEnds(c.headings); named {
		return
	}
	if c.source, _ = pairedEnds(c.headings); c.source == heading.None {
		c.source = slices.IndexFunc(c.headings, func(h string) bool { return h != "" })
	}
	if c.source == heading.None {
		c.source = delimited.FirstFilledColumn(sample)
	}
	c.target = c.source + 1
}

func hasDictionaries(rows []delimited.Row) bool {
	return len(rows) > 0 && strings.HasPrefix(rows[0].Field(2), "{")
}

// KONECT's first line says what its third column is, and may add a time.
var konectLine = regexp.MustCompile(`^(sym|asym|bip)\s+\w+$`)

func isKONECT(comments []string) bool {
	return len(comments) > 0 && konectLine.MatchString(comments[0])
}

func (c *columns) guessWeight(sample []delimited.Row, comments []string, b *network.Builder) error {
	if c.headings != nil {
		c.width = len(c.headings)
		c.weightByHeading(sample, b)
		return nil
	}
	c.weight = max(c.source, c.target) + 1
	c.width = c.weight + 1
	if isKONECT(comments) {
		c.width++
		return nil
	}
	if len(sample) > 0 && areTimestamps(sample, c.weight) {
		return text.Faultf(sample[0].Line, "column %d looks like times, not weights; pass --unweighted, or --weight %[1]d to use it", c.weight+1)
	}
	return nil
}

func (c *columns) weightByHeading(sample []delimited.Row, b *network.Builder) {
	if c.weight = heading.Find(c.headings, heading.Weights...); c.weight == heading.None {
		c.weight = slices.IndexFunc(c.headings, func(h string) bool { return strings.HasPrefix(heading.Key(h), "weight") })
	}
	if c.weight != heading.None && c.weight != c.source && c.weight != c.target {
		return
	}
	c.weight = heading.None
	var unused []string
	for column, h := range c.headings {
		if column != c.source && column != c.target && h != "" && allNumbers(sample, column) {
			unused = append(unused, h)
		}
	}
	if len(unused) > 0 {
		b.Notice("no column is named weight, so %s was not used; choose one with --weight", text.QuoteAll(unused))
	}
}

// areTimestamps finds Unix times from 1980 to 2100, in seconds or a fraction of
// them, and dates written as 20240131.
func areTimestamps(rows []delimited.Row, column int) bool {
	for _, span := range [][2]float64{{3e8, 4.2e9}, {3e11, 4.2e12}, {3e14, 4.2e15}, {3e17, 4.2e18}, {19000101, 21001231}} {
		outside := func(row delimited.Row) bool {
			value, ok := text.ParseNumber(row.Field(column))
			return !ok || !(value >= span[0] && value <= span[1])
		}
		if !slices.ContainsFunc(rows, outside) {
			return len(rows) > 1
		}
	}
	return false
}

// firstPlainRow returns the first edge, if it has two ends and perhaps a weight, in
// that order, and nothing else.
func (c *columns) firstPlainRow(sample []delimited.Row) (delimited.Row, bool) {
	at := slices.IndexFunc(sample, func(row delimited.Row) bool { return row.Line > c.headerLine })
	if at < 0 || c.source != 0 || c.target != 1 {
		return delimited.Row{}, false
	}
	width := len(sample[at].Fields)
	return sample[at], width == 2 || width == 3 && c.weight == 2
}
