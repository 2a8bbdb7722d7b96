package strict

import (
	"bytes"
	"fmt"
)

// skipSpace returns the position of the next token. In valid JSON, all else between
// tokens is above the blank.
func (d *decoder) skipSpace() int {
	for d.data[d.at] <= ' ' {
		d.at++
	}
	return d.at
}

// take passes over the next token if it begins with this byte.
func (d *decoder) take(b byte) bool {
	if d.data[d.skipSpace()] != b {
		return false
	}
	d.at++
	return true
}

// more moves to the next item of a list or an object, or past its end.
func (d *decoder) more(end byte) bool {
	d.take(',')
	return !d.take(end)
}

// restOfString returns the content as written, once the opening quote has been taken.
func (d *decoder) restOfString() []byte {
	start := d.at
	for {
		d.at += bytes.IndexByte(d.data[d.at:], '"') + 1
		content := d.data[start : d.at-1]
		backslashes := len(content) - len(bytes.TrimRight(content, `\`))
		if backslashes%2 == 0 {
			return content
		}
	}
}

func (d *decoder) expected(at int, what string) error {
	if d.key == "" {
		return d.fault(at, "expected %s", what)
	}
	return d.fault(at, "in %q: expected %s", d.key, what)
}

// fault gives the column too, since a document is often a single line.
func (d *decoder) fault(at int, format string, arguments ...any) error {
	before := d.data[:at]
	line, column := 1+bytes.Count(before, []byte("\n")), at-bytes.LastIndexByte(before, '\n')
	return fmt.Errorf("line %d, column %d: %w", line, column, fmt.Errorf(format, arguments...))
}
