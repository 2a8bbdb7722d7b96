package strict

import (
	"reflect"
	"slices"
	"strings"
)

type field struct {
	key      string
	index    []int
	required bool
}

// fieldCache has the fields of the struct types that have been met.
type fieldCache map[reflect.Type][]field

// of includes those of embedded structs. There may be at most 64.
func (c fieldCache) of(t reflect.Type) []field {
	fields, known := c[t]
	if known {
		return fields
	}
	for _, f := range reflect.VisibleFields(t) {
		if key, option, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" {
			fields = append(fields, field{key, f.Index, option != "omitempty"})
		}
	}
	c[t] = fields
	return fields
}

func (d *decoder) object(v reflect.Value) error {
	start := d.skipSpace()
	if !d.take('{') {
		return d.expected(start, "an object")
	}
	fields := d.fields.of(v.Type())
	outer := d.key
	var seen uint64
	for d.more('}') {
		i, err := d.nextKey(fields, seen)
		if err != nil {
			return err
		}
		seen |= 1 << i
		d.key = fields[i].key
		if err := d.value(v.FieldByIndex(fields[i].index)); err != nil {
			return err
		}
	}
	d.key = outer
	for i, f := range fields {
		if f.required && seen&(1<<i) == 0 {
			return d.fault(start, "the key %q is missing", f.key)
		}
	}
	return nil
}

// nextKey reads a key and its colon, and returns its position in fields. seen has a bit
// for each that the object has had.
func (d *decoder) nextKey(fields []field, seen uint64) (int, error) {
	start := d.skipSpace()
	d.take('"')
	written := d.restOfString()
	i := slices.IndexFunc(fields, func(f field) bool { return f.key == string(written) })
	if i < 0 {
		return 0, d.strangeKey(start, fields)
	}
	if seen&(1<<i) != 0 {
		return 0, d.fault(start, "the key %q is repeated", written)
	}
	d.take(':')
	return i, nil
}

// strangeKey explains the key that has just been read from start.
func (d *decoder) strangeKey(start int, fields []field) error {
	key := unquote(d.data[start:d.at])
	for _, f := range fields {
		if key == f.key {
			return d.fault(start, "the key %q is written with escapes", key)
		}
		if strings.EqualFold(key, f.key) {
			return d.fault(start, "the key %+q is a variant of %q", key, f.key)
		}
	}
	return d.fault(start, "the key %+.40q is unknown, and could change the meaning", key)
}
