package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
)

// ReadAdjacency fills b from rows of a vertex and its neighbours.
func ReadAdjacency(content string, b *network.Builder) error {
	return ofText(content, delimited.Hashtags(content), b).readAdjacency()
}

// listStyle says how a row sets a vertex apart from its neighbours.
type listStyle struct {
	// colon is for "a: b, c". joined is for neighbours in one field, as in "a<TAB>b,c".
	colon, joined bool
	delimiter     string
	// padded says that rows are filled up to the width of a header, perhaps with NA.
	padded bool
}

func isListSeparator(r rune) bool { return strings.ContainsRune(" \t,;|[]", r) }

// split returns the vertex and then its neighbours.
func (s listStyle) split(row delimited.Row) []string {
	switch {
	case s.colon:
		vertex, rest, _ := strings.Cut(strings.Join(row.Fields, s.delimiter), ":")
		return append([]string{strings.TrimSpace(vertex)}, strings.FieldsFunc(rest, isListSeparator)...)
	case s.joined:
		return append([]string{row.Fields[0]}, strings.FieldsFunc(strings.Join(row.Fields[1:], " "), isListSeparator)...)
	}
	list := slices.DeleteFunc(slices.Clone(row.Fields), func(field string) bool { return field == "" })
	if s.padded {
		return append(list[:1], slices.DeleteFunc(list[1:], suspect.IsMissing)...)
	}
	return list
}

// lists returns the rows that have lists, and how they are written.
func (t *table) lists() (body []delimited.Row, style listStyle) {
	body = t.head
	if len(body) > 1 && t.Options.Header != withoutHeader && (t.Options.Header == withHeader || t.headsLists()) {
		body = body[1:]
		style.padded = len(t.head[0].Fields) > 2
	}
	style.delimiter = string(cmp.Or(t.dialect.Delimiter, '\t'))
	style.colon = all(body, 0, func(field string) bool { return strings.HasSuffix(field, ":") || strings.Contains(field, ": ") })
	if style.colon || slices.ContainsFunc(body, func(row delimited.Row) bool { return len(row.Fields) > 2 }) {
		return body, style
	}
	// A name may hold a comma too, but then its parts are no vertices.
	vertices, known, parts := map[string]bool{}, 0, 0
	for _, row := range body {
		vertices[row.Fields[0]] = true
	}
	for _, row := range body {
		if list := strings.FieldsFunc(row.Field(1), isListSeparator); len(list) > 1 {
			parts += len(list)
			known += len(list) - len(slices.DeleteFunc(list, func(part string) bool { return vertices[part] }))
		}
	}
	style.joined = parts >= fewRows && 2*known > parts
	return body, style
}

// headsLists finds a header such as "node, neighbours" or "id, pick1, pick2, pick3". Where
// the user has chosen the format, words above numbers are one too.
func (t *table) headsLists() bool {
	fields, below := t.head[0].Fields, t.below(0)
	isCommon := len(fields) == 2 && !slices.ContainsFunc(fields, isOddHeading)
	isAsked := t.Format == AdjacencyList && standsAboveNumbers(fields[:1], below)
	return (isCommon || isAsked || numbersPicks(fields)) && !sharesItsStem(fields, below) && !t.recurs(0)
}

// numbersPicks finds the headings of a name and of three or more numbered choices. Two may
// as well be the ends of an edge.
func numbersPicks(headings []string) bool {
	if len(headings) < 4 || isNumbering(headings[1:]) {
		return false
	}
	stem, found := strings.CutSuffix(heading.Key(headings[1]), "1")
	for i := 2; i < len(headings) && found; i++ {
		found = heading.Is(headings[i], stem+strconv.Itoa(i))
	}
	return found && stem != "" && !heading.Is(headings[0], stem+"0")
}

func (t *table) readAdjacency() error {
	body, style := t.lists()
	if len(body) < len(t.head) {
		t.noticeFrame(frame{header: t.head[0]})
	}
	// Listing each edge at both its ends is usual.
	t.Mirrored = true
	t.followDirection()
	for row, err := range t.rows {
		if err != nil {
			return err
		}
		if row.Line < body[0].Line {
			continue
		}
		list := style.split(row)
		if list[0] == "" || row.Fields[0] == "" && delimited.FirstFilledColumn(body) == 0 {
			return text.Faultf(row.Line, "a list of neighbours must begin with its vertex")
		}
		if _, isVertex := t.Find(list[0]); style.padded && !isVertex && heading.Is(list[0], totalKeys...) {
			return text.Faultf(row.Line, "this row seems to have totals, which are no neighbours; remove it")
		}
		if err := addNeighbours(t.Builder, row.Line, list[0], list[1:]); err != nil {
			return err
		}
	}
	return nil
}

func addNeighbours(b *network.Builder, line int, vertex string, neighbours []string) error {
	u := b.Vertex(vertex)
	for _, name := range neighbours {
		if strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}") {
			return text.Faultf(line, "a list of neighbours cannot have attributes such as %s; save the graph as an edge list", text.Quote(name))
		}
		if err := b.Edge(line, u, b.Vertex(name), ""); err != nil {
			return err
		}
	}
	return b.Afford(line, len(b.Names), b.Edges())
}
