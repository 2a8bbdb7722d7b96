package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/text"
)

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
	if t.mayBeNumberedHeader(at) {
		return len(fields) > 2 || !t.isEnd("1", at) && !t.isEnd("2", at)
	}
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

// mayBeNumberedHeader finds "0,1,2" above numbers: the header that pandas writes, or an edge
// of a vertex 0 that has no other.
func (t *table) mayBeNumberedHeader(at int) bool {
	fields := t.head[at].Fields
	return at == 0 && t.dialect.Delimiter == ',' && fields[0] == "0" && areDefaultHeadings(fields) && !t.isEnd("0", at)
}

// isEnd reports whether the sample has a name in its first two columns, below a row.
func (t *table) isEnd(name string, at int) bool {
	has := func(row delimited.Row) bool { return row.Field(0) == name || row.Field(1) == name }
	return slices.ContainsFunc(t.head[at+1:], has) || slices.ContainsFunc(t.spread, has)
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
