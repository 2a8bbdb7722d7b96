package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	// A title may take this many rows above a header.
	MaxTitleRows = 10
)

var (
	sourceHeading = regexp.MustCompile(`^(source|src|from|sender|start|origin|ego|tail|quelle|von)(node|vertex)?(id|name|label|escaped)?$`)
	targetHeading = regexp.MustCompile(`^(target|tgt|trg|dst|dest|destination|to|receiver|recipient|end|alter|head|ziel|nach)(node|vertex)?(id|name|label)?$`)
	// These could be vertices too.
	pairedHeadings = regexp.MustCompile(`^(\pL+)[1ax] (\pL+)[2by]$`)
)

// namedEnds finds the columns whose headings can only mean the ends of an edge.
func namedEnds(headings []string) (source, target int, found bool) {
	if source, target = heading.Find(headings, "source"), heading.Find(headings, "target"); source >= 0 && target >= 0 {
		return source, target, true
	}
	source = slices.IndexFunc(headings, func(h string) bool { return sourceHeading.MatchString(heading.Key(h)) })
	target = slices.IndexFunc(headings, func(h string) bool { return targetHeading.MatchString(heading.Key(h)) })
	return source, target, source >= 0 && target >= 0
}

// pairedEnds finds neighbouring headings such as node1 and node2.
func pairedEnds(headings []string) (source int, stem string) {
	for i := range len(headings) - 1 {
		match := pairedHeadings.FindStringSubmatch(heading.Key(headings[i]) + " " + heading.Key(headings[i+1]))
		if match != nil && match[1] == match[2] {
			return i, match[1]
		}
	}
	return heading.None, ""
}

// allNumbers reports whether a column holds numbers, and nothing else but blanks.
func allNumbers(rows []delimited.Row, column int) bool {
	numbers := 0
	for _, row := range rows {
		if field := row.Field(column); text.IsNumber(field) {
			numbers++
		} else if field != "" {
			return false
		}
	}
	return numbers > 0
}

// looksLikeHeader judges a row with unknown headings by the rows below it.
func LooksLikeHeader(row delimited.Row, below []delimited.Row) bool {
	if len(row.Fields) < 2 || slices.ContainsFunc(row.Fields, text.IsNumber) {
		return false
	}
	source, stem := pairedEnds(row.Fields)
	for _, other := range below {
		for _, field := range other.Fields {
			if field != "" && slices.Contains(row.Fields, field) {
				return false
			}
		}
		if stem != "" && strings.HasPrefix(heading.Key(other.Field(source)), stem) {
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
func findHeader(sample []delimited.Row, options network.Options) int {
	for i, row := range sample[:min(len(sample), MaxTitleRows+1)] {
		_, _, named := namedEnds(row.Fields)
		asked := slices.ContainsFunc([]string{options.Source, options.Target, options.Weight}, func(column string) bool {
			return !text.IsNumber(column) && heading.Asked(row.Fields, column) >= 0
		})
		if named && isTitle(sample[:i], row) || asked {
			return i
		}
	}
	for i, row := range sample[:min(len(sample), MaxTitleRows+1)] {
		if LooksLikeHeader(row, sample[i+1:]) {
			return i
		}
		if len(row.Fields) > 1 {
			break
		}
	}
	return -1
}

// isTitle keeps edges above a row such as "start end" from being lost as a title.
func isTitle(rows []delimited.Row, header delimited.Row) bool {
	like := 0
	for _, row := range rows {
		if len(row.Fields) == len(header.Fields) {
			like++
		}
	}
	return like == 0 || like == 1 && heading.Find(header.Fields, "source", "from") >= 0
}
