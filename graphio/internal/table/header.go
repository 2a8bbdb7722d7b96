package table

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xlsx"
)

// below returns the rows by which one of the first is judged.
func (t *table) below(at int) []delimited.Row {
	return t.head[at+1 : min(len(t.head), at+1+delimited.SampledRows)]
}

// findHeader returns the index of the first row that is surely a header, with nothing
// above it that could be an edge, or -1.
func (t *table) findHeader() int {
	for at := range min(len(t.head), MaxTitleRows+1) {
		if !t.isHeader(at) || t.isAboveAHeader(at) {
			continue
		}
		edges := 0
		for above := range at {
			if t.couldBeEdge(above, at) {
				edges++
			}
		}
		fields := t.head[at].Fields
		if edges == 0 || hasAskedHeading(fields, t.Options) || edges == 1 && heading.Find(fields, "source", "from") >= 0 && namesEnds(fields) {
			return at
		}
	}
	return -1
}

// isAboveAHeader finds a title, or the upper row of a header that has two.
func (t *table) isAboveAHeader(at int) bool {
	if at+1 == len(t.head) || slices.Equal(t.head[at].Fields, t.head[at+1].Fields) {
		return false
	}
	isSure := namesEnds(t.head[at].Fields) || hasAskedHeading(t.head[at].Fields, t.Options)
	return (t.isSetOff(at) || !isSure && hasKnownHeadings(t.head[at+1].Fields)) && t.isHeader(at+1)
}

func (t *table) isHeader(at int) bool {
	row, below := t.head[at], t.below(at)
	fields, width := row.Fields, delimited.UsualWidth(below)
	if hasAskedHeading(fields, t.Options) && len(fields) >= min(width-1, 2) {
		return true
	}
	if ends, named := namedEnds(fields); named && (len(below) == 0 || min(ends.source, ends.target) < width) {
		// A flow network may have a source and a target, and an edge between them.
		beyondDoubt := heading.Is(fields[ends.source], "source", "from", "sourceescaped") && !slices.ContainsFunc(fields, text.IsNumber)
		return beyondDoubt || !t.recurs(at)
	}
	if len(below) == 0 {
		return len(fields) > 2 && !slices.ContainsFunc(fields, text.IsNumber) && hasKnownHeadings(fields)
	}
	if len(fields) < 2 {
		return false
	}
	if HasRowNames(fields, below) {
		fields = append([]string{""}, fields...)
	}
	if len(fields) < width || len(fields) > width && t.dialect.Delimiter == delimited.Spaces {
		return false
	}
	return t.headsTheColumns(at, fields)
}

// headsTheColumns judges a row whose words do not name the ends.
func (t *table) headsTheColumns(at int, fields []string) bool {
	below := t.below(at)
	common := !slices.ContainsFunc(fields, isOddHeading) && !sharesItsStem(fields, below)
	switch {
	case areDefaultHeadings(fields) && text.IsNumber(fields[len(fields)-1]):
		return fields[0] == "" && below[0].Fields[0] != "" || standsAboveText(fields, below) || standsAboveFloats(fields, below)
	case areDefaultHeadings(fields):
		return !sharesItsStem(fields, below) && !t.recurs(at)
	case common && slices.ContainsFunc(fields, isCommonHeading):
		return !t.recurs(at)
	case slices.ContainsFunc(fields, text.IsNumber), t.isSetOff(at) && t.dialect.Delimiter == delimited.Spaces:
		return false
	case (pairsUnlikeNames(fields, below) || hasCommonHeading(fields, below)) && !t.recurs(at):
		return true
	}
	// A row of units has gaps, or no letters.
	if slices.ContainsFunc(fields[1:], func(field string) bool { return heading.Key(field) == "" }) && fields[0] == "" && !standsAboveNumbers(fields[:2], below) {
		return delimited.FirstFilledColumn(below) > 0 && standsAboveNumbers(fields, below) && !t.recurs(at)
	}
	hasIndex := t.head[at].Fields[0] == "" && below[0].Fields[0] != "" && len(fields) > 2 || len(fields) > len(t.head[at].Fields) && t.head[at].WasQuoted(0)
	return hasIndex || (standsAboveNumbers(fields, below) || standsAboveCodes(fields, below)) && !t.recurs(at)
}

// pairsUnlikeNames finds headings such as u and v, or node1 and node2, above names of
// another make. Short stems, as in n1 and n2, are common in the names of vertices.
func pairsUnlikeNames(fields []string, below []delimited.Row) bool {
	return !sharesItsStem(fields, below) && slices.ContainsFunc(pairedEnds(fields), func(p pair) bool {
		h := fields[p.source]
		hasItsShape := func(row delimited.Row) bool {
			return shape(row.Field(p.source)) == shape(h) || shape(row.Field(p.target)) == shape(h)
		}
		return len(h) > 4 || isCommonHeading(h) || len(below) >= 2 && !slices.ContainsFunc(below, hasItsShape)
	})
}

// hasCommonHeading finds "plant, visitor", of which one word is known.
func hasCommonHeading(fields []string, below []delimited.Row) bool {
	isKnown := func(field string) bool { return len(field) > 3 && isCommonHeading(field) }
	return len(below) >= 3 && slices.ContainsFunc(fields, isKnown) && !sharesItsStem(fields, below)
}

func isOddHeading(field string) bool { return field != "" && !isCommonHeading(field) }

// sharesItsStem finds "node1 node2" above "node3 node4".
func sharesItsStem(fields []string, below []delimited.Row) bool {
	for column, field := range fields {
		stem := strings.TrimRight(field, "0123456789")
		if stem != field && stem != "" && strings.TrimRight(below[0].Field(column), "0123456789") == stem {
			return true
		}
	}
	return false
}

// standsAboveNumbers reports whether a word heads a column of numbers or of dates.
func standsAboveNumbers(fields []string, below []delimited.Row) bool {
	for column, field := range fields[:min(len(fields), maxColumns)] {
		if text.IsNotNumber(field) && !suspect.IsMissing(field) && !isDate(field) && (all(below, column, text.IsNumber) || all(below, column, isDate)) {
			return true
		}
	}
	return false
}

// standsAboveText reports whether a number heads a column without any.
func standsAboveText(fields []string, below []delimited.Row) bool {
	for column, field := range fields[:min(len(fields), maxColumns)] {
		if text.IsNumber(field) && all(below, column, text.IsNotNumber) {
			return true
		}
	}
	return false
}

// standsAboveFloats reports whether a whole number heads a column in which every number has
// a decimal point, even the whole ones.
func standsAboveFloats(fields []string, below []delimited.Row) bool {
	hasPoint := func(field string) bool { return strings.Contains(field, ".") }
	for column := range fields[:min(len(fields), maxColumns)] {
		isPointed := func(row delimited.Row) bool { return strings.HasSuffix(row.Field(column), ".0") }
		if len(below) >= fewRows && all(below, column, hasPoint) && slices.ContainsFunc(below, isPointed) {
			return true
		}
	}
	return false
}

// standsAboveCodes reports whether each field is a word above names such as P04637 or
// a@b.org.
func standsAboveCodes(fields []string, below []delimited.Row) bool {
	isCode := func(field string) bool { return strings.ContainsAny(field, "0123456789@/") }
	for column, field := range fields {
		if isCode(field) || !all(below, column, isCode) {
			return false
		}
	}
	return len(below) >= fewRows
}

// all reports whether a column has values, and each passes the test or is missing.
func all(rows []delimited.Row, column int, test func(string) bool) bool {
	found := false
	for _, row := range rows {
		switch field := row.Field(column); {
		case field == "", suspect.IsMissing(field):
		case test(field):
			found = true
		default:
			return false
		}
	}
	return found
}

// recurs reports whether a word of a row stands again below it, as a vertex does and a
// heading does not. Files that were joined repeat their whole header.
func (t *table) recurs(at int) bool {
	row, names := t.head[at], map[string]bool{}
	for _, field := range row.Fields[:min(len(row.Fields), maxColumns)] {
		if text.IsNotNumber(field) {
			names[field] = true
		}
	}
	if len(names) == 0 {
		return true
	}
	// The head settles it for a table of numbers, and spares a large one a reading.
	if all(t.below(at), 0, text.IsNumber) && all(t.below(at), 1, text.IsNumber) && delimited.UsualWidth(t.below(at)) <= 3 && !t.complete {
		return false
	}
	for other, err := range t.rows {
		if err == nil && other.Line > row.Line && !slices.Equal(other.Fields, row.Fields) &&
			slices.ContainsFunc(other.Fields, func(field string) bool { return names[field] }) {
			return true
		}
	}
	return false
}

// LooksLikeHeader judges a row with unknown headings by the rows below it.
func LooksLikeHeader(row delimited.Row, below []delimited.Row) bool {
	t := ofSheet(xlsx.Sheet{Rows: append([]delimited.Row{row}, below...)}, network.NewBuilder(0, network.Options{}))
	return len(row.Fields) >= 2 && len(below) > 0 && t.headsTheColumns(0, row.Fields)
}
