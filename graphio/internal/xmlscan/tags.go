package xmlscan

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	maxName = 1000
	// Each attribute is compared with all others.
	maxAttributes = 256
)

type attribute struct {
	name, local, value string
	// from and to are the offsets of the value within the tag, without its quotes.
	from, to int
}

// Get returns the value of an attribute of the start tag, or "". One without a prefix comes first.
func (s *Scanner) Get(name string) string {
	if a := s.find(name); a != nil {
		return a.value
	}
	return ""
}

func (s *Scanner) find(name string) (found *attribute) {
	for i := range s.attributes {
		switch a := &s.attributes[i]; {
		case a.name == name:
			return a
		case found == nil && a.local == name && !strings.HasPrefix(a.name, "xmlns:"):
			found = a
		}
	}
	return found
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func skipSpace(tag string, at int) int {
	for isSpace(tag[at]) {
		at++
	}
	return at
}

var inName = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || c|0x20 >= 'a' && c|0x20 <= 'z' || strings.ContainsRune("0123456789_:-.", rune(c))
	}
	return table
}()

func beginsName(c byte) bool { return inName[c] && c >= ':' }

// wholeTag brings the tag into data, and returns it with its brackets. Its quotes are in
// pairs, so the functions that take it apart cannot run over its end.
func (s *Scanner) wholeTag() (tag string, ok bool) {
	var quote byte
	for size := 1; s.need(size + 1); {
		rest := s.data[s.at:]
		for ; size < len(rest); size++ {
			switch c := rest[size]; {
			case c > '>':
			case c == '<':
				s.invalid(s.at+size, "a tag holds a <; close the tag, or write &lt;")
				return "", false
			case c == '>' && quote == 0:
				s.from = s.offset + int64(s.at)
				s.to = s.from + int64(size+1)
				return rest[:size+1], true
			case quote == 0 && (c == '"' || c == '\''):
				quote = c
			case c == quote:
				quote = 0
			}
		}
		if size >= maxPiece {
			s.tooLong("tag")
		}
	}
	s.cutShort()
	return "", false
}

func (s *Scanner) nameAt(tag string, from int) (name string, end int) {
	for end = from; inName[tag[end]]; {
		end++
	}
	if !beginsName(tag[from]) || end-from > maxName {
		s.invalid(s.at+from, "expected a name, but found %s", text.Quote(tag[from:]))
	}
	return tag[from:end], end
}

func (s *Scanner) startTag() {
	tag, ok := s.wholeTag()
	if !ok {
		return
	}
	var end int
	s.name, end = s.nameAt(tag, 1)
	s.attributes, s.decoded = s.attributes[:0], s.decoded[:0]
	for s.err == nil {
		at := skipSpace(tag, end)
		s.selfClosing = tag[at:] == "/>"
		switch {
		case s.selfClosing || tag[at] == '>':
			s.at += len(tag)
			s.push()
			return
		case at == end:
			s.invalid(s.at+at, "expected a space or the end of the tag, but found %s", text.Quote(tag[at:]))
		default:
			end = s.attribute(tag, at)
		}
	}
}

func (s *Scanner) attribute(tag string, at int) (end int) {
	name, at := s.nameAt(tag, at)
	at = skipSpace(tag, at)
	hasValue := tag[at] == '='
	if hasValue {
		at = skipSpace(tag, at+1)
	}
	switch {
	case !hasValue || tag[at] != '"' && tag[at] != '\'':
		s.invalid(s.at+at, "the attribute %s has no value in quotes", text.Quote(name))
	case len(s.attributes) == maxAttributes:
		s.Fail(text.Faultf(s.Line(), "this tag has more than %d attributes", maxAttributes))
	}
	for i := range s.attributes {
		if s.attributes[i].name == name {
			s.invalid(s.at+at, "the attribute %s is repeated", text.Quote(name))
		}
	}
	if s.err != nil {
		return at
	}
	from := at + 1
	to := from + strings.IndexByte(tag[from:], tag[at])
	s.attributes = append(s.attributes, attribute{name, localName(name), s.value(s.at+from, s.at+to), from, to})
	return to + 1
}

func (s *Scanner) endTag() {
	tag, ok := s.wholeTag()
	if !ok {
		return
	}
	var end int
	s.name, end = s.nameAt(tag, 2)
	s.selfClosing = false
	switch {
	case tag[skipSpace(tag, end)] != '>':
		s.invalid(s.at, "the end tag of %s has more than a name", text.Quote(s.name))
	case len(s.ends) == 0:
		s.invalid(s.at, "</%s> closes no element", s.name)
	case s.name != s.innermost():
		s.invalid(s.at, "<%s> is closed by </%s>", s.innermost(), s.name)
	default:
		s.at += len(tag)
		s.pop()
	}
}
