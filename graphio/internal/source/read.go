package source

import (
	"errors"
	"fmt"
	"io"
	"unsafe"

	"github.com/modmax/modmax/internal/memory"
)

const (
	maxFileSize = 4 << 30
	// Real graphs compress by a factor of up to a few hundred. Small files may
	// expand further.
	maxExpansion = 500
	freeSize     = 64 << 20

	unknownSize = -1
)

func expansionLimit(packed int) int64 {
	return min(max(int64(packed)*maxExpansion, freeSize), maxFileSize)
}

func tooLarge(limit int64) error {
	if limit < maxFileSize {
		return fmt.Errorf("it is too large: the limit is %d MiB for the content of a packed file of this size; unpack it", limit>>20)
	}
	return fmt.Errorf("it is too large: the limit is %d MiB", limit>>20)
}

// bounded fails where io.LimitReader would end. Its first error is its last word.
type bounded struct {
	io.Reader
	limit, count int64
	err          error
}

func (b *bounded) Read(p []byte) (n int, err error) {
	if b.err == nil {
		n, b.err = b.Reader.Read(p)
	}
	b.count += int64(n)
	if b.count > b.limit {
		b.err = tooLarge(b.limit)
	}
	return n, b.err
}

// fill is io.ReadFull, but does not confuse the end of r with a stream that is cut short.
func fill(r io.Reader, buffer []byte) (n int, ended bool, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	if errors.Is(err, io.EOF) {
		return n, true, nil
	}
	return n, false, err
}

// readAll allocates once if it is told the size. Otherwise it joins pieces at the end,
// which takes less memory than a buffer that doubles.
func readAll(r io.Reader, size int64) ([]byte, error) {
	const smallest, largest = 1 << 12, 1 << 22
	var pieces [][]byte
	total := 0
	// One byte more shows the end.
	next := max(size+1, smallest)
	for ended := false; !ended; next = min(2*next, largest) {
		err := memory.Afford(int64(total) + next)
		if err != nil {
			return nil, err
		}
		piece, n := memory.Make[byte](int(next)), 0
		if n, ended, err = fill(r, piece); err != nil {
			return nil, err
		}
		pieces, total = append(pieces, piece[:n]), total+n
	}
	if len(pieces) == 1 {
		return pieces[0], nil
	}
	whole := memory.Make[byte](total)[:0]
	for _, piece := range pieces {
		whole = append(whole, piece...)
	}
	return whole, nil
}

func readString(r io.Reader, size int64) (string, error) {
	content, err := readAll(r, size)
	return asString(content), err
}

// asString is for bytes that do not change while the string is in use. A copy would
// double the memory that a large file needs.
func asString(content []byte) string { return unsafe.String(unsafe.SliceData(content), len(content)) }
