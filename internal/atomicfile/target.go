package atomicfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Descriptors of a Target.
const (
	noDescriptor   = -1
	StandardOutput = 1
	StandardError  = 2
)

// maxLinks is above the limit of every system. It ends a loop that is made while we look.
const maxLinks = 255

// Target is what a user's path leads to: a file, which is written whole or not at all,
// or a stream, which is added to. Pipes, devices and open descriptors are streams.
type Target struct {
	name       string      // as the user gave it
	path       string      // its last element is no link, unless to a descriptor
	info       fs.FileInfo // nil if nothing is there
	descriptor int         // this process's own, to write through
	isStream   bool
}

// Locate follows the links from path, also to a file that does not exist yet.
func Locate(path string) (Target, error) {
	t := Target{name: path, path: path, descriptor: noDescriptor}
	err := t.locate()
	return t, describe(path, err)
}

func (t *Target) locate() error {
	info, err := os.Stat(t.name)
	switch {
	case t.name == "":
		return errors.New("the path is empty")
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a directory")
	default:
		t.info, t.isStream = info, !info.Mode().IsRegular()
	}
	if err := t.followLinks(); err != nil {
		return err
	}
	// To replace the file behind `>> log` would erase the log, and cut the stream off.
	if t.descriptor == noDescriptor && t.IsFile(StatOf(os.Stdout)) {
		t.descriptor, t.isStream = StandardOutput, true
	}
	if t.descriptor == noDescriptor && t.IsFile(StatOf(os.Stderr)) {
		t.descriptor, t.isStream = StandardError, true
	}
	return nil
}

// followLinks never cleans a path, since only the system knows where .. leads from
// a linked folder.
func (t *Target) followLinks() error {
	for range maxLinks {
		if descriptor, ok := descriptorAt(t.path); ok {
			t.descriptor, t.isStream = descriptor, true
			return nil
		}
		info, err := os.Lstat(t.path)
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return nil
		}
		next, err := os.Readlink(t.path)
		if err != nil {
			return err
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(t.path)
			next = folder + next
		}
		t.path = next
	}
	return errors.New("too many links")
}

// StatOf describes the file behind a reader or a writer, or is nil if there is none.
func StatOf(stream any) fs.FileInfo {
	file, ok := stream.(*os.File)
	if !ok {
		return nil
	}
	info, _ := file.Stat()
	return info
}

func isRegular(info fs.FileInfo) bool { return info != nil && info.Mode().IsRegular() }

// IsStream reports whether a second Write would add to the first, and not replace it.
func (t Target) IsStream() bool { return t.isStream }

// Descriptor is the open descriptor that the target is written through, or negative.
func (t Target) Descriptor() int { return t.descriptor }

// IsFile reports whether the target is that regular file, under any name.
func (t Target) IsFile(info fs.FileInfo) bool { return isRegular(info) && os.SameFile(t.info, info) }

// Collides reports whether writing to both targets would lose or garble one content.
func (t Target) Collides(other Target) bool {
	switch {
	case t.info == nil && other.info == nil:
		return t.path != "" && isSamePlace(t.path, other.path)
	case !os.SameFile(t.info, other.info), t.info.Mode()&fs.ModeCharDevice != 0:
		// A terminal and the null device take any number of things.
		return false
	}
	// Two descriptors of one pipe were joined on purpose, as by 2>&1.
	return isRegular(t.info) || t.descriptor == other.descriptor || min(t.descriptor, other.descriptor) == noDescriptor
}

// isSamePlace compares the paths of files that do not exist yet.
func isSamePlace(first, second string) bool {
	firstFolder, firstName := filepath.Split(first)
	secondFolder, secondName := filepath.Split(second)
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		// Their usual file systems ignore case.
		firstName, secondName = strings.ToLower(firstName), strings.ToLower(secondName)
	}
	one, firstErr := os.Stat(firstFolder + ".")
	other, secondErr := os.Stat(secondFolder + ".")
	return firstName == secondName && firstErr == nil && secondErr == nil && os.SameFile(one, other)
}

// Check reports whether Write could succeed, so that a long run can fail before it
// starts. It opens no stream, whose reader would take the closing for the end.
func (t Target) Check() error {
	if err := t.checkPermission(); err != nil || t.isStream {
		return describe(t.name, err)
	}
	temp, err := t.createSuccessor()
	if temp != nil {
		discard(temp)
	}
	return describe(t.name, err)
}

func (t Target) checkPermission() error {
	switch {
	case t.descriptor != noDescriptor:
		return checkDescriptor(t.descriptor)
	case t.info == nil:
		return nil
	case t.info.Mode()&fs.ModeSocket != 0:
		return errors.New("it is a socket")
	case t.info.Mode().Perm()&0o222 == 0:
		// The system would let root write, but the owner's wish is plain.
		return errors.New("it is write-protected")
	}
	return checkAccess(t.path)
}

// Write gives the target what fill writes. If fill fails, a file keeps its content.
// The end of ctx ends only the wait for a stream, as it does for a Stream.
func (t Target) Write(ctx context.Context, fill func(io.Writer) error) error {
	err := t.checkPermission()
	switch {
	case err != nil:
	case t.isStream:
		err = t.writeStream(ctx, fill)
	default:
		err = t.writeFile(fill)
	}
	return describe(t.name, err)
}
