// Package xmlscan walks through XML in one pass, and allocates nothing for an element.
// It checks that all of the file is well-formed, also what its caller passes over. It
// expands no entities that the file declares.
package xmlscan

import (
	"io"
	"iter"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Scanner stands at a tag. Its strings are valid until it moves. After the first fault
// it moves no more, and Finish returns the fault.
type Scanner struct {
	window
	// open has the names of the open elements one after another, and ends where each ends.
	open []byte
	ends []int

	namespaces namespaces

	name       string
	attributes []attribute
	// from and to are the offsets of the tag in the file.
	from, to int64
	atStart  bool
	// selfClosing says that the tag is both start and end. again has next give it once more.
	selfClosing, again bool
	hasRoot            bool

	// text collects characters while keeping is set. decoded holds values of attributes.
	text, decoded []byte
	keeping       bool
}

// New reads UTF-8 from r, up to the start of the root, which must have the given name.
func New(r io.Reader, root string) *Scanner { return newSized(r, root, 1<<16) }

func newSized(r io.Reader, root string, size int) *Scanner {
	s := &Scanner{window: window{reader: r, buffer: make([]byte, size), line: 1}}
	s.namespaces.uri = map[string]string{}
	if !s.next() || s.Name() != root {
		s.Fail(text.Faultf(1, "expected one <%s> element", root))
	}
	return s
}

// Finish checks the rest of the file.
func (s *Scanner) Finish() error {
	for s.next() {
	}
	return s.err
}

// Name is that of the element, without its prefix.
func (s *Scanner) Name() string { return localName(s.name) }

// Prefix includes its colon.
func (s *Scanner) Prefix() string { return strings.TrimSuffix(s.name, s.Name()) }

func localName(name string) string {
	if colon := strings.IndexByte(name, ':'); colon > 0 && colon < len(name)-1 {
		return name[colon+1:]
	}
	return name
}

// Line is the one on which the tag begins.
func (s *Scanner) Line() int { return s.lineAt(int(s.from - s.offset)) }

// Children moves from a start tag to that of each child, and yields its NativeName. It
// passes over what the caller leaves of a child, and stops at the element's end tag.
func (s *Scanner) Children() iter.Seq[string] {
	return func(yield func(string) bool) {
		depth := s.depth()
		for s.nextBelow(depth, depth+1) && yield(s.NativeName()) {
		}
	}
}

// Descendants is like Children, at any depth, and yields the Name in any namespace.
func (s *Scanner) Descendants() iter.Seq[string] {
	return func(yield func(string) bool) {
		depth := s.depth()
		for s.nextBelow(depth, text.MaxDepth) && yield(s.Name()) {
		}
	}
}

// Skip moves from a start tag to its end tag.
func (s *Scanner) Skip() { s.nextBelow(s.depth(), 0) }

// Text moves from a start tag over the characters up to the next tag. If that is no end
// tag, it is left for Children or Descendants.
func (s *Scanner) Text() (characters string, hasChildren bool) {
	s.text, s.keeping = s.text[:0], true
	s.again = s.next() && s.atStart
	s.keeping = false
	return view(s.text), s.again
}

func (s *Scanner) depth() int {
	if s.again {
		return len(s.ends) - 1
	}
	return len(s.ends)
}

// nextBelow finds a start tag inside the element at a depth, and no deeper than deepest.
func (s *Scanner) nextBelow(depth, deepest int) bool {
	for len(s.ends) >= depth && s.next() {
		if s.atStart && len(s.ends) <= deepest {
			return true
		}
	}
	return false
}

// next moves to the next start or end tag.
func (s *Scanner) next() bool {
	switch {
	case s.err != nil:
		return false
	case s.again:
		s.again = false
		return true
	case s.selfClosing && s.atStart:
		s.pop()
		return true
	}
	for s.toMarkup() {
		switch s.data[s.at+1] {
		case '!':
			s.declaration()
		case '?':
			s.instruction()
		case '/':
			s.endTag()
			return s.err == nil
		default:
			s.startTag()
			return s.err == nil
		}
	}
	return false
}

// toMarkup moves to the next "<", and makes sure of a byte after it.
func (s *Scanner) toMarkup() bool {
	if len(s.ends) > 0 {
		s.characters("<")
	} else if !s.spaceOutsideRoot() {
		return false
	}
	if !s.need(2) {
		s.cutShort()
	}
	return s.err == nil
}

// spaceOutsideRoot reports whether anything follows. It allows the end mark of DOS.
func (s *Scanner) spaceOutsideRoot() bool {
	for s.need(1) {
		switch c := s.data[s.at]; {
		case c == '<':
			return true
		case !isSpace(c) && c != '\x1a':
			s.invalid(s.at, "there is text outside the outermost element")
			return false
		}
		s.at++
	}
	return false
}

func (s *Scanner) push() {
	switch {
	case len(s.ends) >= text.MaxDepth:
		s.Fail(text.TooDeep(s.Line()))
	case len(s.ends) == 0 && s.hasRoot:
		s.invalid(int(s.from-s.offset), "another element follows the outermost one")
	}
	s.open = append(s.open, s.name...)
	s.ends, s.atStart, s.hasRoot = append(s.ends, len(s.open)), true, true
	s.declareNamespaces()
}

// innermost returns the name of the element that must be closed next.
func (s *Scanner) innermost() string {
	if len(s.ends) < 2 {
		return view(s.open)
	}
	return view(s.open[s.ends[len(s.ends)-2]:])
}

func (s *Scanner) pop() {
	s.namespaces.leave(len(s.ends))
	s.open = s.open[:len(s.open)-len(s.innermost())]
	s.ends, s.atStart = s.ends[:len(s.ends)-1], false
}
