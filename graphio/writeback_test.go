package graphio

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// writtenAs returns the graph in a format, with the partition if there is one.
func writtenAs(in *Input, format Format, p graph.Partition) string {
	var file strings.Builder
	if p == nil {
		testkit.Must(0, in.WriteGraph(&file, format))
	} else {
		testkit.Must(0, in.WritePartition(&file, format, p))
	}
	return file.String()
}

// In the files of testdata/writeback, writing takes out what is in ⟦ ⟧ and puts in what is in ⟪ ⟫.
// Each vertex is alone in its community.
func versions(marked string) (before, after string) {
	without := func(opening, closing string) string {
		var kept strings.Builder
		for rest := marked; rest != ""; {
			var part string
			part, rest, _ = strings.Cut(rest, opening)
			_, rest, _ = strings.Cut(rest, closing)
			kept.WriteString(part)
		}
		return strings.NewReplacer("⟦", "", "⟧", "", "⟪", "", "⟫", "").Replace(kept.String())
	}
	return without("⟪", "⟫"), without("⟦", "⟧")
}

func TestWritingBackChangesOnlyTheCommunity(t *testing.T) {
	paths := testkit.Must(filepath.Glob("testdata/writeback/*"))
	if len(paths) == 0 {
		t.Fatal("there are no files")
	}
	for _, path := range paths {
		marked := string(testkit.Must(os.ReadFile(path)))
		before, after := versions(marked)
		crlfBefore, crlfAfter := versions(strings.ReplaceAll(marked, "\n", "\r\n"))
		wide := testkit.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(before))
		for _, c := range [][2]string{{before, after}, {gzipped(before), after}, {wide, after}, {crlfBefore, crlfAfter}} {
			input := readString(c[0], Options{})
			p := graph.Singletons(input.Graph.Vertices())
			if got := writtenAs(input, input.Format, p); got != c[1] {
				t.Fatalf("%s gives\n%s", path, got)
			}
			checkCommunities(t, input, after, p)
			back := readString(after, Options{})
			if again := writtenAs(back, back.Format, p); len(again) != len(after) || describe(back.Graph) != describe(input.Graph) {
				t.Errorf("%s gives, the second time,\n%s", path, again)
			}
		}
	}
}

// checkCommunities reads p back from a file of the graph in both ways.
func checkCommunities(t *testing.T, in *Input, content string, p graph.Partition) {
	t.Helper()
	got, err := in.ReadPartition(strings.NewReader(content), "p", PartitionOptions{})
	if err != nil || !slices.Equal(got.Canonical(), p.Canonical()) {
		t.Errorf("got %v, %v from\n%s", got, err, content)
	}
	own, err := readString(content, Options{}).Partition(PartitionOptions{Column: "community"})
	if err != nil || own.Count() != p.Count() {
		t.Errorf("the attribute gives %v, %v in\n%s", own, err, content)
	}
}

func TestOptionsThatChangeTheGraphAreWritten(t *testing.T) {
	const file = `<graphml><!-- mine --><key id="w" for="edge" attr.name="weight"/><key id="c" for="edge" attr.name="cost"/><graph edgedefault="directed">
<node id="a"><data key="title">A</data></node><node id="b"><data key="title">B</data></node>
<edge source="b" target="a"><data key="w">2</data><data key="c">5</data></edge><edge source="b" target="a"><data key="w">3</data><data key="c">6</data></edge></graph></graphml>`
	for options, want := range map[Options]string{
		{}: "a~b:5", {Unweighted: true}: "a~b:1", {Weight: "cost"}: "a~b:11", {Duplicates: MaxDuplicates}: "a~b:3", {Names: "title"}: "A~B:5",
	} {
		input := readString(file, options)
		alone := writtenAs(input, GraphML, nil)
		if got := describe(readString(alone, Options{}).Graph); got != want || (alone == file) != (options == Options{}) {
			t.Errorf("%+v gives %s from\n%s", options, got, alone)
		}
		if with := writtenAs(input, GraphML, graph.Partition{0, 1}); !strings.Contains(with, "<!-- mine -->") {
			t.Errorf("%+v: the partition is not in the user's file:\n%s", options, with)
		}
	}
}

func TestReleasedPartitionsOpenWhole(t *testing.T) {
	for graphFile, stem := range map[string]string{"labelled.gexf": "labelled", "labelled.graphml": "labelled", "names.csv": "names"} {
		for _, ending := range []string{".tsv", ".csv", ".clu", ".graphml", ".gexf", ".gml"} {
			open := func(name string) string {
				return string(testkit.Must(os.ReadFile(filepath.Join("testdata/released", name))))
			}
			input, content := readString(open(graphFile), Options{}), open(stem+"-partition"+ending)
			p, err := input.ReadPartition(strings.NewReader(content), "p"+ending, PartitionOptions{})
			if err != nil || !slices.Equal(p.Canonical(), graph.Partition{0, 0, 0, 1, 1, 1}) {
				t.Errorf("%s with %s gives %v, %v", graphFile, ending, p, err)
			}
			if format := FormatOf(ending); format == GraphML || format == GEXF || format == GML {
				checkReads(t, readCase{content: content, want: describe(input.Graph)})
			}
			if got := writtenAs(input, FormatOf(ending), p.Canonical()); stem == "names" && got != content {
				t.Errorf("a graph without ids or attributes is written as\n%s", got)
			}
		}
	}
}

// FuzzWritingBack wants whatever can be read to take a partition, and give it back.
func FuzzWritingBack(f *testing.F) {
	for _, path := range testkit.Must(filepath.Glob("testdata/writeback/*")) {
		before, _ := versions(string(testkit.Must(os.ReadFile(path))))
		f.Add(before)
	}
	f.Fuzz(func(t *testing.T, content string) {
		input, err := ReadGraph(strings.NewReader(content), "g", Options{})
		if err != nil || input.Format != GraphML && input.Format != GEXF || input.Graph.Vertices() == 0 {
			return
		}
		p := graph.Singletons(input.Graph.Vertices())
		for _, format := range []Format{GraphML, GEXF} {
			file := writtenAs(input, format, p)
			checkCommunities(t, input, file, p)
			checkReads(t, readCase{content: file, want: describe(input.Graph)})
		}
	})
}

func TestWrittenBackPartitionOpensUnderOtherNames(t *testing.T) {
	for _, name := range []string{"inputs/own-data.gexf", "released/labelled.gexf", "released/labelled.graphml"} {
		input := readTestdata(name, Options{Names: "id"})
		p := make(graph.Partition, input.Graph.Vertices())
		p[0] = 1
		checkCommunities(t, input, writtenAs(input, input.Format, p), p)
	}
}
