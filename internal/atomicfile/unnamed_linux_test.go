package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAKillWhileWritingWouldLeaveNoFileBehind(t *testing.T) {
	folder := t.TempDir()
	descriptor, err := unix.Open(folder, unix.O_TMPFILE|unix.O_WRONLY, 0o600)
	if err != nil {
		t.Skipf("the file system has no files without a name: %v", err)
	}
	_ = unix.Close(descriptor)
	path := filepath.Join(folder, "proof.json")
	err = Write(path, func(w io.Writer) error {
		if entries, _ := os.ReadDir(folder); len(entries) > 0 {
			t.Errorf("the folder has %v", entries)
		}
		_, err := io.WriteString(w, "whole")
		return err
	})
	if content, _ := os.ReadFile(path); err != nil || string(content) != "whole" {
		t.Errorf("got %q, %v", content, err)
	}
}
