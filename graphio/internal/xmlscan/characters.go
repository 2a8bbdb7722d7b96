package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/modmax/modmax/graphio/internal/text"
)

// longestReference leaves room for leading zeros.
const longestReference = 32

// special has the bytes that may begin a mark, a reference, a line end to be changed or a
// forbidden character.
var special = func() (table [256]bool) {
	for c := range table {
		table[c] = c < ' ' && c != '\t' && c != '\n' || strings.IndexByte("<&]-?\"'\xef", byte(c)) >= 0
	}
	return table
}()

// IsAllowed reports whether XML can hold a character.
func IsAllowed(r rune) bool {
	if r < ' ' {
		return isSpace(byte(r))
	}
	return utf8.ValidRune(r) && r != 0xfffe && r != 0xffff
}

func plainLength(s string) int {
	for i := range len(s) {
		if special[s[i]] {
			return i
		}
	}
	return len(s)
}

// characters moves up to a mark, which must come. Only text, which ends at "<", has references.
func (s *Scanner) characters(mark string) {
	isText := mark == "<"
	keep := s.keeping && (isText || mark == "]]>")
	for s.err == nil {
		size := plainLength(s.data[s.at:])
		if keep {
			s.text = append(s.text, s.data[s.at:s.at+size]...)
		}
		s.at += size
		s.need(longestReference)
		switch rest := s.data[s.at:]; {
		case keep && len(s.text) > maxPiece:
			s.tooLong("text")
		case rest == "":
			s.cutShort()
		case strings.HasPrefix(rest, mark):
			return
		case isText && strings.HasPrefix(rest, "]]>"):
			s.invalid(s.at, "text holds ]]>; write ]]&gt;")
		case special[rest[0]]:
			r, size := s.character(s.at, len(s.data), isText)
			if keep {
				s.text = utf8.AppendRune(s.text, r)
			}
			s.at += size
		}
	}
}

// value decodes that of an attribute. Tabs and line ends stay, though XML would make spaces
// of them, because saved partitions have such names.
func (s *Scanner) value(from, to int) string {
	if plainLength(s.data[from:to]) == to-from {
		return s.data[from:to]
	}
	start := len(s.decoded)
	for from < to && s.err == nil {
		r, size := s.character(from, to, true)
		s.decoded, from = utf8.AppendRune(s.decoded, r), from+size
	}
	return view(s.decoded[start:])
}

// character decodes the first of data[from:to].
func (s *Scanner) character(from, to int, hasReferences bool) (r rune, size int) {
	rest := s.data[from:to]
	r, size = utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "\r\n"):
		return '\n', 2
	case r == '\r':
		return '\n', 1
	case r == '&' && hasReferences:
		r, size = s.reference(from, rest[:min(len(rest), longestReference)])
	}
	if !IsAllowed(r) {
		s.invalid(from, "it cannot hold the character %U", r)
	}
	return r, size
}

var predefined = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

func (s *Scanner) reference(at int, rest string) (r rune, size int) {
	name, _, closed := strings.Cut(rest[1:], ";")
	r, known := predefined[name]
	if digits, isNumber := strings.CutPrefix(name, "#"); isNumber {
		base := 10
		if strings.HasPrefix(digits, "x") {
			digits, base = digits[1:], 16
		}
		code, err := strconv.ParseUint(digits, base, 31)
		r, known = rune(code), err == nil
	}
	switch {
	case !closed && s.ended && at+len(rest) == len(s.data) && !strings.Contains(rest, "<"):
		s.cutShort()
	case !closed:
		s.invalid(at, "an & begins no entity; write &amp;")
	case !known:
		s.invalid(at, "the entity %s is none of XML's own, and no others are expanded", text.Quote("&"+name+";"))
	}
	return r, len(name) + 2
}

// through moves past a mark.
func (s *Scanner) through(mark string) {
	s.characters(mark)
	s.take(mark)
}

func (s *Scanner) instruction() {
	s.take("<?")
	if s.need(1) && !beginsName(s.data[s.at]) {
		s.invalid(s.at, "expected a name after <?")
	}
	s.through("?>")
}

// declaration moves over what begins with "<!".
func (s *Scanner) declaration() {
	switch {
	case s.take("<!--"):
		s.comment()
	case len(s.ends) > 0 && s.take("<![CDATA["):
		s.through("]]>")
	case !s.hasRoot && s.take("<!DOCTYPE"):
		s.documentType()
	case !s.need(len("<![CDATA[")):
		s.cutShort()
	default:
		s.invalid(s.at, "<! begins nothing that can stand here")
	}
}

func (s *Scanner) comment() {
	s.through("--")
	switch {
	case !s.need(1):
		s.cutShort()
	case !s.take(">"):
		s.invalid(s.at, "a comment holds --")
	}
}

// documentType finds the end of the declarations, and heeds none of them.
func (s *Scanner) documentType() {
	for open := 1; open > 0 && s.err == nil; {
		switch {
		case !s.need(1):
			s.cutShort()
		case s.take("<!--"):
			s.comment()
		case s.take("<?"):
			s.through("?>")
		case s.take(`"`):
			s.through(`"`)
		case s.take("'"):
			s.through("'")
		case s.take("<"):
			open++
		case s.take(">"):
			open--
		default:
			s.at++
		}
	}
}
