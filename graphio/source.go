package graphio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

const (
	maxFileSize = 4 << 30
	// Real graphs compress by a factor of up to a few hundred. Small files may
	// expand further.
	maxExpansion = 500
	freeSize     = 64 << 20
)

// source is a whole file, unpacked and decoded.
type source struct {
	extension string
	text      string
	// workbook is set in place of text.
	workbook []sheet
	notices  []string
}

func load(r io.Reader, name string) (*source, error) {
	content, err := readAll(r, maxFileSize)
	if err != nil {
		return nil, err
	}
	if content, err = decompress(content); err != nil {
		return nil, err
	}
	file := &source{extension: extension(name)}
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		file.workbook, err = openWorkbook(content)
		return file, err
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old or encrypted Excel workbook; save it as .xlsx or .csv")
	}
	var guessed bool
	if file.text, guessed, err = text.Decode(content); guessed {
		file.notices = append(file.notices, "the text is not Unicode and was read as Windows-1252")
	}
	if err != nil {
		return nil, err
	}
	return file, text.CheckLines(file.text)
}

var errTooLarge = errors.New("it is too large")

func readAll(r io.Reader, limit int64) ([]byte, error) {
	var content bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() <= limit {
			content = *bytes.NewBuffer(memory.Make[byte](int(info.Size()) + bytes.MinRead)[:0])
		}
	}
	size, err := content.ReadFrom(io.LimitReader(r, limit+1))
	if size > limit {
		return nil, fmt.Errorf("%w: the limit is %d MiB", errTooLarge, limit>>20)
	}
	return content.Bytes(), err
}

func expansionLimit(packed int) int64 {
	return min(max(int64(packed)*maxExpansion, freeSize), maxFileSize)
}

func decompress(content []byte) ([]byte, error) {
	var unpacked io.Reader
	var err error
	switch {
	case bytes.HasPrefix(content, []byte("\x1f\x8b")):
		unpacked, err = gzip.NewReader(bytes.NewReader(content))
	case len(content) >= 10 && string(content[:3]) == "BZh" && (string(content[4:10]) == "1AY&SY" || content[4] == 0x17):
		unpacked = bzip2.NewReader(bufio.NewReader(bytes.NewReader(content)))
	default:
		return content, nil
	}
	if err == nil {
		content, err = readAll(unpacked, expansionLimit(len(content)))
	}
	if err != nil {
		return nil, fmt.Errorf("the file cannot be unpacked: %w", err)
	}
	return content, nil
}
