package source

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"strings"
)

func isTar(head []byte) bool {
	const markAt = 257
	mark := head[min(len(head), markAt):]
	return bytes.HasPrefix(mark, []byte("ustar\x00")) || bytes.HasPrefix(mark, []byte("ustar  \x00"))
}

// loadTar goes through the archive twice: for the names, and for the chosen member.
func (l layer) loadTar() (*File, error) {
	packed, _, err := pack(l, func(piece string) string { return piece })
	if err != nil {
		return nil, err
	}
	var members []string
	for archive := tar.NewReader(packed.open()); ; {
		header, err := nextFile(archive)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, cannotUnpack(err)
		}
		const longestName = 4096
		members = append(members, strings.Clone(header.Name[:min(len(header.Name), longestName)]))
		if len(members) > maxMembers {
			return nil, errManyMembers
		}
	}
	chosen, err := chooseMember(members)
	if err != nil {
		return nil, err
	}
	var header *tar.Header
	archive := tar.NewReader(packed.open())
	for range chosen + 1 {
		if header, err = nextFile(archive); err != nil {
			return nil, cannotUnpack(err)
		}
	}
	return l.loadMember(archive, header.Name, header.Size)
}

// nextFile passes over folders and links. Nothing is written, so any path is harmless.
func nextFile(archive *tar.Reader) (*tar.Header, error) {
	for {
		header, err := archive.Next()
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return nil, err
		}
		if header.Typeflag == tar.TypeReg || header.Typeflag == tar.TypeGNUSparse {
			return header, nil
		}
	}
}
