package source

import (
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

var errEmpty = errors.New("the file is empty")

// loadText decodes a layer that is no container.
func (l layer) loadText(head []byte) (*File, error) {
	if narrow := text.Narrow(l.Reader, head); narrow != nil {
		l.Reader, l.size = narrow, unknownSize
		var err error
		if head, err = l.peek(); err != nil {
			return nil, err
		}
	}
	opening := strings.TrimSpace(strings.TrimPrefix(string(head), text.ByteOrderMark))
	if err := refuseText(opening); err != nil {
		return nil, err
	}
	file := &File{Extension: l.extension()}
	keep := file.keepWhole
	if isStreamed(opening) {
		keep = file.keepPacked
	}
	return file, keep(l)
}

// isStreamed reports whether text opens as XML, JSON or GML. A wrong guess costs only
// time or memory.
func isStreamed(opening string) bool {
	for _, line := range text.Lines(opening) {
		if line == "" || line[0] == '#' {
			continue
		}
		opensWith := func(word string) bool { return strings.EqualFold(line[:min(len(line), len(word))], word) }
		return slices.ContainsFunc([]string{"<", "{", "[", "graph", "creator", "version"}, opensWith)
	}
	return false
}

func (f *File) keepWhole(l layer) error {
	content, err := readString(l, l.size)
	if err != nil {
		return err
	}
	var survey text.Survey
	survey.Add(content)
	legacy, err := f.encoding(&survey, content[:min(len(content), headSize)], func(offset int) int { return text.LineAt(content, offset) })
	switch {
	case err != nil:
	case legacy != nil:
		content, err = readString(legacy.NewDecoder().Reader(strings.NewReader(content)), unknownSize)
	case strings.Contains(content[min(len(content), 1):], text.ByteOrderMark):
		// Dropping these makes a copy.
		err = memory.Afford(int64(len(content)))
	}
	if err != nil {
		return err
	}
	f.text = text.DropMarks(content, true)
	f.head, f.size = f.text[:min(len(f.text), headSize)], len(f.text)
	if text.Trim(strings.TrimSpace(f.text)) == "" {
		return errEmpty
	}
	return nil
}

func (f *File) keepPacked(l layer) (err error) {
	var survey text.Survey
	marked := false
	f.packed, f.size, err = pack(l, func(piece string) string {
		survey.Add(piece)
		marked = marked || strings.Contains(piece, text.ByteOrderMark)
		return piece
	})
	if err != nil {
		return err
	}
	legacy, err := f.encoding(&survey, f.packed.head(), f.packed.lineAt)
	switch {
	case err != nil:
	case legacy != nil:
		err = f.repack(legacy.NewDecoder().Reader(f.Open()))
	case marked:
		err = f.repack(f.Open())
	}
	f.head = f.packed.head()
	return err
}

// repack replaces the text by that of r, without its byte-order marks.
func (f *File) repack(r io.Reader) (err error) {
	opensLine := true
	f.packed, f.size, err = pack(r, func(piece string) string {
		edited := text.DropMarks(piece, opensLine)
		opensLine = strings.HasSuffix(piece, "\n")
		return edited
	})
	return err
}

func (f *File) encoding(survey *text.Survey, head string, lineAt func(int) int) (encoding.Encoding, error) {
	legacy, guessed, err := survey.Encoding(head, lineAt)
	if guessed {
		f.Notices = append(f.Notices, "the text is not Unicode and was read as Windows-1252")
	}
	return legacy, err
}
