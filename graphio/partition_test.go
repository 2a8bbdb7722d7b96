package graphio

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

func pathOfThree() *Input {
	return testkit.Must(ReadGraph(strings.NewReader("a b\nb c\n"), "g", Options{}))
}

func TestSpellingsOfOnePartition(t *testing.T) {
	for _, content := range []string{
		"a\t0\nb\t0\nc\t1\n", "# note\nc red\n\nb blue\na blue", "\ufeffvertex,community\r\na,5\r\nb,5\r\nc,-1\r\n",
		"Title\nName;Cluster\na;x;\nb;x;\nc;y;\n", "who where\na 1\nb 1\nc 2\n", "community,node\n1,a\n1,b\n2,c\n",
		"Id,Label,timeset,modularity_class\n0,a,,3\n1,b,,3\n2,c,,4\n", "\"\",\"x\"\n\"a\",1\n\"b\",1\n\"c\",2\n",
		`{"a": 1, "b": 1, "c": "z"}`, `{"schema": 1, "partition": {"a": 0, "b": 0, "c": 1}}`,
	} {
		p, err := pathOfThree().ReadPartition(strings.NewReader(content), "p", PartitionOptions{})
		if err != nil || !slices.Equal(p.Canonical(), graph.Partition{0, 0, 1}) {
			t.Errorf("%q: got %v, %v", content, p, err)
		}
	}
}

func TestBadPartitionsNameTheLine(t *testing.T) {
	for content, want := range map[string]string{
		"a 0\nb 0\n":                `p:2: the partition ends here with 1 vertex of the graph missing: "c"`,
		"":                          "p: the file is empty",
		"z 0\na 0\nb 0\nc 0\n":      `p:1: unknown vertex "z"`,
		"a 0\nb 0\nc 0\nz 0\n":      `p:4: unknown vertex "z"`,
		"a 0\nb 0\na 0\nc 0\n":      `p:3: vertex "a" is repeated; it was first on line 1`,
		"a 0\nb\nc 0\n":             "p:2: expected a vertex and its community",
		"a 0\nb 0 1\nc 0\n":         "p:2: expected a vertex and its community",
		"{\"a\": 0,\n\"a\": 1}":     `p:2: vertex "a" is repeated`,
		"{\"a\": 0,\n\"b\": 1,\n\"": "p:3: the JSON is cut short",
	} {
		if _, err := pathOfThree().ReadPartition(strings.NewReader(content), "p", PartitionOptions{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

var awkwardNames = []string{
	"=1+1", "'=1+1", "@SUM(A1)", "+x", "-x", "-1", "#tag", "% x", " lead", "trail ", "a,b", "a;b", "a\tb", "line\nbreak", `"q"`, `say "hi"`,
	"007", "7", "é", "日本", "<b>&amp;", `back\slash`, "vertex", "community", "source", "target", "{x}", "a b c", "[y]",
}

// awkwardGraph gives a random graph the names that trouble writers.
func awkwardGraph(t *testing.T, seed uint64) (testkit.Case, *graph.Graph) {
	c := testkit.NewCase(t, seed, 8)
	var names []string
	for _, i := range rand.New(rand.NewPCG(seed, 1)).Perm(len(awkwardNames))[:c.Vertices()] {
		names = append(names, awkwardNames[i])
	}
	return c, testkit.Must(graph.NewNamed(names, c.List))
}

func TestPartitionsReadBackUnchanged(t *testing.T) {
	for seed := range uint64(2000) {
		c, g := awkwardGraph(t, seed)
		want := c.RandomPartition(3).Canonical()
		for _, format := range []Format{Plain, TSV, CSV} {
			var file bytes.Buffer
			testkit.Must(0, (&Input{Graph: g}).WritePartition(&file, format, want))
			content := file.String()
			got, err := (&Input{Graph: g}).ReadPartition(&file, "p", PartitionOptions{})
			if err != nil || !slices.Equal(got.Canonical(), want) {
				t.Fatalf("seed %d: %q gives %v, %v", seed, content, got, err)
			}
			for line := range strings.Lines(content) {
				if cell := strings.TrimPrefix(line, `"`); format != Plain && strings.ContainsAny(cell[:1], "=+@") {
					t.Fatalf("a spreadsheet would run %q", line)
				}
			}
		}
	}
}

func FuzzReadPartition(f *testing.F) {
	for _, seed := range []string{"a 0\nb 0\nc 1", "Id,Label,class\n0,a,3\n", `{"partition": {"a": [0]}}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		p, err := pathOfThree().ReadPartition(strings.NewReader(content), "p", PartitionOptions{})
		if _, located := errors.AsType[*Error](err); !located && len(p) != 3 {
			t.Errorf("got %v, %v", p, err)
		}
	})
}
