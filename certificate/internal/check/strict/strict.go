// Package strict reads and writes JSON that every reader understands in the same way.
//
// encoding/json takes the last of two equal keys, matches keys under Unicode case
// folding, reads null and a missing key as 0, and pads or cuts arrays. Another tool may
// differ in each of these, and so show a document other than the one that was checked.
// All of them are errors here, and so is an unknown key.
package strict

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"unicode/utf8"
)

// Unmarshal fills the struct to which target points. The syntax of data must have been
// checked by encoding/json, which also bounds its depth. A field is required unless
// its tag has omitempty.
//
// A first pass checks the whole document and measures its lists. So a bad one costs
// little memory, and a good one no more than its values take.
func Unmarshal(data []byte, target any) error {
	d := &decoder{data: data, measuring: true, fields: fieldCache{}}
	result := reflect.ValueOf(target).Elem()
	if err := d.value(reflect.New(result.Type()).Elem()); err != nil {
		return err
	}
	d.at = 0
	d.measuring = false
	return d.value(result)
}

type decoder struct {
	data []byte
	at   int
	// key is the innermost one above the present value.
	key       string
	measuring bool
	// lengths has those of the lists that are yet to be filled, in the order they open.
	lengths []int
	fields  fieldCache
}

var textType = reflect.TypeFor[encoding.TextUnmarshaler]()

func (d *decoder) value(v reflect.Value) error {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		return d.value(v.Elem())
	case kind == reflect.Struct:
		return d.object(v)
	case kind == reflect.Float64 || v.CanInt():
		return d.number(v)
	case kind == reflect.String || v.Addr().Type().Implements(textType):
		return d.text(v)
	case kind == reflect.Array:
		return d.array(v)
	}
	return d.list(v)
}

func (d *decoder) number(v reflect.Value) error {
	start := d.skipSpace()
	d.at = len(d.data) - len(bytes.TrimLeft(d.data[start:], "+-.0123456789Ee"))
	digits := string(d.data[start:d.at])
	if v.CanInt() {
		n, err := strconv.ParseInt(digits, 10, v.Type().Bits())
		if err != nil {
			return d.expected(start, fmt.Sprintf("a whole number of %d bits", v.Type().Bits()))
		}
		v.SetInt(n)
		return nil
	}
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return d.expected(start, "a finite number")
	}
	v.SetFloat(x)
	return nil
}

func (d *decoder) text(v reflect.Value) error {
	start := d.skipSpace()
	if !d.take('"') {
		return d.expected(start, "a string")
	}
	content := d.restOfString()
	if d.measuring {
		if !utf8.Valid(content) {
			return d.expected(start, "text in UTF-8")
		}
		return nil
	}
	if bytes.IndexByte(content, '\\') >= 0 {
		content = []byte(unquote(d.data[start:d.at]))
	}
	if v.Kind() == reflect.String {
		v.SetString(string(content))
		return nil
	}
	if err := v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(content); err != nil {
		return d.fault(start, "in %q: %w", d.key, err)
	}
	return nil
}

func (d *decoder) array(v reflect.Value) error {
	start := d.skipSpace()
	count := 0
	opened := d.take('[')
	for ; opened && count < v.Len() && d.more(']'); count++ {
		if err := d.value(v.Index(count)); err != nil {
			return err
		}
	}
	if count < v.Len() || !d.take(']') {
		return d.expected(start, fmt.Sprintf("a list of %d", v.Len()))
	}
	return nil
}

func (d *decoder) list(v reflect.Value) error {
	if start := d.skipSpace(); !d.take('[') {
		return d.expected(start, "a list")
	}
	if d.measuring {
		return d.measure(v.Type().Elem())
	}
	v.Grow(d.lengths[0])
	v.SetLen(d.lengths[0])
	d.lengths = d.lengths[1:]
	for i := 0; d.more(']'); i++ {
		if err := d.value(v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// measure reads all items of a list into one place.
func (d *decoder) measure(item reflect.Type) error {
	slot := len(d.lengths)
	scratch := reflect.New(item).Elem()
	d.lengths = append(d.lengths, 0)
	for d.more(']') {
		if err := d.value(scratch); err != nil {
			return err
		}
		d.lengths[slot]++
	}
	return nil
}

// unquote resolves the escapes of a string, which is known to be valid.
func unquote(quoted []byte) (s string) {
	_ = json.Unmarshal(quoted, &s)
	return s
}
