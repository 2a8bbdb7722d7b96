// Package element gathers the properties of one node or edge after another, in memory
// that is used again.
package element

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/network"
)

const (
	maxProperties = 100_000
	maxText       = 4 * cursor.MaxValue
	// Up to so many keys, a search is faster than a map.
	fewKeys = 16
)

// Properties has each key once. The strings that it returns are valid until Set or
// Reset. The zero value is empty.
type Properties struct {
	slots []slot
	// index is in use beyond fewKeys.
	index map[string]int
	size  int
	list  []network.Property
}

type slot struct {
	key, value []byte
	kind       network.Kind
	taken      bool
}

// Reset empties p.
func (p *Properties) Reset() { p.slots, p.index, p.size = p.slots[:0], nil, 0 }

func (p *Properties) find(key string) *slot {
	if p.index != nil {
		if at, known := p.index[key]; known {
			return &p.slots[at]
		}
		return nil
	}
	for i := range p.slots {
		if string(p.slots[i].key) == key {
			return &p.slots[i]
		}
	}
	return nil
}

// Set copies a property, which replaces an earlier one of its key. It stops the cursor
// that it comes from if the element grows too large.
func (p *Properties) Set(from *cursor.Cursor, property network.Property) {
	s := p.find(property.Key)
	if s == nil {
		s = p.add(property.Key)
	}
	p.size += len(property.Value) - len(s.value)
	s.value, s.kind, s.taken = append(s.value[:0], property.Value...), property.Kind, false
	if len(p.slots) > maxProperties || p.size > maxText {
		from.Failf("this node or edge exceeds the limit of %d attributes or %d MiB", maxProperties, maxText>>20)
	}
}

func (p *Properties) add(key string) *slot {
	last := len(p.slots)
	if last < cap(p.slots) {
		p.slots = p.slots[:last+1]
	} else {
		p.slots = append(p.slots, slot{})
	}
	s := &p.slots[last]
	s.key, s.value = append(s.key[:0], key...), s.value[:0]
	p.size += len(key)
	if last == fewKeys {
		p.index = map[string]int{}
		for i := range last {
			p.index[string(p.slots[i].key)] = i
		}
	}
	if p.index != nil {
		p.index[strings.Clone(key)] = last
	}
	return s
}

func (s *slot) property() network.Property {
	return network.Property{Key: cursor.View(s.key), Value: cursor.View(s.value), Kind: s.kind}
}

// Get returns the property of a key.
func (p *Properties) Get(key string) (property network.Property, found bool) {
	s := p.find(key)
	if s == nil || s.taken {
		return property, false
	}
	return s.property(), true
}

// Take is Get for a property that is to be left out of List, such as an id.
func (p *Properties) Take(key string) (property network.Property, found bool) {
	s := p.find(key)
	if s == nil || s.taken {
		return property, false
	}
	s.taken = true
	return s.property(), true
}

// List returns the properties in the order in which their keys were first set.
func (p *Properties) List() []network.Property {
	p.list = p.list[:0]
	for i := range p.slots {
		if !p.slots[i].taken {
			p.list = append(p.list, p.slots[i].property())
		}
	}
	return p.list
}
