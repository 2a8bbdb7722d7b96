// Package cursor moves through a stream of text in constant memory, and knows its line.
// The scanners of JSON, GML and DOT are built on it.
package cursor

import (
	"errors"
	"io"
	"unsafe"

	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	// End is what Peek returns when the text has ended, or after a failure.
	End = -1
	// MaxValue is the length of the longest name or value that is kept.
	MaxValue = 16 << 20

	windowSize = 1 << 16
)

// Set is a set of bytes.
type Set [256]bool

// Only returns the set of the bytes in members.
func Only(members string) *Set {
	var set Set
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// Except returns the set of all other bytes.
func Except(others string) *Set {
	set := Only(others)
	for i := range set {
		set[i] = !set[i]
	}
	return set
}

// Place is a position in the text.
type Place struct {
	Offset int64
	Line   int
}

// Cursor keeps its first failure, and from then on is at the End. So a scanner's loops
// stop by themselves, and it need ask for Err only once.
type Cursor struct {
	in io.Reader
	// window begins at the offset base of the text, and the cursor is at its index at.
	window []byte
	base   int64
	at     int
	// line is that of the index counted. previous is the byte before that.
	line, counted int
	previous      byte
	// ended is what in has said of its end, which may be an error. It counts only once
	// the window is used up.
	ended, err error
}

// New begins at the start of the text.
func New(in io.Reader) *Cursor {
	return &Cursor{in: in, window: make([]byte, 0, windowSize), line: 1}
}

// NewAt begins at a place that another cursor has found in the same text.
func NewAt(in io.Reader, place Place) *Cursor {
	c := New(in)
	c.base, c.line = place.Offset, place.Line
	_, c.ended = io.CopyN(io.Discard, in, place.Offset)
	return c
}

// Err returns the first failure.
func (c *Cursor) Err() error { return c.err }

// Fail stops the cursor, unless err is nil or it has failed before.
func (c *Cursor) Fail(err error) {
	if err != nil && c.err == nil {
		c.err, c.window = err, c.window[:c.at]
	}
}

// Failf is Fail for a fault in the current line.
func (c *Cursor) Failf(format string, arguments ...any) {
	c.Fail(text.Faultf(c.Line(), format, arguments...))
}

// Line counts from 1. Lines may end in LF, CRLF or CR.
func (c *Cursor) Line() int {
	line, previous := c.line, c.previous
	for _, b := range c.window[c.counted:c.at] {
		if b == '\r' || b == '\n' && previous != '\r' {
			line++
		}
		previous = b
	}
	c.line, c.previous, c.counted = line, previous, c.at
	return line
}

// Offset is the number of bytes passed.
func (c *Cursor) Offset() int64 { return c.base + int64(c.at) }

// Peek returns the next byte, or End.
func (c *Cursor) Peek() int {
	if c.at < len(c.window) {
		return int(c.window[c.at])
	}
	return c.refill()
}

func (c *Cursor) refill() int {
	c.Line()
	c.base, c.window, c.at, c.counted = c.Offset(), c.window[:0], 0, 0
	for c.err == nil && c.ended == nil {
		var n int
		n, c.ended = c.in.Read(c.window[:windowSize])
		if n > 0 {
			c.window = c.window[:n]
			return int(c.window[0])
		}
	}
	if !errors.Is(c.ended, io.EOF) {
		c.Fail(c.ended)
	}
	return End
}

// Next passes a byte and returns it, or End.
func (c *Cursor) Next() int {
	b := c.Peek()
	if b != End {
		c.at++
	}
	return b
}

// Accept passes the next byte if it is b.
func (c *Cursor) Accept(b byte) bool {
	if c.Peek() != int(b) {
		return false
	}
	c.at++
	return true
}

// Run passes some of the next bytes that are in the set, and at least one if there is
// one. They are valid until the cursor is used again.
func (c *Cursor) Run(set *Set) []byte {
	c.Peek()
	rest := c.window[c.at:]
	n := 0
	for n < len(rest) && set[rest[n]] {
		n++
	}
	c.at += n
	return rest[:n]
}

// Pass moves to the first byte that is not in the set.
func (c *Cursor) Pass(set *Set) {
	for len(c.Run(set)) > 0 && c.at == len(c.window) {
	}
}

// Append is Pass, and adds the bytes to value.
func (c *Cursor) Append(value []byte, set *Set) []byte {
	for {
		run := c.Run(set)
		value = append(value, run...)
		c.Limit(len(value))
		if len(run) == 0 || c.at < len(c.window) {
			return value
		}
	}
}

// Limit fails if a value of this length is too long to keep.
func (c *Cursor) Limit(length int) {
	if length > MaxValue {
		c.Failf("a name or value is longer than the limit of %d MiB", MaxValue>>20)
	}
}

// View makes a string without a copy. It is valid until the bytes change.
func View(value []byte) string { return unsafe.String(unsafe.SliceData(value), len(value)) }
