// Package jsonscan reads JSON as a stream. Unlike encoding/json it knows its lines, sees
// the order and the repeats of keys, keeps nothing of what is skipped, and accepts the
// NaN and Infinity that Python writes.
package jsonscan

import (
	"io"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/text"
)

// Kind is the type of a value.
type Kind uint8

// The kinds. None stands for a value that is not there.
const (
	None Kind = iota
	Null
	Boolean
	Number
	String
	List
	Object
)

// IsScalar is true of a string, a number or a boolean.
func (k Kind) IsScalar() bool { return k == Boolean || k == Number || k == String }

// IsNested is true of a list or an object.
func (k Kind) IsNested() bool { return k == List || k == Object }

// Scanner stands before a value, which the caller may take with Scalar, go into with
// Enter, or leave for More to skip. It keeps its first failure for Err.
type Scanner struct {
	*cursor.Cursor
	// kind is that of the value ahead, or None once that has been passed.
	kind Kind
	// closers has the closing bracket of each open list and object.
	closers []byte
	// fresh says that the innermost of these has had no item yet.
	fresh      bool
	key, value []byte
}

var space = cursor.Only(" \t\r\n")

// New stands before the first value of a text.
func New(in io.Reader) *Scanner { return newScanner(cursor.New(in)) }

func newScanner(c *cursor.Cursor) *Scanner {
	s := &Scanner{Cursor: c}
	s.findValue()
	return s
}

// Kind tells what lies ahead.
func (s *Scanner) Kind() Kind { return s.kind }

// Key is that of the member which More found last. It is valid until More is called
// again, and empty in a list.
func (s *Scanner) Key() string { return cursor.View(s.key) }

func (s *Scanner) skipSpace() {
	if s.Peek() <= ' ' {
		s.Pass(space)
	}
}

func (s *Scanner) findValue() {
	s.skipSpace()
	switch b := s.Peek(); {
	case b == '"':
		s.kind = String
	case b >= '0' && b <= '9', b == '-', b == 'N', b == 'I':
		s.kind = Number
	case b == '{':
		s.kind = Object
	case b == '[':
		s.kind = List
	case b == 't', b == 'f':
		s.kind = Boolean
	case b == 'n':
		s.kind = Null
	default:
		s.expected("a value")
	}
}

func (s *Scanner) expected(what string) {
	if s.Peek() == cursor.End {
		s.Failf("the JSON is cut short")
		return
	}
	line := s.Line()
	found := []byte{byte(s.Next())}
	if found[0] >= ' ' {
		found = append(found, s.Run(word)...)
	}
	s.Fail(text.Faultf(line, "this is not valid JSON: expected %s, but found %s", what, text.Quote(string(found))))
}

// Enter goes into the list or object ahead. More must then be called until it is false.
func (s *Scanner) Enter() {
	closer := byte(']')
	if s.Next() == '{' {
		closer = '}'
	}
	if len(s.closers) == text.MaxDepth {
		s.Fail(text.TooDeep(s.Line()))
	}
	s.closers, s.fresh, s.kind = append(s.closers, closer), true, None
}

// More moves to the next item or member, or out of the list or object if it has no more.
func (s *Scanner) More() bool {
	s.Skip()
	s.skipSpace()
	closer, fresh := s.closers[len(s.closers)-1], s.fresh
	s.fresh, s.key = false, s.key[:0]
	if !s.Accept(closer) {
		if !fresh && !s.Accept(',') {
			s.expected("a comma or " + string(closer))
		}
		if closer == '}' {
			s.readKey()
		}
		s.findValue()
		if s.Err() == nil {
			return true
		}
	}
	s.closers, s.kind = s.closers[:len(s.closers)-1], None
	return false
}

func (s *Scanner) readKey() {
	s.skipSpace()
	if s.Peek() != '"' {
		s.expected("a key in double quotes")
	}
	s.key = s.readString(s.key, cursor.MaxValue)
	s.Limit(len(s.key))
	s.skipSpace()
	if !s.Accept(':') {
		s.expected("a colon")
	}
}

// Skip passes the value ahead, if there is one, and checks its syntax.
func (s *Scanner) Skip() {
	switch s.kind {
	case None:
	case List, Object:
		s.Enter()
		for s.More() {
		}
	case String:
		s.kind, s.value = None, s.readString(s.value[:0], 0)
	default:
		s.Scalar()
	}
}

// Scalar takes the value ahead: a string's content, or a number or boolean as it is
// spelled. Of anything else it returns "". The result is valid until the next move.
func (s *Scanner) Scalar() string {
	kind := s.kind
	switch kind {
	case String:
		s.value = s.readString(s.value[:0], cursor.MaxValue)
		s.Limit(len(s.value))
	case Null, Boolean, Number:
		s.readWord()
	default:
		s.Skip()
	}
	s.kind = None
	if !kind.IsScalar() {
		return ""
	}
	return cursor.View(s.value)
}

// Finish checks that nothing follows the first value, and returns Err.
func (s *Scanner) Finish() error {
	s.Skip()
	s.skipSpace()
	if s.Peek() != cursor.End {
		s.Failf("more follows the end of the JSON value")
	}
	return s.Err()
}
