package network

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Kind is the type that a file gives a value.
type Kind uint8

// The kinds. A format without types leaves its values Untyped.
const (
	Untyped Kind = iota
	Integer
	Real
	Boolean
	Text
)

// Property is an attribute of a vertex or an edge, with its value as it is spelled.
type Property struct {
	Key, Value string
	Kind       Kind
}

// Attributes holds the properties of numbered owners, in a few bytes beyond the text
// of each value. The zero value is empty.
type Attributes struct {
	keys  []string
	index map[string]int
	// kinds and numeric parallel keys, and speak of all values of a key.
	kinds   []Kind
	numeric []bool
	// drawn has the keys that come from a drawing, and are no data of the user's.
	drawn map[string]bool
	// defaults hold for the owners that have no value of their own.
	defaults []Property
	// A record is an owner, a key, a kind, a length and a value. Records lie in chunks,
	// so that growing copies nothing.
	chunks [][]byte
}

const (
	firstChunk = 1 << 10
	lastChunk  = 1 << 20
)

// Set copies the property. It replaces an earlier one of the same owner and key.
func (a *Attributes) Set(owner int, p Property) {
	key := a.admit(p)
	chunk := a.roomFor(3*binary.MaxVarintLen64 + 1 + len(p.Value))
	*chunk = binary.AppendUvarint(*chunk, uint64(owner))
	*chunk = binary.AppendUvarint(*chunk, uint64(key))
	*chunk = binary.AppendUvarint(append(*chunk, byte(p.Kind)), uint64(len(p.Value)))
	*chunk = append(*chunk, p.Value...)
}

// SetDefault keeps the property once for all owners. A key may have only one.
func (a *Attributes) SetDefault(p Property) {
	a.admit(p)
	a.defaults = append(a.defaults, p)
}

// admit returns the number of the property's key, and notes the kind of its value.
func (a *Attributes) admit(p Property) int {
	key, known := a.index[p.Key]
	if !known {
		key = a.addKey(strings.Clone(p.Key), p.Kind)
	}
	a.kinds[key] = commonKind(a.kinds[key], p.Kind)
	a.numeric[key] = a.numeric[key] && text.IsNumber(strings.TrimSpace(p.Value))
	return key
}

func (a *Attributes) addKey(key string, kind Kind) int {
	if a.index == nil {
		a.index = map[string]int{}
	}
	a.index[key] = len(a.keys)
	a.keys, a.kinds, a.numeric = append(a.keys, key), append(a.kinds, kind), append(a.numeric, true)
	return len(a.keys) - 1
}

func commonKind(x, y Kind) Kind {
	switch {
	case x == y:
		return x
	case min(x, y) == Integer && max(x, y) == Real:
		return Real
	}
	return Text
}

func (a *Attributes) roomFor(size int) *[]byte {
	next := firstChunk
	if len(a.chunks) > 0 {
		last := &a.chunks[len(a.chunks)-1]
		if cap(*last)-len(*last) >= size {
			return last
		}
		next = min(2*cap(*last), lastChunk)
	}
	a.chunks = append(a.chunks, make([]byte, 0, max(next, size)))
	return &a.chunks[len(a.chunks)-1]
}

// SetDrawn is Set for a part of a drawing, such as the position "x". Its key must be none
// of the file's own.
func (a *Attributes) SetDrawn(owner int, p Property) {
	if a.drawn == nil {
		a.drawn = map[string]bool{}
	}
	a.drawn[p.Key] = true
	a.Set(owner, p)
}

// Keys are those of the user's data, among which a weight or a partition is sought.
func (a *Attributes) Keys() []string {
	return slices.DeleteFunc(a.AllKeys(), func(key string) bool { return a.drawn[key] })
}

// AllKeys come in the order in which the file first has them, with those of a drawing.
func (a *Attributes) AllKeys() []string { return slices.Clone(a.keys) }

// Kind returns the one that holds all values of a key.
func (a *Attributes) Kind(key string) Kind {
	if at, known := a.index[key]; known {
		return a.kinds[at]
	}
	return Untyped
}

// IsNumeric reports whether all values of a key are spelled as numbers.
func (a *Attributes) IsNumeric(key string) bool {
	at, known := a.index[key]
	return known && a.numeric[at]
}
