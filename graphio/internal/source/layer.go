package source

import (
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/modmax/modmax/graphio/internal/npy"
)

const (
	// maxLayers allows for a packed file in a packed tar archive in a zip archive.
	maxLayers = 4
	// maxWindow is the most that xz and zstd use at any of their levels.
	maxWindow = 128 << 20
)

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
	if err := refuseBinary(string(head)); err != nil {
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

type codec func(packed io.Reader) (io.ReadCloser, error)

func findCodec(head string) codec {
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		return func(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }
	case len(head) >= 10 && head[:3] == "BZh" && (head[4:10] == "1AY&SY" || head[4] == 0x17):
		return func(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil }
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		return openXZ
	// pzstd begins with a frame that is to be skipped.
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"), strings.HasPrefix(head, "\x50\x2a\x4d\x18"):
		return openZstd
	}
	return nil
}

func openXZ(r io.Reader) (io.ReadCloser, error) {
	unpacked, err := xz.ReaderConfig{DictCap: maxWindow}.NewReader(r)
	return io.NopCloser(unpacked), err
}

func openZstd(r io.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func (l layer) loadPacked(open codec) (*File, error) {
	packed, err := l.hold()
	if err != nil {
		return nil, err
	}
	unpacked, err := open(bytes.NewReader(packed))
	if err != nil {
		return nil, cannotUnpack(err)
	}
	defer func() { _ = unpacked.Close() }()
	return l.inner(unpacked, l.name, unknownSize).load()
}

// unpacking says of each error that it is the container's.
type unpacking struct{ io.Reader }

func (u unpacking) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = cannotUnpack(err)
	}
	return n, err
}

var errUnpack = errors.New("the file cannot be unpacked")

// cannotUnpack does not wrap err, which could then pass for the end of the content.
func cannotUnpack(err error) error {
	cause := err.Error()
	switch {
	case errors.Is(err, errUnpack):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		cause = "it is cut short"
	}
	return fmt.Errorf("%w: %s", errUnpack, cause)
}
