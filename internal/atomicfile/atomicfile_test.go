package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/internal/testkit"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	write := func(content string, failure error) error {
		return atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return errors.Join(err, failure)
		})
	}
	if write("old", nil) != nil || write("new", io.ErrShortWrite) == nil {
		t.Fatal("only the second write should fail")
	}
	if content, entries := testkit.Must(os.ReadFile(path)), testkit.Must(os.ReadDir(folder)); string(content) != "old" || len(entries) != 1 {
		t.Errorf("the file has %q, and the folder %v", content, entries)
	}
}
