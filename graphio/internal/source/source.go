// Package source turns a file as it is stored into its content: unpacked and decoded.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/modmax/modmax/graphio/internal/npy"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xlsx"
)

// headSize is enough to tell the format.
const headSize = 1 << 14

// File is the content of a file.
type File struct {
	// Extension is in lower case, and not that of the compression.
	Extension string
	// Member is the name of the content within its archive, if it came in one.
	Member string
	// Workbook is set in place of text.
	Workbook []xlsx.Sheet
	// Arrays is set in place of text. The array of an .npy file has no name.
	Arrays  []*npy.Array
	Notices []string

	head string
	size int
	// The text is either whole or packed.
	text   string
	packed blocks
}

// Load reads all of r.
func Load(r io.Reader, name string) (*File, error) {
	stored := layer{Reader: r, name: name, size: unknownSize}
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			stored.size = info.Size()
		}
	}
	file, err := stored.load()
	if err == nil && file.Member != "" {
		file.Notices = append([]string{fmt.Sprintf("%s was read from the archive", text.Quote(file.Member))}, file.Notices...)
	}
	return file, err
}

// Head returns the beginning of the text.
func (f *File) Head() string { return f.head }

// Size returns the length of the content in bytes.
func (f *File) Size() int { return f.size }

// Text returns the whole text in UTF-8, for the formats that are not streamed. The text
// of an array has a line for each of its rows.
func (f *File) Text() (string, error) {
	switch {
	case len(f.Arrays) > 1:
		return "", errors.New("this file holds several arrays, where one is needed; save that one with numpy.save")
	case len(f.Arrays) == 1:
		return f.Arrays[0].Text()
	case f.packed != nil:
		whole, err := readString(f.Open(), int64(f.size))
		if err != nil {
			return "", err
		}
		f.text, f.packed = whole, nil
	}
	return f.text, text.CheckLines(f.text)
}

// Open streams the text in UTF-8 from its beginning. It may be called again.
func (f *File) Open() io.Reader {
	if f.packed != nil {
		return f.packed.open()
	}
	return strings.NewReader(f.text)
}

// Blame adds to an error the member of the archive that it is about, unless it has that.
func (f *File) Blame(err error) error { return blame(f.Member, err) }

type memberError struct {
	member string
	error
}

func (e memberError) Error() string { return fmt.Sprintf("in %s: %v", text.Quote(e.member), e.error) }
func (e memberError) Unwrap() error { return e.error }

func blame(member string, err error) error {
	if _, has := errors.AsType[memberError](err); has || err == nil || member == "" {
		return err
	}
	return memberError{member, err}
}
