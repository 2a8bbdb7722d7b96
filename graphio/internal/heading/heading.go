// Package heading matches the names of columns and attributes, whatever their case
// and punctuation.
package heading

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// None stands for a column that is not there.
const None = -1

// Weights are the keys that mean a weight, the surest first.
var Weights = []string{"weight", "weights", "edgeweight", "gewicht", "poids", "peso", "wt", "w", "value", "strength", "count"}

// Key drops case, spaces and punctuation.
func Key(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// Find returns the column of the first of the keys that a heading has.
func Find(headings []string, keys ...string) int {
	found, rank := None, len(keys)
	for column, h := range headings {
		if at := slices.Index(keys[:rank], Key(h)); at >= 0 {
			found, rank = column, at
		}
	}
	return found
}

// Is reports whether a heading has one of the keys.
func Is(heading string, keys ...string) bool { return slices.Contains(keys, Key(heading)) }

// Named resolves a name that the user gave. The exact spelling comes first.
func Named(headings []string, asked string) int {
	if i := slices.Index(headings, asked); i >= 0 && asked != "" {
		return i
	}
	if key := Key(asked); key != "" {
		return Find(headings, key)
	}
	return None
}

// Asked resolves a column that the user gave by heading or by number from 1.
func Asked(headings []string, asked string) int {
	if number, err := strconv.Atoi(asked); err == nil && number >= 1 && !slices.Contains(headings, asked) {
		return number - 1
	}
	return Named(headings, asked)
}
