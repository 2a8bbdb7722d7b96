package network

import (
	"math"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

// Field is an attribute as it is written. Its Kind is never Untyped, and its values fit:
// an Integer has 64 bits, a Boolean is "true" or "false", and a Real is a number as JSON
// spells it, "NaN", "Infinity" or "-Infinity".
type Field struct {
	Key  string
	Kind Kind
	// Drawn says that it is part of a drawing, as a position is.
	Drawn bool
}

// fieldSet gives each attribute a key of its own.
type fieldSet struct {
	list  []Field
	taken map[string]bool
	// of has the field for each of the file's keys that is kept.
	of      map[string]Field
	respell func(string) string
}

func newFieldSet(respell func(string) string, reserved ...string) fieldSet {
	s := fieldSet{taken: map[string]bool{}, of: map[string]Field{}, respell: respell}
	if respell == nil {
		s.respell = func(key string) string { return key }
	}
	for _, key := range reserved {
		s.taken[key] = true
	}
	return s
}

// add declares a field under the wanted key, or the nearest that is free.
func (s *fieldSet) add(wanted string, kind Kind) Field {
	stem := s.respell(wanted)
	field := Field{Key: stem, Kind: kind}
	for i := 2; s.taken[field.Key]; i++ {
		field.Key = stem + strconv.Itoa(i)
	}
	s.list, s.taken[field.Key] = append(s.list, field), true
	return field
}

// keep declares an attribute of the file.
func (x *Export) keep(s *fieldSet, key, wanted string, kind Kind) {
	field := s.add(wanted, kind)
	s.of[key] = field
	if field.Key != key {
		x.renamed = append(x.renamed, "the attribute "+text.Quote(key)+" as "+text.Quote(field.Key))
	}
}

// appendKept adds the properties that have a field, as that spells them.
func (s *fieldSet) appendKept(list, properties []Property) []Property {
	for _, p := range properties {
		field, kept := s.of[p.Key]
		if kept && !isMissing(p.Value, field.Kind) {
			value, _ := spell(p.Value, field.Kind)
			list = append(list, Property{field.Key, value, field.Kind})
		}
	}
	return list
}

func isMissing(value string, kind Kind) bool { return kind != Text && strings.TrimSpace(value) == "" }

// settledKinds has a kind for each key that all its values fit. A file may break its own
// declarations, and other programs would then refuse what we write.
func (a *Attributes) settledKinds() map[string]Kind {
	kinds := make(map[string]Kind, len(a.keys))
	for i, key := range a.keys {
		kinds[key] = max(a.kinds[i], Integer)
	}
	for _, p := range a.defaults {
		kinds[p.Key] = widen(kinds[p.Key], p)
	}
	for r := range a.records() {
		kinds[r.Key] = widen(kinds[r.Key], r.Property)
	}
	return kinds
}

// widen returns a kind that also holds the property.
func widen(kind Kind, p Property) Kind {
	if kind == Text || isMissing(p.Value, kind) {
		return kind
	}
	spelled, fits := spell(p.Value, kind)
	if !fits && kind == Integer {
		kind = Real
		spelled, fits = spell(p.Value, kind)
	}
	// Without a type, 007 and a code of many digits are text.
	isLong := kind == Real && len(spelled) > 15 && !strings.ContainsAny(spelled, ".eE")
	if !fits || p.Kind == Untyped && (spelled != p.Value || isLong) {
		return Text
	}
	return kind
}

var jsonNumber = lazy.Regexp(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?$`)

// spell gives a value the form that Field describes.
func spell(value string, kind Kind) (spelled string, fits bool) {
	trimmed := strings.TrimSpace(value)
	switch kind {
	case Integer:
		number, err := strconv.ParseInt(trimmed, 10, 64)
		return strconv.FormatInt(number, 10), err == nil
	case Boolean:
		truth, err := strconv.ParseBool(trimmed)
		return strconv.FormatBool(truth), err == nil
	case Real:
		number, isNumber := text.ParseNumber(trimmed)
		switch {
		case !isNumber || strings.Contains(trimmed, ","):
			return value, false
		case math.IsInf(number, 1):
			return "Infinity", true
		case math.IsInf(number, -1):
			return "-Infinity", true
		case jsonNumber().MatchString(trimmed):
			return trimmed, true
		}
		return strconv.FormatFloat(number, 'g', -1, 64), true
	}
	return value, true
}

// ValueOf returns that of an attribute, or "".
func ValueOf(attributes []Property, key string) string {
	for _, p := range attributes {
		if p.Key == key {
			return p.Value
		}
	}
	return ""
}
