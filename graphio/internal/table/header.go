package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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
		if !t.isHeader(at) || t.isSetOff(at) && at+1 < len(t.head) && t.isHeader(at+1) {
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
	if len(fields) < 2 || len(below) == 0 {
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
		return fields[0] == "" && below[0].Fields[0] != "" || standsAboveText(fields, below)
	case areDefaultHeadings(fields):
		return !sharesItsStem(fields, below) && !t.recurs(at)
	case common && slices.ContainsFunc(fields, isCommonHeading):
		return !t.recurs(at)
	case slices.ContainsFunc(fields, text.IsNumber), t.isSetOff(at) && t.dialect.Delimiter == delimited.Spaces:
		return false
	case pairsUnlikeNames(fields, below) && !t.recurs(at):
		return true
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

// isSetOff reports whether a blank line follows a row, and none follows the next.
func (t *table) isSetOff(at int) bool {
	return at+2 < len(t.head) && t.head[at+1].Line > t.head[at].Line+1 && t.head[at+2].Line == t.head[at+1].Line+1
}

// couldBeEdge judges a row above a header by the rows below that.
func (t *table) couldBeEdge(at, header int) bool {
	fields := t.head[at].Fields
	if len(fields) != len(t.head[header].Fields) || standsAboveNumbers(fields, t.below(header)) || t.isSetOff(at) {
		return false
	}
	hasWeight := slices.ContainsFunc(fields, text.IsNumber) && !standsAboveText(fields, t.below(header))
	return hasWeight && !hasKnownHeadings(t.head[header].Fields) || t.recurs(at)
}

// isTitle reports whether a row above a table without a header is surely no edge.
func (t *table) isTitle(at int) bool {
	fields, below := t.head[at].Fields, t.below(at)
	width := delimited.UsualWidth(below)
	// More of the title may follow.
	body := below[min(len(below)/2, MaxTitleRows):]
	filled := slices.DeleteFunc(slices.Clone(fields), func(field string) bool { return field == "" })
	switch {
	case width < 2 || !slices.ContainsFunc(fields, text.IsNotNumber):
		return false
	case len(filled) == 1:
		return !t.namesVertices(strings.Fields(filled[0]), below) && !t.recurs(at)
	case len(below) < 2:
		return false
	case standsAboveNumbers(fields[:2], body), len(fields) != width && standsAboveNumbers(fields, body):
		return !t.recurs(at)
	case t.isSetOff(at) && (len(fields) != width || standsAboveNumbers(fields, body)):
		return !t.recurs(at)
	}
	return false
}

// namesVertices finds an edge that spaces divide, in a table that has another delimiter.
func (t *table) namesVertices(parts []string, below []delimited.Row) bool {
	return len(parts) >= 2 && len(parts) <= 3 && slices.ContainsFunc(below, func(row delimited.Row) bool {
		return slices.ContainsFunc(row.Fields[:min(len(row.Fields), 2)], func(field string) bool {
			return text.IsNotNumber(field) && slices.Contains(parts[:2], field)
		})
	})
}

// mayBeNoEdge finds a leading row whose words stand nowhere else. As an edge it would be
// a component of its own.
func (t *table) mayBeNoEdge(at int) bool {
	if at+fewRows > len(t.head) {
		return false
	}
	fields, below := t.head[at].Fields, t.below(at)
	width := delimited.UsualWidth(below)
	if len(fields) < 2 || t.recurs(at) {
		return false
	}
	if t.isHeader(at + 1) {
		return true
	}
	alike, telling := true, false
	for column, field := range fields {
		if text.IsNumber(field) && all(below, column, text.IsNumber) {
			telling = true
			continue
		}
		form := shape(field)
		alike = alike && slices.ContainsFunc(below, func(row delimited.Row) bool { return shape(row.Field(column)) == form })
		telling = telling || strings.ContainsAny(form, "9c")
	}
	if len(fields) != width || t.isSetOff(at) {
		return !alike || !slices.ContainsFunc(fields, func(field string) bool { return strings.ContainsAny(shape(field), "9c") })
	}
	if ends := pairedEnds(fields); len(ends) > 0 && slices.Contains([]string{"i", "u"}, fields[ends[0].source]) {
		return !slices.ContainsFunc(fields, text.IsNumber)
	}
	return !telling || !alike && (!slices.ContainsFunc(fields, text.IsNumber) || areUniform(below))
}

// areUniform reports whether all names in the first column have one shape, in more rows
// than chance explains.
func areUniform(rows []delimited.Row) bool {
	form := shape(rows[0].Field(0))
	return len(rows) >= manyRows && all(rows, 0, func(field string) bool { return shape(field) == form })
}

// shape is the same for names of one make: "Aa9" for Gene12, and "c" for one character.
func shape(field string) string {
	if utf8.RuneCountInString(field) == 1 && !text.IsNumber(field) {
		return "c"
	}
	classes := []rune(field)
	for i, r := range classes {
		switch {
		case unicode.IsDigit(r):
			classes[i] = '9'
		case unicode.IsUpper(r):
			classes[i] = 'A'
		case unicode.IsLetter(r):
			classes[i] = 'a'
		}
	}
	return string(slices.Compact(classes))
}

// LooksLikeHeader judges a row with unknown headings by the rows below it.
func LooksLikeHeader(row delimited.Row, below []delimited.Row) bool {
	t := ofSheet(xlsx.Sheet{Rows: append([]delimited.Row{row}, below...)}, network.NewBuilder(0, network.Options{}))
	return len(row.Fields) >= 2 && len(below) > 0 && t.headsTheColumns(0, row.Fields)
}
