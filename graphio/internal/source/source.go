// Package source turns a file as it is stored into its content: unpacked and decoded.
package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xlsx"
	"github.com/modmax/modmax/internal/memory"
)

const (
	maxFileSize = 4 << 30
	// Real graphs compress by a factor of up to a few hundred. Small files may
	// expand further.
	maxExpansion = 500
	freeSize     = 64 << 20
)

// File is the content of a file.
type File struct {
	// Extension is in lower case, and not that of the compression.
	Extension string
	// Workbook is set in place of text.
	Workbook []xlsx.Sheet
	Notices  []string

	text string
}

// headSize is enough to tell the format.
const headSize = 1 << 14

// Head returns the beginning of the text.
func (f *File) Head() string { return f.text[:min(len(f.text), headSize)] }

// Size returns the length of the content in bytes.
func (f *File) Size() int { return len(f.text) }

// Text returns the whole text in UTF-8, for the formats that are not streamed.
func (f *File) Text() (string, error) { return f.text, nil }

// Open streams the text in UTF-8 from its beginning. It may be called again.
func (f *File) Open() io.Reader { return strings.NewReader(f.text) }

func extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".bz2"))
}

// Load reads all of r.
func Load(r io.Reader, name string) (*File, error) {
	content, err := readAll(r, maxFileSize)
	if err != nil {
		return nil, err
	}
	if content, err = decompress(content); err != nil {
		return nil, err
	}
	file := &File{Extension: extension(name)}
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		file.Workbook, err = xlsx.Open(content, expansionLimit(len(content)))
		return file, err
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old or encrypted Excel workbook; save it as .xlsx or .csv")
	}
	var guessed bool
	if file.text, guessed, err = text.Decode(content); guessed {
		file.Notices = append(file.Notices, "the text is not Unicode and was read as Windows-1252")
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
