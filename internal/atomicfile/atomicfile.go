// Package atomicfile writes files whole or not at all, and streams without hanging.
package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Write puts a new file with what fill writes at path, or leaves the old one. It is
// for the program's own files, which others may have open. A Target is for the user's.
func Write(path string, fill func(io.Writer) error) error {
	temp, err := createBeside(path)
	if err == nil {
		err = fillAndMove(temp, fill, func() error { return rename(temp.Name(), path) })
	}
	return describe(path, err)
}

// writeFile replaces the file if a new one can stand in for it, and overwrites it if not.
func (t Target) writeFile(fill func(io.Writer) error) error {
	temp, err := t.createSuccessor()
	if err != nil {
		return err
	}
	if temp == nil {
		var content bytes.Buffer
		if err := fill(&content); err != nil {
			return err
		}
		return overwrite(t.path, content.Bytes())
	}
	return fillAndMove(temp, fill, func() error {
		err := rename(temp.Name(), t.path)
		if err == nil || t.info == nil {
			return err
		}
		// A file that is mounted on its own, as in a container, cannot be replaced.
		content, err := os.ReadFile(temp.Name())
		if err != nil {
			return err
		}
		return overwrite(t.path, content)
	})
}

// createSuccessor returns an empty file to take the target's place. It returns nil if
// the folder takes no new file, or the target would lose its owner or its other names.
func (t Target) createSuccessor() (*os.File, error) {
	if t.info == nil {
		return createBeside(t.path)
	}
	if hasOtherNames(t.info) {
		return nil, nil
	}
	temp, err := createBeside(t.path)
	if isForbidden(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if !copyOwner(temp, t.info) {
		discard(temp)
		return nil, nil
	}
	// Some file systems have no permissions to keep.
	_ = temp.Chmod(t.info.Mode().Perm())
	return temp, nil
}

// overwrite writes what lies past the old end first, so that a full disk shows
// before any old byte has changed.
func overwrite(path string, content []byte) (err error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	oldSize, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	newSize := int64(len(content))
	overlap := min(oldSize, newSize)
	if _, err := file.WriteAt(content[overlap:], overlap); err != nil {
		return errors.Join(err, file.Truncate(oldSize))
	}
	if _, err := file.WriteAt(content[:overlap], 0); err != nil {
		return err
	}
	return errors.Join(file.Truncate(newSize), file.Sync())
}

// describe names the user's file in place of the temporary one.
func describe(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}
