package source

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow is the most that xz and zstd use at any of their levels.
const maxWindow = 128 << 20

type codec func(packed []byte) (io.ReadCloser, error)

func findCodec(head string) codec {
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		return openGzip
	case len(head) >= 10 && head[:3] == "BZh" && (head[4:10] == "1AY&SY" || head[4] == 0x17):
		return openBzip2
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		return openXZ
	// pzstd begins with a frame that is to be skipped.
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"), strings.HasPrefix(head, "\x50\x2a\x4d\x18"):
		return openZstd
	}
	return nil
}

func openGzip(packed []byte) (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(packed)) }

func openBzip2(packed []byte) (io.ReadCloser, error) {
	return io.NopCloser(bzip2.NewReader(bytes.NewReader(packed))), nil
}

func openXZ(packed []byte) (io.ReadCloser, error) {
	// The library takes a file that is cut between two blocks for a whole one.
	if !bytes.HasSuffix(bytes.TrimRight(packed, "\x00"), []byte("YZ")) {
		return nil, io.ErrUnexpectedEOF
	}
	unpacked, err := xz.ReaderConfig{DictCap: maxWindow}.NewReader(bytes.NewReader(packed))
	return io.NopCloser(unpacked), err
}

func openZstd(packed []byte) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(bytes.NewReader(packed),
		zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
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
	unpacked, err := open(packed)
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
