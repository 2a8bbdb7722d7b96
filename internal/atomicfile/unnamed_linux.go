package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// createTemporary returns a file that gets its name only from giveName, so that a kill leaves no half
// of it behind. A file system without such files gets a named one.
func createTemporary(name string) (*os.File, error) {
	descriptor, err := unix.Open(folderOf(name), unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return createNamed(name)
	}
	temp := os.NewFile(uintptr(descriptor), name)
	if _, err := os.Stat(pathInProc(temp)); err != nil {
		_ = temp.Close()
		return createNamed(name)
	}
	return temp, nil
}

// folderOf does not clean the path, in which ".." may follow a symbolic link.
func folderOf(name string) string {
	folder, _ := filepath.Split(name)
	return folder + "."
}

func pathInProc(file *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(file.Fd())) }

// giveName does nothing to a file that has its name already.
func giveName(temp *os.File) error {
	unfinished.Lock()
	defer unfinished.Unlock()
	if _, err := os.Lstat(temp.Name()); !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return unix.Linkat(unix.AT_FDCWD, pathInProc(temp), unix.AT_FDCWD, temp.Name(), unix.AT_SYMLINK_FOLLOW)
}
