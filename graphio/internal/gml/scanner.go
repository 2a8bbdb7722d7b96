package gml

import (
	"io"
	"strings"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/element"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

var (
	space   = cursor.Only(" \t\r\n\x1a")
	comment = cursor.Except("\r\n")
	word    = cursor.Except(" \t\r\n[]\"")
	quoted  = cursor.Except(`"`)
)

// scanner reads lists of keys and values. After more, it stands before a value, which the
// caller may take with property, go into with enter, or leave to be skipped.
type scanner struct {
	*cursor.Cursor
	key, value []byte
	// keyLine and keyStart locate key, and gap is the start of the space before it.
	keyLine  int
	keyStart int64
	gap      []byte
	// valueAhead says that the value of key has not been passed. valueEnd is the offset
	// at which the last one that was passed ends.
	valueAhead bool
	valueEnd   int64
	// opened has the line of each open list.
	opened []int
}

func newScanner(in io.Reader) *scanner {
	const longestGap = 80
	return &scanner{Cursor: cursor.New(in), gap: make([]byte, 0, longestGap)}
}

// is reports whether the key is a word of the format, in any case.
func (s *scanner) is(keyword string) bool { return strings.EqualFold(cursor.View(s.key), keyword) }

func (s *scanner) atList() bool { return s.Peek() == '[' }

// skipSpace passes comments too. It returns the space after the last of them, or as much of
// it as fits in gap.
func (s *scanner) skipSpace(gap []byte) []byte {
	for {
		switch b := s.Peek(); {
		case b == '#':
			s.Pass(comment)
			gap = gap[:0]
		case b != cursor.End && space[b]:
			run := s.Run(space)
			gap = append(gap, run[:min(len(run), cap(gap)-len(gap))]...)
		default:
			return gap
		}
	}
}

// more moves to the next key, or out of the list or the file if that has no more.
func (s *scanner) more() bool {
	s.skipValue()
	s.gap = s.skipSpace(s.gap[:0])
	depth := len(s.opened)
	switch {
	case depth == 0 && s.Peek() == cursor.End:
		return false
	case s.Peek() == cursor.End:
		s.Failf("the file is cut short: the [ of line %d is never closed", s.opened[depth-1])
	case depth > 0 && s.Accept(']'):
		s.valueEnd = s.Offset()
	default:
		s.readKey()
		if s.Err() == nil {
			return true
		}
	}
	s.opened, s.valueAhead = s.opened[:max(depth-1, 0)], false
	return false
}

func (s *scanner) readKey() {
	s.keyLine, s.keyStart = s.Line(), s.Offset()
	s.key = s.Append(s.key[:0], word)
	if len(s.key) == 0 {
		s.key = append(s.key, byte(s.Next()))
	}
	if strings.IndexByte(`[]"+-.0123456789`, s.key[0]) >= 0 {
		s.Failf("expected a key, but found %s", text.Quote(string(s.key)))
	}
	s.skipSpace(nil)
	if s.Peek() == cursor.End || s.Peek() == ']' {
		s.Fail(text.Faultf(s.keyLine, "%s has no value", text.Quote(string(s.key))))
	}
	s.valueAhead = true
}

// enter goes into the list ahead. more must then be called until it is false.
func (s *scanner) enter() {
	if len(s.opened) == text.MaxDepth {
		s.Fail(text.TooDeep(s.Line()))
	}
	s.opened, s.valueAhead = append(s.opened, s.Line()), false
	s.Next()
}

func (s *scanner) skipValue() {
	switch {
	case !s.valueAhead:
	case s.atList():
		s.enter()
		for s.more() {
		}
	default:
		s.readScalar(false)
	}
}

func (s *scanner) readScalar(keep bool) {
	line, set := s.keyLine, word
	if s.Accept('"') {
		line, set = s.Line(), quoted
	}
	if keep {
		s.value = s.Append(s.value[:0], set)
	} else {
		s.Pass(set)
	}
	if set == quoted && !s.Accept('"') {
		s.Fail(text.Faultf(line, "a quotation mark is never closed"))
	}
	s.valueAhead, s.valueEnd = false, s.Offset()
}

// property takes the key and the value ahead, which is no list. It is valid until more.
func (s *scanner) property() network.Property {
	isQuoted := s.Peek() == '"'
	s.readScalar(true)
	p := network.Property{Key: cursor.View(s.key), Value: cursor.View(s.value), Kind: network.Text}
	switch {
	case isQuoted:
		p.Value = text.UnescapeEntities(p.Value)
	case isNumber(p.Value):
		p.Kind = element.NumberKind(p.Value)
	}
	return p
}

// isNumber accepts NAN and INF too, as NetworkX and igraph write them.
func isNumber(spelled string) bool {
	if _, end := text.PlainNumber(spelled, 0); end > 0 && end == len(spelled) {
		return true
	}
	return text.IsNumber(spelled) && !strings.Contains(spelled, ",")
}

// findGraph goes into the first graph of the file.
func (s *scanner) findGraph() {
	for s.more() {
		if s.is("graph") && s.atList() {
			s.enter()
			return
		}
	}
	s.Fail(text.Faultf(1, "there is no graph [ ... ]"))
}
