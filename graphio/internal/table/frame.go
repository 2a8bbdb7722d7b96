package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
)

// MaxTitleRows is how many rows a title may take above a table.
const MaxTitleRows = 10

// frame says what stands above the edges.
type frame struct {
	// titles are skipped. header has no fields if there is none.
	titles []delimited.Row
	header delimited.Row
	// headings has one for each column, or is nil if the header says nothing.
	headings []string
	// positional says that the weight is known by its place, as without a header.
	positional bool
	// body is the part of the table's head that has edges.
	body []delimited.Row
	// settings choose this frame, where there are several.
	settings message.Settings
}

// firstLine is that of the header, or else of the first edge.
func (f frame) firstLine() int {
	if f.header.Fields != nil || len(f.body) == 0 {
		return f.header.Line
	}
	return f.body[0].Line
}

func (t *table) bare(first int) frame {
	return frame{titles: t.head[:first], body: t.head[first:], positional: true}
}

func (t *table) headed(at int) frame {
	f := frame{titles: t.head[:at], header: t.head[at], headings: t.head[at].Fields, body: t.head[at+1:]}
	if HasRowNames(f.headings, f.body) {
		f.headings = append([]string{""}, f.headings...)
	}
	if areDefaultHeadings(f.headings) {
		f.positional = true
		// Options.Source 1 must go on meaning the first column.
		if text.IsNumber(f.headings[len(f.headings)-1]) {
			f.headings = nil
		}
	}
	return f
}

// frames returns each way to begin the table that the evidence leaves.
func (t *table) frames() []frame {
	o := t.Options
	// No title stands above what is left after a skip, or above a table in memory.
	isExact := o.Skip > 0 || t.held != nil
	switch {
	case len(t.head) == 0:
		return []frame{t.bare(0)}
	case isExact && o.Header == withHeader:
		return []frame{t.headed(0)}
	case isExact && o.Header == withoutHeader, t.konectKind() != "" && o.Header != withHeader:
		return []frame{t.bare(0)}
	}
	if at := t.findHeader(); at >= 0 && o.Header != withoutHeader {
		return t.headedFrames(at)
	}
	first := 0
	for first < min(len(t.head)-1, MaxTitleRows) && t.isTitle(first) {
		first++
	}
	plain := t.bare(first)
	if headings := t.commentedHeadings(plain.body); headings != nil && o.Header != withoutHeader {
		// A comment that does not name the ends is too weak to take a weight away.
		plain.headings, plain.positional = headings, !namesEnds(headings) && len(headings) == 3
		return []frame{plain}
	}
	switch o.Header {
	case withHeader:
		return []frame{t.headed(first)}
	case withoutHeader:
		return []frame{plain}
	}
	return t.doubtfulFrames(first)
}

// headedFrames allows that unknown words between spaces are a title, with as many words as
// the table has columns.
func (t *table) headedFrames(at int) []frame {
	headed, fields := t.headed(at), t.head[at].Fields
	if t.dialect.Delimiter != delimited.Spaces || t.Options.Header != "" || at+1 == len(t.head) ||
		t.head[at].WasQuoted(0) || hasKnownHeadings(fields) || hasAskedHeading(fields, t.Options) {
		return []frame{headed}
	}
	titled := t.bare(at + 1)
	headed.settings = asHeader(withHeader)
	titled.settings = beginningAt(t.head[at+1], withoutHeader)
	return []frame{headed, titled}
}

// doubtfulFrames has one for each of the leading rows that may be no edge.
func (t *table) doubtfulFrames(first int) []frame {
	const mostDoubts = 3
	frames := []frame{t.bare(first)}
	for at := first; at < first+mostDoubts && t.mayBeNoEdge(at); at++ {
		frames[0].settings = asHeader(withoutHeader)
		row, f := t.head[at], t.headed(at)
		switch {
		case max(len(f.headings), len(row.Fields)) != delimited.UsualWidth(f.body) || slices.ContainsFunc(row.Fields, text.IsNumber) && !t.mayBeNumberedHeader(at):
			f = t.bare(at + 1)
			f.settings = beginningAt(t.head[at+1], withoutHeader)
		case at == first:
			f.settings = asHeader(withHeader)
		default:
			f.settings = beginningAt(row, withHeader)
		}
		frames = append(frames, f)
	}
	return frames
}

// HasRowNames finds the first column of R's write.table, which has no heading.
func HasRowNames(headings []string, rows []delimited.Row) bool {
	seen := map[string]bool{}
	for i, row := range rows {
		name := row.Fields[0]
		if len(row.Fields) != len(headings)+1 || seen[name] || !row.WasQuoted(0) && name != strconv.Itoa(i+1) {
			return false
		}
		seen[name] = true
	}
	return len(rows) > 1
}

// areDefaultHeadings finds those that pandas, R and Power Query give to columns without
// names, perhaps after an index.
func areDefaultHeadings(headings []string) bool {
	if len(headings) > 0 && headings[0] == "" {
		headings = headings[1:]
	}
	return len(headings) >= 2 && isNumbering(headings) && headings[0] != "1"
}

// isNumbering finds labels such as 0, 1, 2 or V1, V2, V3.
func isNumbering(labels []string) bool {
	for _, pattern := range []string{"%d", "V%d", "X%d", "Column%d"} {
		for first := range 2 {
			matches := len(labels) > 0
			for i := 0; i < len(labels) && matches; i++ {
				matches = strings.EqualFold(labels[i], fmt.Sprintf(pattern, first+i))
			}
			if matches {
				return true
			}
		}
	}
	return false
}

// commentedHeadings reads a header such as SNAP's "# FromNodeId ToNodeId".
func (t *table) commentedHeadings(body []delimited.Row) []string {
	width := delimited.UsualWidth(body)
	for i, comment := range slices.Backward(t.comments) {
		headings := strings.FieldsFunc(comment, func(r rune) bool { return strings.ContainsRune(" \t,;", r) })
		if divided := delimited.Sample(delimited.Dialect{Delimiter: t.dialect.Delimiter}.Rows(comment), 1); len(divided) == 1 && len(divided[0].Fields) == width {
			headings = divided[0].Fields
		}
		if len(headings) != width {
			continue
		}
		known := len(pairedEnds(headings)) > 0 || weightColumn(headings, noEnds) != heading.None || !slices.ContainsFunc(headings, isOddHeading)
		if namesEnds(headings) || hasAskedHeading(headings, t.Options) || known && i == len(t.comments)-1 {
			return headings
		}
	}
	return nil
}

func (t *table) noticeFrame(f frame) {
	if t.held != nil {
		return
	}
	if f.header.Fields != nil {
		t.Notice("line %d was read as a header: %s", f.header.Line, text.QuoteAll(f.header.Fields))
	}
	if len(f.body) >= fewRows && len(f.body) == len(t.head) && t.Options.Header == "" && t.mayBeNumberedHeader(0) {
		t.Notice("line %d was read as an edge; if it is the header that pandas writes, pass %s",
			t.head[0].Line, asHeader(withHeader))
	}
	switch count := text.Plural(len(f.titles), "row", "rows"); {
	case len(f.titles) == 0:
	case f.header.Fields != nil:
		t.Notice("%s above the header skipped", count)
	default:
		t.Notice("%s skipped as a title, from line %d: %s", count, f.titles[0].Line, text.QuoteAll(f.titles[0].Fields))
	}
}
