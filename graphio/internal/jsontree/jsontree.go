// Package jsontree parses JSON into values that know their lines, and that keep
// the order and the repeats of an object's keys.
package jsontree

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Kind is the type of a value.
type Kind uint8

// The kinds. A Scalar is a string, a number or a boolean.
const (
	Null Kind = iota
	Scalar
	List
	Object
)

// Value is a JSON value. The zero value is null.
type Value struct {
	Kind Kind
	Line int
	// Key is set for a member of an object.
	Key string
	// Text is a string's content, or another scalar as it is spelled.
	Text     string
	IsString bool
	Items    []Value
}

// Get returns an object's first member with one of the keys, tried in order.
func (v Value) Get(keys ...string) Value {
	for _, key := range keys {
		for _, member := range v.Items {
			if v.Kind == Object && member.Key == key {
				return member
			}
		}
	}
	return Value{}
}

type parser struct {
	*json.Decoder
	content string
	// line is that of offset.
	line, offset int
}

// Parse reads a file that holds one value.
func Parse(content string) (Value, error) {
	p := &parser{Decoder: json.NewDecoder(strings.NewReader(content)), content: content, line: 1}
	p.UseNumber()
	value, err := p.value(0)
	if err != nil {
		return value, err
	}
	if _, err := p.Token(); !errors.Is(err, io.EOF) {
		return value, text.Faultf(p.currentLine(), "more follows the end of the JSON value")
	}
	return value, nil
}

func (p *parser) currentLine() int {
	offset := int(p.InputOffset())
	p.line += text.LineAt(p.content[p.offset:], offset-p.offset) - 1
	p.offset = offset
	return p.line
}

func (p *parser) token() (json.Token, error) {
	token, err := p.Token()
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, text.Faultf(text.LineAt(p.content, len(p.content)), "the JSON is cut short")
	case err != nil:
		return nil, text.Faultf(p.currentLine(), "this is not valid JSON: %v", err)
	}
	return token, nil
}

func (p *parser) value(depth int) (Value, error) {
	token, err := p.token()
	if err != nil {
		return Value{}, err
	}
	v := Value{Kind: Scalar, Line: p.currentLine()}
	switch token := token.(type) {
	case nil:
		v.Kind = Null
	case string:
		v.Text, v.IsString = token, true
	case json.Number:
		v.Text = token.String()
	case bool:
		v.Text = "false"
		if token {
			v.Text = "true"
		}
	case json.Delim:
		if v.Kind = List; token == '{' {
			v.Kind = Object
		}
		if depth == text.MaxDepth {
			return v, text.TooDeep(v.Line)
		}
		err = p.items(&v, depth+1)
	}
	return v, err
}

func (p *parser) items(v *Value, depth int) error {
	for p.More() {
		var key json.Token
		var err error
		if v.Kind == Object {
			if key, err = p.token(); err != nil {
				return err
			}
		}
		item, err := p.value(depth)
		if err != nil {
			return err
		}
		item.Key, _ = key.(string)
		v.Items = append(v.Items, item)
	}
	_, err := p.token()
	return err
}
