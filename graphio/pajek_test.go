package graphio

import (
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

func TestVariantsOfPajek(t *testing.T) {
	const twoMode = "*Vertices 3 2\n1 a\n2 b\n3 a\n*Edges\n1 3\n2 3\n"
	checkReads(t,
		readCase{content: "*Vertices 3\n*Edgeslist\n-1 2 -3\n", want: "1~2:1 1~3:1"},
		readCase{content: twoMode, want: "column:a~row:a:1 column:a~row:b:1", notice: "two sides"},
		readCase{content: twoMode, want: "1~3:1 2~3:1", options: Options{Names: "id"}},
		// Earlier releases wrote entities.
		readCase{content: "*Vertices 2\n1 \"R&amp;D &lt;&#92;&quot;\"\n2 \"&amp;amp;\"\n*Edges\n1 2 1\n", want: `&amp;~R&D <\":1`},
	)
	if sides := testkit.Must(ReadGraph(strings.NewReader(twoMode), "g", Options{})).read.Sides; !slices.Equal(sides, []uint8{1, 1, 2}) {
		t.Errorf("the sides are %v", sides)
	}
}

func TestPajekHasNamesAsTheyAreWherePossible(t *testing.T) {
	for name, label := range map[string]string{
		"R&D": "R&D", `<a\b>`: `<a\b>`, "&amp;": "&amp;", "&notes;": "&notes;", `a"b`: "a&#34;b", `a\`: "a&#92;", "\"&#34;": "&#34;&#38;#34;",
	} {
		input := &Input{Graph: testkit.Must(graph.NewNamed([]string{name}, nil))}
		var file strings.Builder
		testkit.Must(0, input.WriteGraph(&file, Pajek))
		told := testkit.Must(input.Losses(Pajek, false))
		if !strings.Contains(file.String(), `1 "`+label+`"`) || (len(told) == 0) != (name == label) {
			t.Errorf("%q gives %q with %q", name, file.String(), told)
		}
		checkReads(t, readCase{content: file.String(), want: name})
	}
}

func TestPajekKeepsTheDirectionOfEachSection(t *testing.T) {
	var file strings.Builder
	input := testkit.Must(ReadGraph(strings.NewReader("*Vertices 3\n*Edges\n2 3\n*Arcs\n2 1\n"), "g", Options{}))
	testkit.Must(0, input.WriteGraph(&file, Pajek))
	if !strings.HasSuffix(file.String(), "*Arcs\n2 1\n*Edges\n2 3\n") {
		t.Errorf("got %q", file.String())
	}
}

func TestInfomapsSections(t *testing.T) {
	checkReads(t,
		readCase{content: rows("# ties/*Vertices 3/1 a/2 b/3 x/*Bipartite 3/1 3 2/2 3 1"), want: "a~x:2 b~x:1"},
		readCase{content: rows("*Bipartite 2/1 2/1 3"), want: "1~2:1 1~3:1", notice: "1 and 2 vertices"},
		readCase{content: rows("*Vertices 2/*Links 1/1 2 4"), want: "1~2:4"},
	)
	checkRejects(t, "g", Options{},
		rows("*Vertices 3/*Bipartite 4/1 2"), ":2: expected the first vertex of the second side",
		rows("*Vertices 3/*Intra/1 1 2"), `:2: "*Intra" begins Infomap's layers`,
	)
}
