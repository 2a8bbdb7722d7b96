package npy

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/modmax/modmax/internal/memory"
)

// Spell returns an element as text. A whole number has no point, whatever its type.
func (a *Array) Spell(index int) string {
	element := a.data[index*a.width:][:a.width]
	switch a.kind {
	case 'i':
		return strconv.FormatInt(a.signed(index), 10)
	case 'u':
		return strconv.FormatUint(a.bits(index), 10)
	case 'S':
		return strings.ToValidUTF8(strings.TrimRight(string(element), "\x00"), "\ufffd")
	case 'U':
		characters := make([]rune, a.width/4)
		for i := range characters {
			characters[i] = rune(a.order.Uint32(element[4*i:]))
		}
		return strings.TrimRight(string(characters), "\x00")
	}
	value := a.Number(index)
	switch {
	case value == 0:
		return "0"
	case value == math.Trunc(value) && math.Abs(value) < 1e18:
		return strconv.FormatInt(int64(value), 10)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Field spells an element for a table, in which text is quoted.
func (a *Array) Field(index int) string {
	if a.IsText() {
		return `"` + strings.ReplaceAll(a.Spell(index), `"`, `""`) + `"`
	}
	return a.Spell(index)
}

// Text returns a vector with an element on each line, or a table of two columns with a
// row on each. These are the shapes that a partition has.
func (a *Array) Text() (string, error) {
	var columns int
	switch {
	case len(a.Shape) == 1, len(a.Shape) == 2 && min(a.Shape[0], a.Shape[1]) == 1:
		columns = 1
	case len(a.Shape) == 2 && a.Shape[1] == 2:
		columns = 2
	default:
		return "", fmt.Errorf("expected a vector of labels, or two columns of vertices and labels, but this array has the shape %s", a.ShapeText())
	}
	var out strings.Builder
	var meter memory.Meter
	for i := range a.Len() {
		index, end := i, "\n"
		if columns == 2 {
			index, end = a.Index(i/2, i%2), [...]string{"\t", "\n"}[i%2]
		}
		field := a.Field(index)
		if err := meter.Add(2 * (len(field) + 1)); err != nil {
			return "", err
		}
		out.WriteString(field)
		out.WriteString(end)
	}
	return out.String(), nil
}
