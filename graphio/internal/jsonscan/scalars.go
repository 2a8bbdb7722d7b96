package jsonscan

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/text"
)

var (
	word = cursor.Except(" \t\r\n,:[]{}\"")
	// literal has the bytes that stand for themselves in a string.
	literal = func() *cursor.Set {
		set := cursor.Except(`"\`)
		clear(set[:' '])
		return set
	}()
)

func (s *Scanner) readWord() {
	s.value = s.Append(s.value[:0], word)
	spelled := cursor.View(s.value)
	if IsNumber(spelled) || spelled == "true" || spelled == "false" || spelled == "null" {
		return
	}
	if s.Peek() == cursor.End {
		s.expected("more")
	}
	s.Failf("this is not valid JSON: expected a value, but found %s", text.Quote(spelled))
}

// IsNumber reports whether the scanner takes a word for a number.
func IsNumber(spelled string) bool {
	rest := strings.TrimPrefix(spelled, "-")
	if rest == "Infinity" || spelled == "NaN" {
		return true
	}
	whole := countDigits(rest)
	if whole == 0 || whole > 1 && rest[0] == '0' {
		return false
	}
	rest = rest[whole:]
	if len(rest) > 1 && rest[0] == '.' && countDigits(rest[1:2]) > 0 {
		rest = rest[1+countDigits(rest[1:]):]
	}
	if len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		exponent := rest[1:]
		if exponent[0] == '+' || exponent[0] == '-' {
			exponent = exponent[1:]
		}
		return exponent != "" && countDigits(exponent) == len(exponent)
	}
	return rest == ""
}

func countDigits(s string) int {
	n := 0
	for n < len(s) && s[n] >= '0' && s[n] <= '9' {
		n++
	}
	return n
}

// readString begins at the opening quote. It stops keeping the content once that is longer
// than most.
func (s *Scanner) readString(content []byte, most int) []byte {
	s.Next()
	for s.Err() == nil {
		run := s.Run(literal)
		if len(content) <= most {
			content = append(content, run...)
		}
		switch {
		case s.Accept('"'):
			return content
		case s.Accept('\\'):
			content = s.readEscapes(content)
			content = content[:min(len(content), most+1)]
		case len(run) == 0:
			s.expected("the end of the string")
		}
	}
	return content
}

// readEscapes begins after a backslash. A character beyond U+FFFF takes two escapes, and
// a half of one without the other becomes U+FFFD.
func (s *Scanner) readEscapes(content []byte) []byte {
	r := s.readEscape()
	for isFirstHalf(r) && len(content) <= cursor.MaxValue && s.Accept('\\') {
		next := s.readEscape()
		if whole := utf16.DecodeRune(r, next); whole != utf8.RuneError {
			return utf8.AppendRune(content, whole)
		}
		content, r = utf8.AppendRune(content, utf8.RuneError), next
	}
	return utf8.AppendRune(content, r)
}

func isFirstHalf(r rune) bool { return r >= 0xd800 && r < 0xdc00 }

func (s *Scanner) readEscape() rune {
	if !s.Accept('u') {
		return rune("\"\\/\b\f\n\r\t"[s.oneOf(`"\/bfnrt`, "an escape")])
	}
	var r rune
	for range 4 {
		digit := s.oneOf("0123456789abcdefABCDEF", "a hexadecimal digit")
		if digit >= 16 {
			digit -= 6
		}
		r = r<<4 | rune(digit)
	}
	return r
}

// oneOf passes one of the bytes, and returns its index.
func (s *Scanner) oneOf(bytes, what string) int {
	at := strings.IndexByte(bytes, byte(s.Peek()))
	if at < 0 {
		s.expected(what)
		return 0
	}
	s.Next()
	return at
}
