//go:build !unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

// These systems have no paths for descriptors, and their FileInfo tells neither links nor owner.

func descriptorAt(string) (descriptor int, ok bool) { return noDescriptor, false }

func checkDescriptor(int) error { return nil }

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }

func checkAccess(string) error { return nil }

func isForbidden(err error) bool { return errors.Is(err, fs.ErrPermission) }

func hasOtherNames(fs.FileInfo) bool { return false }

func copyOwner(*os.File, fs.FileInfo) bool { return true }
