// Package highs binds the C interface of the HiGHS solver (Huangfu and Hall
// 2018). It loads the shared library at run time, so it needs no cgo.
package highs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
)

// pathVariable names a library file that overrides the search.
const pathVariable = "MODMAX_HIGHS"

var oldestVersion = version{1, 10, 0}

// ErrUnavailable is wrapped by every error of Load.
var ErrUnavailable = errors.New("HiGHS is not available")

type version [3]int32

func (v version) String() string { return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2]) }

func (v version) before(other version) bool { return slices.Compare(v[:], other[:]) < 0 }

// Library is a loaded HiGHS. It is safe for concurrent use.
type Library struct {
	path    string
	version version
	api
}

// Path returns the file, or the name on the system's path, that was loaded.
func (l *Library) Path() string { return l.path }

// Version returns the version of HiGHS, such as "1.15.1".
func (l *Library) Version() string { return l.version.String() }

// Load finds HiGHS: the file named by MODMAX_HIGHS if that is set, else the one
// that Install wrote, else the system's. An error says what to run.
func Load() (*Library, error) {
	if path := os.Getenv(pathVariable); path != "" {
		library, err := openFile(path)
		if err != nil {
			return nil, fmt.Errorf("%w: %s names %s, but %w; correct the variable, or unset it and run `modmax highs install`",
				ErrUnavailable, pathVariable, path, err)
		}
		return library, nil
	}
	cause := errors.New("no library was found")
	if path, err := installPath(); err == nil {
		library, err := openFile(path)
		if err == nil {
			return library, nil
		}
		if !errors.Is(err, errMissing) {
			cause = fmt.Errorf("%s is installed, but %w", path, err)
		}
	}
	for _, name := range systemNames() {
		library, err := open(name)
		if err == nil {
			return library, nil
		}
		if !errors.Is(err, errUnloadable) {
			cause = fmt.Errorf("the system has %s, but %w", name, err)
		}
	}
	return nil, fmt.Errorf("%w: %w; run `modmax highs install`", ErrUnavailable, cause)
}

func systemNames() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{fileName()}
	case "darwin":
		return []string{fileName(), "/opt/homebrew/lib/libhighs.dylib", "/usr/local/lib/libhighs.dylib"}
	}
	return []string{"libhighs.so.1", fileName()}
}

func fileName() string {
	switch runtime.GOOS {
	case "windows":
		return "highs.dll"
	case "darwin":
		return "libhighs.dylib"
	}
	return "libhighs.so"
}

var (
	errMissing    = errors.New("that file does not exist")
	errUnloadable = errors.New("it cannot be loaded")
)

func openFile(path string) (*Library, error) {
	// The loader would search for a bare name.
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errMissing
	case err != nil:
		return nil, fmt.Errorf("%w (%w)", errUnloadable, err)
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a file")
	case isTruncated(path, info.Size()):
		return nil, errors.New("the file is cut short")
	}
	return open(path)
}

// loaded keeps every library for the life of the process: an abandoned solve
// may still be running in it.
var loaded = struct {
	sync.Mutex
	byName map[string]*Library
}{byName: map[string]*Library{}}

func open(name string) (*Library, error) {
	loaded.Lock()
	defer loaded.Unlock()
	if library := loaded.byName[name]; library != nil {
		return library, nil
	}
	handle, err := openShared(name)
	if err != nil {
		return nil, fmt.Errorf("%w (%w)", errUnloadable, err)
	}
	library := &Library{path: name}
	if err := library.bind(handle); err != nil {
		return nil, errors.Join(err, closeShared(handle))
	}
	loaded.byName[name] = library
	return library, nil
}
