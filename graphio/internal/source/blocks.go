package source

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/klauspost/compress/s2"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

const blockSize = 1 << 18

// blocks is text that is kept compressed. Markup shrinks several times, and standard
// input could not be read a second time.
type blocks [][]byte

// pack shows each piece to edit, and keeps what that returns. No piece ends within a
// character of UTF-8, or between CR and LF.
func pack(r io.Reader, edit func(piece string) string) (packed blocks, size int, err error) {
	var meter memory.Meter
	var scratch []byte
	buffer, held := make([]byte, blockSize), 0
	for ended := false; !ended; {
		var n int
		if n, ended, err = fill(r, buffer[held:]); err != nil {
			return nil, 0, err
		}
		filled := buffer[:held+n]
		cut := len(filled)
		if !ended {
			cut = cleanCut(filled)
		}
		piece := edit(asString(filled[:cut]))
		//nolint:staticcheck // The successor of S2 would be one more module, for little gain.
		scratch = s2.Encode(scratch[:cap(scratch)], unsafe.Slice(unsafe.StringData(piece), len(piece)))
		if err := meter.Add(len(scratch)); err != nil {
			return nil, 0, err
		}
		packed, size = append(packed, slices.Clone(scratch)), size+len(piece)
		held = copy(buffer, filled[cut:])
	}
	return packed, size, nil
}

// cleanCut leaves the last character, which may be incomplete, to the next piece.
func cleanCut(full []byte) int {
	cut := len(full) - 1
	for cut > len(full)-utf8.UTFMax && !utf8.RuneStart(full[cut]) {
		cut--
	}
	if full[cut-1] == '\r' && full[cut] == '\n' {
		cut--
	}
	return cut
}

func (b blocks) open() *blockReader { return &blockReader{rest: b} }

// lineAt returns the number of the line that holds a byte offset.
func (b blocks) lineAt(offset int) int {
	line := 1
	for r := b.open(); offset > 0 && r.advance() == nil; offset -= len(r.block) {
		line += text.LineAt(asString(r.block), offset) - 1
	}
	return line
}

// head returns the beginning of the text.
func (b blocks) head() string {
	r := b.open()
	if r.advance() != nil {
		return ""
	}
	return strings.Clone(asString(r.block[:min(len(r.block), headSize)]))
}

type blockReader struct {
	rest          blocks
	block, unread []byte
}

func (r *blockReader) advance() (err error) {
	if len(r.rest) == 0 {
		return io.EOF
	}
	r.block, err = s2.Decode(r.block[:cap(r.block)], r.rest[0])
	r.rest, r.unread = r.rest[1:], r.block
	return err
}

func (r *blockReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if err := r.advance(); err != nil {
			return 0, err
		}
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}
