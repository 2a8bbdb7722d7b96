package network

import (
	"encoding/binary"
	"iter"
	"slices"
	"unsafe"
)

// record is a property with its place in the chunks.
type record struct {
	Property
	owner int
	place place
}

type place struct{ chunk, offset int32 }

func (a *Attributes) recordAt(at place) (r record, next int) {
	chunk, next := a.chunks[at.chunk], int(at.offset)
	number := func() int {
		value, size := binary.Uvarint(chunk[next:])
		next += size
		return int(value)
	}
	r.place, r.owner = at, number()
	r.Key = a.keys[number()]
	r.Kind = Kind(number())
	length := number()
	// Records never change, so their values need no copy.
	r.Value = unsafe.String(unsafe.SliceData(chunk[next:]), length)
	return r, next + length
}

func (a *Attributes) records() iter.Seq[record] {
	return func(yield func(record) bool) {
		for i, chunk := range a.chunks {
			for offset := 0; offset < len(chunk); {
				var r record
				r, offset = a.recordAt(place{int32(i), int32(offset)})
				if !yield(r) {
					return
				}
			}
		}
	}
}

// Values returns a value or "" for each of the owners, or nil if none has one.
func (a *Attributes) Values(key string, owners int) []string {
	if _, known := a.index[key]; !known {
		return nil
	}
	fallback := ""
	for _, p := range a.defaults {
		if p.Key == key {
			fallback = p.Value
		}
	}
	values := slices.Repeat([]string{fallback}, owners)
	for r := range a.records() {
		if r.Key == key {
			values[r.owner] = r.Value
		}
	}
	return values
}

// ByOwner returns a function that lists the properties of an owner, each key once.
// The list is valid until the next call.
func (a *Attributes) ByOwner(owners int) func(owner int) []Property {
	if len(a.keys) == 0 {
		return func(int) []Property { return nil }
	}
	start := make([]int, owners+2)
	for r := range a.records() {
		start[r.owner+2]++
	}
	for owner := range owners {
		start[owner+2] += start[owner+1]
	}
	places := make([]place, start[owners+1])
	for r := range a.records() {
		places[start[r.owner+1]] = r.place
		start[r.owner+1]++
	}
	var list []Property
	position := make([]int, len(a.keys))
	return func(owner int) []Property {
		list = append(list[:0], a.defaults...)
		for i, p := range list {
			position[a.index[p.Key]] = i
		}
		for _, at := range places[start[owner]:start[owner+1]] {
			r, _ := a.recordAt(at)
			if seen := &position[a.index[r.Key]]; *seen < len(list) && list[*seen].Key == r.Key {
				list[*seen] = r.Property
			} else {
				*seen, list = len(list), append(list, r.Property)
			}
		}
		return list
	}
}
