// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path by what fill writes. On any error the file
// keeps its earlier content. Links are followed and permissions are kept.
// Devices and pipes cannot be replaced, so they are written directly.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, write(path, fill))
}

// Check reports whether Write could create path, so that a long run can fail
// before it starts.
func Check(path string) error {
	return describe(path, check(path))
}

func check(path string) error {
	target, existing, err := resolve(path)
	if err != nil || isSpecial(existing) {
		return err
	}
	temp, err := createBeside(target)
	if err != nil {
		return err
	}
	return errors.Join(temp.Close(), os.Remove(temp.Name()))
}

func write(path string, fill func(io.Writer) error) error {
	target, existing, err := resolve(path)
	if err != nil {
		return err
	}
	if isSpecial(existing) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(file), file.Close())
	}
	temp, err := createBeside(target)
	if err != nil {
		return err
	}
	if existing != nil {
		// Some file systems have no permissions to keep.
		_ = temp.Chmod(existing.Mode().Perm())
	}
	err = errors.Join(fill(temp), temp.Sync(), temp.Close())
	if err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

// resolve follows links. The FileInfo is nil for a file that does not exist.
func resolve(path string) (string, fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case info.IsDir():
		return "", nil, errors.New("it is a directory")
	case isSpecial(info):
		return path, info, nil
	}
	target, err := filepath.EvalSymlinks(path)
	return target, info, err
}

func isSpecial(info fs.FileInfo) bool { return info != nil && !info.Mode().IsRegular() }

// createBeside avoids os.CreateTemp, whose mode 0600 ignores the user's umask.
func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), ".modmax-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// describe names the user's file in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
