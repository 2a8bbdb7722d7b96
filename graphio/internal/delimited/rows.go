// Package delimited splits delimited text into rows and fields.
package delimited

import (
	"iter"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Row is a record that is not blank.
type Row struct {
	Line int
	// Fields has no empty ones at its end. It is valid until the next row.
	Fields []string
	// quoted has a bit for each of the first fields that stood in quotes.
	quoted uint64
	// delimiters counts those of the line, also before empty fields at its end.
	delimiters int
}

// WasQuoted reports whether a field is known to have stood in quotes.
func (r Row) WasQuoted(i int) bool { return i >= 0 && r.quoted>>i&1 == 1 }

// Reaches reports whether a line of text has a place for the field at an index, if only an empty one.
func (r Row) Reaches(i int) bool { return i <= r.delimiters }

// Field returns the field at an index, or "" if there is none.
func (r Row) Field(i int) string {
	if i < 0 || i >= len(r.Fields) {
		return ""
	}
	return r.Fields[i]
}

// Trimmed drops the empty fields at the end.
func (r Row) Trimmed() Row {
	for len(r.Fields) > 0 && r.Fields[len(r.Fields)-1] == "" {
		r.Fields = r.Fields[:len(r.Fields)-1]
	}
	return r
}

// Rows can be read any number of times. An error ends them.
type Rows = iter.Seq2[Row, error]

// Spaces as a delimiter stands for any run of spaces and tabs.
const Spaces = ' '

// Dialect says how text is divided.
type Dialect struct {
	Delimiter byte
	// IsName reports whether a first field that begins with # or % is data. If it
	// is nil, all such lines are comments.
	IsName func(field string) bool
	// Skip is the number of lines above the table.
	Skip int
}

// maxFields keeps one line from taking gigabytes.
const maxFields = 1 << 22

// Rows reads content in this dialect.
func (d Dialect) Rows(content string) Rows {
	return func(yield func(Row, error) bool) {
		s := scanner{Dialect: d, rest: text.FromLine(content, d.Skip+1), line: d.Skip + 1}
		if _, declared := declaredDelimiter(s.rest); declared {
			s.skipLine()
		}
		for s.rest != "" {
			row, err := s.next()
			if (len(row.Fields) > 0 || err != nil) && !yield(row, err) || err != nil {
				return
			}
		}
	}
}

type scanner struct {
	Dialect
	rest   string
	line   int
	fields []string
}

func (s *scanner) skipLine() {
	_, s.rest = text.CutLine(s.rest)
	s.line++
}

func (s *scanner) atLineEnd() bool { return s.rest == "" || s.rest[0] == '\n' || s.rest[0] == '\r' }

func (s *scanner) isBlank(c byte) bool { return c == ' ' || c == '\t' && s.Delimiter != '\t' }

func (s *scanner) ends(c byte) bool {
	return c == s.Delimiter || c == '\n' || c == '\r' || c == '\t' && s.Delimiter == Spaces
}

func (s *scanner) skipBlanks() {
	for s.rest != "" && s.isBlank(s.rest[0]) {
		s.rest = s.rest[1:]
	}
}

func (s *scanner) next() (Row, error) {
	row := Row{Line: s.line, Fields: s.fields[:0]}
	for s.skipBlanks(); !s.atLineEnd() && !s.atComment(len(row.Fields)); s.skipBlanks() {
		if len(row.Fields) == maxFields {
			return Row{Line: row.Line}, text.Faultf(row.Line, "this line has more fields than the limit of %d", maxFields)
		}
		if s.rest[0] == '"' {
			row.quoted |= 1 << len(row.Fields)
		}
		field, err := s.field(len(row.Fields))
		if err != nil {
			return Row{Line: row.Line}, err
		}
		row.Fields = append(row.Fields, field)
		if !s.atLineEnd() {
			s.rest = s.rest[1:]
			row.delimiters++
		}
	}
	s.skipLine()
	s.fields = row.Fields
	return row.Trimmed(), nil
}

func isMarker(c byte) bool { return c == '#' || c == '%' }

// atComment allows a comment after the fields only where spaces divide them.
func (s *scanner) atComment(column int) bool {
	if !isMarker(s.rest[0]) {
		return false
	}
	if column > 0 {
		return column >= 2 && s.Delimiter == Spaces && s.rest[0] == '#'
	}
	return s.IsName == nil || !s.IsName(text.Trim(s.rest[:s.plainLength()]))
}

func (s *scanner) plainLength() int {
	i := 0
	for i < len(s.rest) && !s.ends(s.rest[i]) {
		i++
	}
	return i
}

func (s *scanner) field(column int) (string, error) {
	length := s.plainLength()
	switch {
	case s.rest[0] == '"':
		if field, ok, err := s.quoted(); ok || err != nil {
			return field, err
		}
	case s.rest[0] == '{' && column == 2:
		// NetworkX writes an edge's attributes as a Python dictionary.
		if line, _ := text.CutLine(s.rest); strings.HasSuffix(text.Trim(line), "}") {
			length = len(line)
		}
	}
	field := s.rest[:length]
	s.rest = s.rest[length:]
	return text.Trim(field), nil
}

// quoted reads a field in double quotes. It declines one that goes on after its
// closing quote, in which the quotes are part of a name.
func (s *scanner) quoted() (field string, ok bool, err error) {
	end := 1
	for {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", false, text.Faultf(s.line, "a quotation mark is never closed")
		}
		if end += next + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	field = s.rest[1 : end-1]
	breaks := text.LineAt(field, len(field)) - 1
	for s.Delimiter != Spaces && end < len(s.rest) && s.isBlank(s.rest[end]) {
		end++
	}
	closed := end == len(s.rest) || s.ends(s.rest[end])
	if breaks > 0 && (!closed || s.Delimiter == Spaces) {
		return "", false, text.Faultf(s.line, "a quotation mark is not closed on this line")
	}
	if closed {
		s.rest, s.line = s.rest[end:], s.line+breaks
	}
	return strings.ReplaceAll(field, `""`, `"`), closed, nil
}

// Spaced reads content whose fields only spaces and tabs divide.
func Spaced(content string) Rows { return Dialect{Delimiter: Spaces}.Rows(content) }
