package source

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/npy"
)

// maxLayers allows for a packed file in a packed tar archive in a zip archive.
const maxLayers = 4

// layer is a file, or what is found within a file.
type layer struct {
	io.Reader
	name string
	// size may be unknownSize.
	size  int64
	depth int
	// limit bounds each layer within the stored file. It is 0 for that file.
	limit int64
}

var packedEndings = []string{".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"}

func (l layer) extension() string {
	name := strings.ToLower(strings.ReplaceAll(l.name, `\`, "/"))
	for slices.Contains(packedEndings, path.Ext(name)) {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	return path.Ext(name)
}

// peek returns the first bytes, and leaves them to be read.
func (l *layer) peek() ([]byte, error) {
	head := make([]byte, headSize)
	n, ended, err := fill(l.Reader, head)
	if ended {
		l.Reader = bytes.NewReader(head[:n])
	} else {
		l.Reader = io.MultiReader(bytes.NewReader(head), l.Reader)
	}
	return head[:n], err
}

// load goes by the content, since names are often wrong.
func (l layer) load() (*File, error) {
	limit := cmp.Or(l.limit, maxFileSize)
	switch {
	case l.depth > maxLayers:
		return nil, fmt.Errorf("it is packed more than %d times over; unpack it", maxLayers)
	case l.size > limit:
		return nil, tooLarge(limit)
	}
	l.Reader = &bounded{Reader: l.Reader, limit: limit}
	head, err := l.peek()
	if err != nil {
		return nil, err
	}
	if open := findCodec(string(head)); open != nil {
		return l.loadPacked(open)
	}
	switch {
	case isZip(head):
		return l.loadZip()
	case isTar(head):
		return l.loadTar()
	case bytes.HasPrefix(head, []byte(npy.Mark)):
		array, err := l.array()
		if err != nil {
			return nil, err
		}
		return &File{Extension: l.extension(), Arrays: []*npy.Array{array}, size: array.Bytes()}, nil
	}
	if err := refuseBinary(string(head), l.extension()); err != nil {
		return nil, err
	}
	return l.loadText(head)
}

func (l layer) array() (*npy.Array, error) {
	content, err := readAll(l, l.size)
	if err != nil {
		return nil, err
	}
	return npy.Parse(content)
}

// hold reads all of a container. The size of the outermost sets the limit for all within.
func (l *layer) hold() ([]byte, error) {
	content, err := readAll(l, l.size)
	l.limit = cmp.Or(l.limit, expansionLimit(len(content)))
	return content, err
}

// inner returns a layer within l.
func (l layer) inner(r io.Reader, name string, size int64) layer {
	return layer{Reader: unpacking{r}, name: name, size: size, depth: l.depth + 1, limit: l.limit}
}
