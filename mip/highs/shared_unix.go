//go:build !windows

package highs

import (
	"debug/elf"
	"errors"
	"io"

	"github.com/ebitengine/purego"
)

func openShared(name string) (uintptr, error) {
	return purego.Dlopen(name, purego.RTLD_LAZY|purego.RTLD_LOCAL)
}

func closeShared(handle uintptr) error { return purego.Dlclose(handle) }

func findSymbol(handle uintptr, name string) (uintptr, error) { return purego.Dlsym(handle, name) }

// isTruncated finds ELF files whose segments lie past their end. The loader
// would map those and die of SIGBUS.
func isTruncated(path string, size int64) bool {
	file, err := elf.Open(path)
	if err != nil {
		return size > 0 && (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF))
	}
	defer func() { _ = file.Close() }()
	for _, segment := range file.Progs {
		if segment.Off+segment.Filesz > uint64(size) {
			return true
		}
	}
	return false
}
