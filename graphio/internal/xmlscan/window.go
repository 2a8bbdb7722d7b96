package xmlscan

import (
	"io"
	"strings"
	"unsafe"

	"github.com/modmax/modmax/graphio/internal/text"
)

// maxPiece bounds a tag, and a text that is asked for. Nothing else is ever held whole.
const maxPiece = 16 << 20

// window is the part of the file that is in memory.
type window struct {
	reader io.Reader
	buffer []byte
	// data is the filled part of buffer, which begins at offset in the file. All before at is read.
	data   string
	offset int64
	at     int
	ended  bool
	err    error

	// Lines are counted on demand: line is that of data[counted].
	line, counted int
	afterCR       bool
}

func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Fail stops the scanner, unless err is nil. The first error counts.
func (w *window) Fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *window) invalid(at int, cause string, arguments ...any) {
	w.Fail(text.Faultf(w.lineAt(at), "this is not valid XML: "+cause, arguments...))
}

func (w *window) cutShort() { w.invalid(len(w.data), "it is cut short") }

func (w *window) tooLong(what string) {
	w.Fail(text.Faultf(w.lineAt(w.at), "this %s is longer than the limit of %d MiB", what, maxPiece>>20))
}

// need reports whether so many bytes are left, and brings as many as there are into data.
func (w *window) need(count int) bool { return len(w.data)-w.at >= count || w.fill(count) }

func (w *window) fill(count int) bool {
	if w.ended || w.err != nil {
		return false
	}
	w.lineAt(w.at)
	if count > len(w.buffer) {
		w.buffer = make([]byte, max(count, 2*len(w.buffer)))
	}
	filled := copy(w.buffer, w.data[w.at:])
	w.offset, w.counted, w.at = w.offset+int64(w.at), w.counted-w.at, 0
	for filled < len(w.buffer) && !w.ended {
		size, err := w.reader.Read(w.buffer[filled:])
		filled, w.ended = filled+size, err != nil
		if err != io.EOF {
			w.Fail(err)
		}
	}
	w.data = view(w.buffer[:filled])
	return filled >= count
}

// lineAt takes positions that do not decrease.
func (w *window) lineAt(at int) int {
	if at <= w.counted {
		return w.line
	}
	passed := w.data[w.counted:at]
	w.line += strings.Count(passed, "\n")
	if returns := strings.Count(passed, "\r"); returns > 0 {
		w.line += returns - strings.Count(passed, "\r\n")
	}
	if w.afterCR && passed[0] == '\n' {
		w.line--
	}
	w.counted, w.afterCR = at, passed[len(passed)-1] == '\r'
	return w.line
}

// take moves over a mark if it comes next.
func (w *window) take(mark string) bool {
	found := w.need(len(mark)) && strings.HasPrefix(w.data[w.at:], mark)
	if found {
		w.at += len(mark)
	}
	return found
}
