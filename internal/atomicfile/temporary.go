package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
)

// unfinished holds the temporary files. Its lock is also held while a file is overwritten.
var unfinished = struct {
	sync.Mutex
	files map[*os.File]bool
}{files: map[*os.File]bool{}}

// Abandon prepares for the sudden end of the process. It removes the temporary files
// and leaves no file half overwritten. Every write to a file then blocks for ever.
func Abandon() {
	unfinished.Lock()
	for temp := range unfinished.files {
		// Windows removes no open file.
		_ = temp.Close()
		_ = os.Remove(temp.Name())
	}
}

// createBeside avoids os.CreateTemp, whose mode 0600 ignores the user's umask.
func createBeside(path string) (*os.File, error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	folder, _ := filepath.Split(path)
	temp, err := createTemporary(folder + ".modmax-" + rand.Text() + ".tmp")
	if err == nil {
		unfinished.files[temp] = true
	}
	return temp, err
}

func createNamed(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// discard is harmless to a file that has been closed or moved.
func discard(temp *os.File) {
	unfinished.Lock()
	defer unfinished.Unlock()
	delete(unfinished.files, temp)
	_ = temp.Close()
	_ = os.Remove(temp.Name())
}

func fillAndMove(temp *os.File, fill func(io.Writer) error, move func() error) error {
	defer discard(temp)
	if err := fill(temp); err != nil {
		return err
	}
	if err := errors.Join(temp.Sync(), giveName(temp), temp.Close()); err != nil {
		return err
	}
	return move()
}
