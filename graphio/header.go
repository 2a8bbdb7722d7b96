package graphio

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	sampledRows = 1000
	// A title may take this many rows above a header.
	maxTitleRows = 10
	noColumn     = -1
)

// headingKey drops case, spaces and punctuation.
func headingKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// findHeading returns the column of the first of the keys that a heading has.
func findHeading(headings []string, keys ...string) int {
	for _, key := range keys {
		if i := slices.IndexFunc(headings, func(h string) bool { return headingKey(h) == key }); i >= 0 {
			return i
		}
	}
	return noColumn
}

// askedColumn resolves a column that the user gave by heading or by number.
func askedColumn(headings []string, asked string) int {
	if i := slices.Index(headings, asked); i >= 0 && asked != "" {
		return i
	}
	if number, err := strconv.Atoi(asked); err == nil && number >= 1 {
		return number - 1
	}
	if key := headingKey(asked); key != "" {
		return findHeading(headings, key)
	}
	return noColumn
}

func quoteAll(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}

var (
	sourceHeading = regexp.MustCompile(`^(source|src|from|sender|start|origin|ego|tail|quelle|von)(node|vertex)?(id|name|label|escaped)?$`)
	targetHeading = regexp.MustCompile(`^(target|tgt|trg|dst|dest|destination|to|receiver|recipient|end|alter|head|ziel|nach)(node|vertex)?(id|name|label)?$`)
	// These could be vertices too.
	pairedHeadings = regexp.MustCompile(`^(\pL+)[1ax] (\pL+)[2by]$`)
)

// namedEnds finds the columns whose headings can only mean the ends of an edge.
func namedEnds(headings []string) (source, target int, found bool) {
	if source, target = findHeading(headings, "source"), findHeading(headings, "target"); source >= 0 && target >= 0 {
		return source, target, true
	}
	source = slices.IndexFunc(headings, func(h string) bool { return sourceHeading.MatchString(headingKey(h)) })
	target = slices.IndexFunc(headings, func(h string) bool { return targetHeading.MatchString(headingKey(h)) })
	return source, target, source >= 0 && target >= 0
}

// pairedEnds finds neighbouring headings such as node1 and node2.
func pairedEnds(headings []string) (source int, stem string) {
	for i := range len(headings) - 1 {
		match := pairedHeadings.FindStringSubmatch(headingKey(headings[i]) + " " + headingKey(headings[i+1]))
		if match != nil && match[1] == match[2] {
			return i, match[1]
		}
	}
	return noColumn, ""
}

// allNumbers reports whether a column holds numbers, and nothing else but blanks.
func allNumbers(rows []table.Row, column int) bool {
	numbers := 0
	for _, row := range rows {
		if field := row.Field(column); isNumber(field) {
			numbers++
		} else if field != "" {
			return false
		}
	}
	return numbers > 0
}

// looksLikeHeader judges a row with unknown headings by the rows below it.
func looksLikeHeader(row table.Row, below []table.Row) bool {
	if len(row.Fields) < 2 || slices.ContainsFunc(row.Fields, isNumber) {
		return false
	}
	source, stem := pairedEnds(row.Fields)
	for _, other := range below {
		for _, field := range other.Fields {
			if field != "" && slices.Contains(row.Fields, field) {
				return false
			}
		}
		if stem != "" && strings.HasPrefix(headingKey(other.Field(source)), stem) {
			stem = ""
		}
	}
	for column, heading := range row.Fields {
		if heading != "" && allNumbers(below, column) {
			return true
		}
	}
	// Short stems, as in v1 and v2, are common in the names of vertices.
	return len(below) > 0 && (len(stem) > 3 || stem == "id" || stem == "var" || stem == "v" && row.Fields[source] == "V1")
}

// findHeader returns the index of the header among the first rows, or -1. What
// stands above it is a title.
func findHeader(sample []table.Row, options Options) int {
	for i, row := range sample[:min(len(sample), maxTitleRows+1)] {
		_, _, named := namedEnds(row.Fields)
		asked := slices.ContainsFunc([]string{options.Source, options.Target, options.Weight}, func(column string) bool {
			return !isNumber(column) && askedColumn(row.Fields, column) >= 0
		})
		if named && isTitle(sample[:i], row) || asked {
			return i
		}
	}
	for i, row := range sample[:min(len(sample), maxTitleRows+1)] {
		if looksLikeHeader(row, sample[i+1:]) {
			return i
		}
		if len(row.Fields) > 1 {
			break
		}
	}
	return -1
}

// isTitle keeps edges above a row such as "start end" from being lost as a title.
func isTitle(rows []table.Row, header table.Row) bool {
	like := 0
	for _, row := range rows {
		if len(row.Fields) == len(header.Fields) {
			like++
		}
	}
	return like == 0 || like == 1 && findHeading(header.Fields, "source", "from") >= 0
}
