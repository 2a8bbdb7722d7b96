package graphio

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

// storedFiles returns the contents of the files in testdata that match a pattern.
func storedFiles(t testing.TB, pattern string) (contents []string) {
	for _, path := range testkit.Must(filepath.Glob(filepath.Join("testdata", pattern))) {
		contents = append(contents, string(testkit.Must(os.ReadFile(path))))
	}
	if contents == nil {
		t.Fatalf("no file matches %s", pattern)
	}
	return contents
}

func array(t testing.TB, name string) string { return storedFiles(t, "numpy/"+name+".np?")[0] }

func TestEveryTypeAndLayoutOfAMatrix(t *testing.T) {
	for _, content := range storedFiles(t, "numpy/square-*") {
		checkReads(t, readCase{content: content, want: "0~1:2 1~2:1 2~2:3 3"})
	}
	for _, content := range storedFiles(t, "numpy/wide-*") {
		checkReads(t, readCase{content: content, want: "column:0~row:0:1.5 column:1 column:2~row:1:3 column:3~row:0:2"})
	}
	checkReads(t, readCase{content: array(t, "boolean"), want: "0~1:1 1~2:1 2~2:1 3"})
}

func TestArraysThatMayListEdges(t *testing.T) {
	for name, want := range map[string]string{
		"pairs": "0~1:1 1~2:1 2~3:1", "edge-index": "0~1:1 0~3:1 1~2:1 2~3:1", "triples": "0~1:0.5 0~3:1 1~2:2 2~3:1",
	} {
		checkRejects(t, "g", Options{}, array(t, name), ": this array of shape")
		checkReads(t, readCase{content: array(t, name), want: want, options: Options{Format: EdgeList}})
	}
	checkReads(t,
		readCase{content: array(t, "names"), want: "a b~é:1 c~é:1"},
		readCase{
			content: array(t, "pairs"), options: Options{Format: Matrix},
			want: "column:0~row:1:1 column:0~row:2:2 column:1~row:0:1 column:1~row:1:2 column:1~row:2:3",
		},
	)
	ring := testkit.Must(ReadGraph(strings.NewReader(array(t, "ring")), "g", Options{}))
	if ring.Graph.Vertices() != 24 || ring.Graph.Edges() != 24 || ring.Format != NPY {
		t.Errorf("got %s as %s", describe(ring.Graph), ring.Format)
	}
}

func TestArraysThatAreNoGraph(t *testing.T) {
	square := array(t, "square-i1")
	checkRejects(t, "g", Options{},
		array(t, "objects"), ": this NumPy array holds pickled",
		array(t, "complex"), ": this NumPy array is complex",
		array(t, "fields"), ": this NumPy array has named fields",
		array(t, "several"), `: this file holds 2 arrays, "a", "b"`,
		array(t, "labels"), ": a graph is a matrix or a table of edges, but this array has the shape (4)",
		array(t, "negative"), `: at [0, 1]: the weight "-2" is negative`,
		square[:len(square)-1], ": an array of shape (4, 4) is declared",
		square+square, ": more follows the array",
		strings.Replace(square, "(4, 4), }"+strings.Repeat(" ", 20), "(99999999999, 99999999999), }", 1), ": an array of shape (99999999999,",
	)
}

func TestAVectorIsAPartition(t *testing.T) {
	input := testkit.Must(ReadGraph(strings.NewReader(array(t, "square-i1")), "g", Options{}))
	p, err := input.ReadPartition(strings.NewReader(array(t, "labels")), "p", PartitionOptions{})
	if got := fmt.Sprint(p.Canonical(), err); got != "[0 0 1 0] <nil>" {
		t.Errorf("got %s", got)
	}
}

func TestRectangularMatrixMarketIsTwoMode(t *testing.T) {
	const want = "column:1~row:1:2 column:2 column:3~row:1:4 column:3~row:2:5"
	checkReads(t,
		readCase{content: "%%MatrixMarket matrix coordinate real general\n2 3 3\n1 1 2\n1 3 4\n2 3 5\n", want: want},
		readCase{content: "%%MatrixMarket matrix array real general\n2 3\n2\n0\n0\n0\n4\n5\n", want: want},
	)
	checkRejects(t, "g", Options{}, "%%MatrixMarket matrix coordinate real general\n2 3 1\n3 1 2\n", ":3: expected a vertex from 1 to 2")
}
