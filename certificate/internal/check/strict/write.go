package strict

import (
	"encoding"
	"encoding/json"
	"io"
	"reflect"
	"strconv"
	"strings"
)

// SelfWriter is a value that writes its own JSON.
type SelfWriter interface {
	WriteJSON(w io.Writer) error
}

// Write writes the bytes that json.Marshal gives for the types that Unmarshal reads. It holds
// only a little of them at a time, and is several times as fast on long texts. Those come from an
// encoding.TextAppender, and must need no escapes.
func Write(w io.Writer, value any) error {
	e := &encoder{w: w, fields: fieldCache{}}
	// A pointer makes the parts addressable, so that their methods can be called without a copy.
	addressable := reflect.New(reflect.TypeOf(value)).Elem()
	addressable.Set(reflect.ValueOf(value))
	e.value(addressable)
	e.flush()
	return e.err
}

// flushSize is enough to make the cost of a call to the writer small.
const flushSize = 256 << 10

type encoder struct {
	w      io.Writer
	buffer []byte
	fields fieldCache
	// err is the first error. Nothing is written after it.
	err error
}

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.w.Write(e.buffer)
	}
	e.buffer = e.buffer[:0]
}

func (e *encoder) put(text string) { e.buffer = append(e.buffer, text...) }

func (e *encoder) value(v reflect.Value) {
	if len(e.buffer) >= flushSize {
		e.flush()
	}
	switch kind := v.Kind(); {
	case e.err != nil:
	case v.CanInt():
		e.buffer = strconv.AppendInt(e.buffer, v.Int(), 10)
	case kind == reflect.String && !strings.ContainsFunc(v.String(), mayNeedEscape):
		e.put(`"`)
		e.put(v.String())
		e.put(`"`)
	case kind == reflect.Struct:
		e.object(v)
	case kind == reflect.Array:
		e.items(v)
	case kind == reflect.Slice:
		e.list(v)
	case kind == reflect.Pointer && !v.IsNil():
		e.pointer(v)
	default:
		var text []byte
		text, e.err = json.Marshal(v.Interface())
		e.buffer = append(e.buffer, text...)
	}
}

func mayNeedEscape(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`"\<>&`, r) }

func (e *encoder) pointer(v reflect.Value) {
	self, writesItself := v.Interface().(SelfWriter)
	if !writesItself {
		e.value(v.Elem())
		return
	}
	e.flush()
	if e.err == nil {
		e.err = self.WriteJSON(e.w)
	}
}

func (e *encoder) object(v reflect.Value) {
	e.put("{")
	separator := `"`
	for _, f := range e.fields.of(v.Type()) {
		value := v.FieldByIndex(f.index)
		if !f.required && isEmpty(value) {
			continue
		}
		e.put(separator)
		e.put(f.key)
		e.put(`":`)
		e.value(value)
		separator = `,"`
	}
	e.put("}")
}

// isEmpty is what omitempty leaves out.
func isEmpty(v reflect.Value) bool {
	if v.Kind() == reflect.Slice {
		return v.Len() == 0
	}
	return v.Kind() != reflect.Struct && v.IsZero()
}

func (e *encoder) list(v reflect.Value) {
	text, isText := v.Addr().Interface().(encoding.TextAppender)
	switch {
	case isText:
		e.put(`"`)
		e.buffer, e.err = text.AppendText(e.buffer)
		e.put(`"`)
	case v.IsNil():
		e.put("null")
	default:
		e.items(v)
	}
}

func (e *encoder) items(v reflect.Value) {
	e.put("[")
	for i := range v.Len() {
		if i > 0 {
			e.put(",")
		}
		e.value(v.Index(i))
	}
	e.put("]")
}
