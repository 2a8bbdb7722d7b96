package highs

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// openShared never looks in the working directory, which may hold others' files.
func openShared(name string) (uintptr, error) {
	flags := uintptr(windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if filepath.IsAbs(name) {
		flags |= windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR
	}
	handle, err := windows.LoadLibraryEx(name, 0, flags)
	return uintptr(handle), err
}

func closeShared(handle uintptr) error { return windows.FreeLibrary(windows.Handle(handle)) }

func findSymbol(handle uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(handle), name)
}

// isTruncated has nothing to do: Windows checks a library before it maps it.
func isTruncated(string, int64) bool { return false }
