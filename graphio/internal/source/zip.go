package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/xlsx"
	"github.com/modmax/modmax/internal/memory"
)

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

func (l layer) loadZip() (*File, error) {
	packed, err := l.hold()
	if err != nil {
		return nil, err
	}
	archive, err := openZip(packed)
	if err != nil {
		return nil, err
	}
	files := slices.DeleteFunc(slices.Clone(archive.File), func(f *zip.File) bool { return !f.Mode().IsRegular() })
	var members []string
	for _, f := range files {
		members = append(members, f.Name)
	}
	if err := refuseZip(members, l.extension()); err != nil {
		return nil, err
	}
	switch {
	case xlsx.IsWorkbook(members):
		sheets, err := xlsx.Open(archive, l.limit)
		return &File{Extension: l.extension(), Workbook: sheets}, err
	case len(members) > 0 && !slices.ContainsFunc(members, func(name string) bool { return path.Ext(name) != ".npy" }):
		return l.loadArrays(files)
	}
	chosen, err := chooseMember(members)
	if err != nil {
		return nil, err
	}
	r, size, err := l.openMember(files[chosen])
	if err != nil {
		return nil, err
	}
	return l.loadMember(r, members[chosen], size)
}

func openZip(packed []byte) (*zip.Reader, error) {
	// The list of members takes several times its size in the file, so the marks of its
	// entries are counted before it is read.
	if bytes.Count(packed, []byte("PK\x01\x02")) > maxMembers {
		return nil, errManyMembers
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("this zip file or workbook is damaged or cut short: %w", err)
	}
	return archive, nil
}

// openMember needs no closing, since the archive is in memory.
func (l layer) openMember(member *zip.File) (r io.Reader, size int64, err error) {
	const encrypted = 1
	switch {
	case member.Flags&encrypted != 0:
		err = errors.New("it is protected by a password; unpack it")
	case member.UncompressedSize64 > uint64(l.limit):
		err = tooLarge(l.limit)
	default:
		r, err = member.Open()
	}
	if errors.Is(err, zip.ErrAlgorithm) {
		err = errors.New("it is packed by another method than deflate; unpack it")
	}
	return r, int64(member.UncompressedSize64), blame(member.Name, err)
}

// loadArrays reads what numpy.savez writes.
func (l layer) loadArrays(members []*zip.File) (*File, error) {
	file := &File{Extension: l.extension()}
	var meter memory.Meter
	for _, member := range members {
		r, size, err := l.openMember(member)
		if err != nil {
			return nil, err
		}
		file.size += int(size)
		if int64(file.size) > l.limit {
			return nil, tooLarge(l.limit)
		}
		// Large arrays ask for themselves, but many small ones add up.
		if err := meter.Add(int(min(size, 1<<22))); err != nil {
			return nil, err
		}
		array, err := l.inner(r, member.Name, size).array()
		if err != nil {
			return nil, blame(member.Name, err)
		}
		array.Name = strings.TrimSuffix(member.Name, ".npy")
		file.Arrays = append(file.Arrays, array)
	}
	return file, nil
}
