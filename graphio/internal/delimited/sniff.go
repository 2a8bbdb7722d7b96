package delimited

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

const sniffedRows = 500

// declaredDelimiter reads the first line that Excel understands: sep=;
func declaredDelimiter(content string) (byte, bool) {
	line, _ := text.CutLine(content)
	if line = strings.Trim(line, `"`); len(line) == 5 && strings.EqualFold(line[:4], "sep=") {
		return line[4], true
	}
	return 0, false
}

// Sniff returns the delimiter that divides the most of the first rows into the
// same number of fields. isName is as in Dialect.
func Sniff(content string, isName func(string) bool) Dialect {
	if delimiter, ok := declaredDelimiter(content); ok {
		return Dialect{Delimiter: delimiter, IsName: isName}
	}
	best, top := Dialect{Delimiter: Spaces, IsName: isName}, 0
	for _, delimiter := range []byte{'\t', ';', ',', '|', Spaces} {
		dialect := Dialect{Delimiter: delimiter, IsName: isName}
		rows := Sample(dialect.Rows(content), sniffedRows)
		if len(rows) == 0 && firstLineExceeds(content, delimiter) {
			// Reading will say that the line has too many fields.
			return dialect
		}
		isApparent := spacesDivide(rows, delimiter)
		if delimiter == Spaces {
			isApparent = spacesFollow(rows, best.Delimiter)
		}
		if score := agreement(rows, delimiter); score > top && !isApparent {
			best, top = dialect, score
		}
	}
	return best
}

// spacesFollow finds rows such as "a, b, , ", which spaces divide evenly only because one
// follows each delimiter. The rows are those that spaces give.
func spacesFollow(rows []Row, delimiter byte) bool {
	return !slices.ContainsFunc(rows, func(row Row) bool { return !strings.HasSuffix(row.Fields[0], string(delimiter)) })
}

// agreement counts twice the rows of the most common width, and once all others
// that are divided at all. Spaces divide a title too, so a title counts in favour of a
// delimiter that divides all below it.
func agreement(rows []Row, delimiter byte) int {
	widths, most, divided := map[int]int{}, 0, 0
	for _, row := range rows {
		if width := len(row.Fields); width >= 2 {
			widths[width]++
			most = max(most, widths[width])
			divided++
		}
	}
	titles := slices.IndexFunc(rows, func(row Row) bool { return len(row.Fields) >= 2 })
	if delimiter != Spaces && titles+divided == len(rows) && titles < divided && !slices.ContainsFunc(rows[:max(titles, 0)], holdsOnlyNumbers) {
		return most + divided + 2*titles
	}
	return most + divided
}

func holdsOnlyNumbers(row Row) bool { return numbersWithSpaces().MatchString(row.Fields[0]) }

var (
	numbersWithSpaces = lazy.Regexp(`^[0-9]+( +[-+.0-9eE]+)+$`)
	edgeBeforeComma   = lazy.Regexp(`^\S+ +\S+ +([-+]?[0-9]+$|\{)`)
)

// spacesDivide finds rows in which the delimiter only seems to rule: "1 2<TAB>5",
// or "a b 1,5" with its decimal comma.
func spacesDivide(rows []Row, delimiter byte) bool {
	for _, row := range rows {
		switch {
		case delimiter == '\t' && slices.ContainsFunc(row.Fields, numbersWithSpaces().MatchString):
		case delimiter == ',' && edgeBeforeComma().MatchString(row.Fields[0]):
		default:
			return false
		}
	}
	return true
}

// Hashtags returns an IsName for an edge list. Names are taken to begin with #
// or % if one in the second column does.
func Hashtags(content string) func(string) bool {
	isTag := func(field string) bool {
		return len(field) > 1 && isMarker(field[0]) && !isMarker(field[1]) && field[1] != ' ' && field[1] != '\t'
	}
	content = ThroughLastMarker(content)
	for row, err := range Sniff(content, isTag).Rows(content) {
		if err != nil {
			break
		}
		if isTag(row.Field(1)) && (len(row.Fields) <= 3 || !isTag(row.Field(0))) {
			return isTag
		}
	}
	return nil
}

// Comments returns the comment lines above the first row, without their markers.
func Comments(content string) []string {
	var comments []string
	for _, line := range text.Lines(content) {
		if line != "" && !isMarker(line[0]) || len(comments) == SampledRows {
			break
		}
		if line != "" {
			comments = append(comments, strings.TrimLeft(line, "#% \t"))
		}
	}
	return comments
}

// ThroughLastMarker drops the lines after the last # or %. Most files have those
// only in their opening comments.
func ThroughLastMarker(content string) string {
	last := -1
	for _, marker := range []byte("#%") {
		// Searching forwards is many times faster.
		for at := last; ; last = at {
			next := strings.IndexByte(content[at+1:], marker)
			if next < 0 {
				break
			}
			at += next + 1
		}
	}
	_, after := text.CutLine(content[last+1:])
	return content[:len(content)-len(after)]
}

func firstLineExceeds(content string, delimiter byte) bool {
	line, _ := text.CutLine(content)
	return strings.Count(line, string(delimiter)) >= maxFields
}
