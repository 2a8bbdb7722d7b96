//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// descriptorAt recognises /dev/fd/N and the like in /proc, through any linked folder.
// Another process's gives noDescriptor.
func descriptorAt(path string) (descriptor int, ok bool) {
	folder, name := filepath.Split(path)
	number, err := strconv.ParseUint(name, 10, 31)
	if err != nil {
		return noDescriptor, false
	}
	if !filepath.IsAbs(folder) {
		// If either call fails, the folder matches nothing below.
		current, _ := os.Getwd()
		folder = current + "/" + folder
	}
	folder, _ = filepath.EvalSymlinks(folder)
	if folder == "/dev/fd" {
		return int(number), true
	}
	if !strings.HasPrefix(folder, "/proc/") || filepath.Base(folder) != "fd" {
		return noDescriptor, false
	}
	if self, err := filepath.EvalSymlinks("/proc/self"); err == nil && strings.HasPrefix(folder, self+"/") {
		return int(number), true
	}
	return noDescriptor, true
}

// checkDescriptor accepts only what the caller passed in. The descriptors that Go opens
// for itself are told by their closing on exec.
func checkDescriptor(descriptor int) error {
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFD, 0)
	if err != nil || flags&unix.FD_CLOEXEC != 0 {
		return errors.New("the descriptor is not open")
	}
	status, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	if err == nil && status&unix.O_ACCMODE == unix.O_RDONLY {
		return errors.New("the descriptor is open only for reading")
	}
	return err
}

// duplicate shares the descriptor's position and mode, which opening its path would not.
func duplicate(descriptor int, name string) (*os.File, error) {
	copied, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), name), nil
}

func checkAccess(path string) error { return unix.Access(path, unix.W_OK) }

func isForbidden(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, unix.EROFS)
}

func hasOtherNames(info fs.FileInfo) bool { return info.Sys().(*syscall.Stat_t).Nlink > 1 }

// copyOwner reports whether file ends up with the owner and the group of model.
func copyOwner(file *os.File, model fs.FileInfo) bool {
	info, err := file.Stat()
	if err != nil {
		return false
	}
	has, wanted := info.Sys().(*syscall.Stat_t), model.Sys().(*syscall.Stat_t)
	if has.Uid == wanted.Uid && has.Gid == wanted.Gid {
		return true
	}
	return file.Chown(int(wanted.Uid), int(wanted.Gid)) == nil
}
