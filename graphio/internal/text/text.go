// Package text turns the bytes of a file into a UTF-8 string, and locates faults
// in it.
package text

import (
	"iter"
	"strings"
)

// LineAt returns the number of the line that holds a byte offset.
func LineAt(s string, offset int) int {
	before := s[:min(offset, len(s))]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}

// CutLine splits off the first line, which may end in LF, CRLF or CR.
func CutLine(s string) (line, rest string) {
	for i := range len(s) {
		if c := s[i]; c == '\n' || c == '\r' {
			if strings.HasPrefix(s[i:], "\r\n") {
				return s[:i], s[i+2:]
			}
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}

// FromLine drops the lines above the one with this number.
func FromLine(s string, number int) string {
	for range number - 1 {
		_, s = CutLine(s)
	}
	return s
}

// Lines yields each line with its number, without surrounding space.
func Lines(s string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, s; rest != ""; number++ {
			var line string
			if line, rest = CutLine(rest); !yield(number, Trim(line)) {
				return
			}
		}
	}
}

// Trim also drops the end-of-file character of DOS.
func Trim(s string) string { return strings.TrimSpace(strings.TrimSuffix(s, "\x1a")) }
