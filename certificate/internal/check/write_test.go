package check

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/modmax/modmax/certificate/internal/check/strict"
	"github.com/modmax/modmax/internal/testkit"
)

// The digest of a saved state is that of its JSON, so the bytes matter.
func TestWritingGivesTheBytesOfTheStandardLibrary(t *testing.T) {
	paths := testkit.Must(filepath.Glob("../../testdata/*.json"))
	if len(paths) == 0 {
		t.Fatal("there is no stored certificate")
	}
	for _, path := range paths {
		d := testkit.Must(readDocument(bytes.NewReader(testkit.Must(os.ReadFile(path)))))
		var got bytes.Buffer
		var want []byte
		if d.profile != nil {
			testkit.Must(0, writeLine(&got, d.profile))
			want = testkit.Must(json.Marshal(d.profile))
		} else {
			testkit.Must(0, d.file.Write(&got))
			want = testkit.Must(json.Marshal(d.file))
		}
		if got.String() != string(want)+"\n" {
			t.Errorf("%s is written in another way", path)
		}
	}

	odd := &File{Vertices: []string{"<a&\"b\">", "\u2028\x00é"}, Resolution: 1e-12, Modularity: -1e21}
	var got bytes.Buffer
	testkit.Must(0, strict.Write(&got, odd))
	if want := testkit.Must(json.Marshal(odd)); !bytes.Equal(got.Bytes(), want) {
		t.Errorf("got %s, want %s", &got, want)
	}
}
