package jsonscan

import (
	"io"
	"strings"

	"github.com/modmax/modmax/graphio/internal/cursor"
)

const (
	outlineDepth   = 3
	outlineMembers = 64
	// Longer keys and scalars are not kept.
	outlineText = 256
)

// Outline tells the shape of a value and where it lies. The meaning of a member may depend
// on one that follows it, so a reader surveys the file first and then opens the parts that
// it needs. The zero value stands for one that is not there.
type Outline struct {
	cursor.Place
	Kind Kind
	// Key is set for a member of an object. Repeated says that the key occurs again.
	Key      string
	Repeated bool
	// Text is a short scalar, as Scanner.Scalar returns it.
	Text string
	// Count is the number of items or members, and LastLine that of the closing bracket.
	Count, LastLine int
	// Parts has the first of them, and the members that were wanted.
	Parts []Outline
}

// Survey checks the syntax of a whole text, and outlines its upper levels in bounded memory.
func Survey(in io.Reader, wanted func(key string) bool) (Outline, error) {
	s := New(in)
	root := s.outline(wanted, outlineDepth)
	return root, s.Finish()
}

func (s *Scanner) outline(wanted func(key string) bool, depth int) Outline {
	o := Outline{Place: cursor.Place{Offset: s.Offset(), Line: s.Line()}, Kind: s.kind}
	if len(s.key) <= outlineText {
		o.Key = strings.Clone(s.Key())
	}
	if !o.Kind.IsNested() {
		o.Text = s.shortScalar()
		return o
	}
	for s.Enter(); s.More(); o.Count++ {
		if depth == 0 || o.Count > 0 && (o.Kind == List || !wanted(s.Key())) {
			continue
		}
		if earlier := o.member(s.Key()); earlier != nil {
			earlier.Repeated = true
		} else if len(o.Parts) < outlineMembers {
			o.Parts = append(o.Parts, s.outline(wanted, depth-1))
		}
	}
	o.LastLine = s.Line()
	return o
}

func (s *Scanner) shortScalar() string {
	start := s.Offset()
	if s.kind == String {
		s.kind, s.value = None, s.readString(s.value[:0], outlineText)
	} else {
		s.Scalar()
	}
	if s.Offset()-start > outlineText {
		return ""
	}
	return string(s.value)
}

func (o Outline) member(key string) *Outline {
	for i := range o.Parts {
		if o.Kind == Object && o.Parts[i].Key == key {
			return &o.Parts[i]
		}
	}
	return nil
}

// Get returns an object's member with one of the keys, which are tried in order.
func (o Outline) Get(keys ...string) Outline {
	for _, key := range keys {
		if member := o.member(key); member != nil {
			return *member
		}
	}
	return Outline{}
}

// First returns the first item or member.
func (o Outline) First() Outline {
	if len(o.Parts) == 0 {
		return Outline{}
	}
	return o.Parts[0]
}

// Open returns a scanner that stands before the value. in is the text that was surveyed.
func (o Outline) Open(in io.Reader) *Scanner { return newScanner(cursor.NewAt(in, o.Place)) }
