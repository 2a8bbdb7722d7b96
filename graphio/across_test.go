package graphio

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// richCase is GraphML with attributes whose names mean something to a reader, repeated
// pairs, and options.
func richCase(seed uint64) (string, Options) {
	random := rand.New(rand.NewPCG(seed, 5))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	some := func(keys ...string) []string {
		return slices.DeleteFunc(keys, func(string) bool { return random.IntN(3) > 0 })
	}
	var file strings.Builder
	fmt.Fprintf(&file, `<graphml><graph edgedefault="%s">`, pick("directed", "undirected"))
	n, stem, spread := 2+random.IntN(5), pick("n", ""), 3+random.IntN(40)
	nodeKeys := some("label", "name", "id", "Community", "title", "x", "y", "original_label")
	for v := range n {
		fmt.Fprintf(&file, `<node id="%s%d">`, stem, v+1)
		for _, key := range nodeKeys {
			fmt.Fprintf(&file, `<data key="%s">%s%d</data>`, key, pick("", "", "0", "=é,"), random.IntN(spread))
		}
		file.WriteString("</node>")
	}
	edgeKeys, mixed := some("weight", "Weight", "value", "cost", "source", "type", "label", "id", "time"), random.IntN(4) == 0
	for range 1 + random.IntN(9) {
		fmt.Fprintf(&file, `<edge source="%s%d" target="%[1]s%[3]d"`, stem, 1+random.IntN(n), 1+random.IntN(n))
		if mixed {
			fmt.Fprintf(&file, ` directed="%s"`, pick("true", "false"))
		}
		file.WriteString(">")
		for _, key := range edgeKeys {
			fmt.Fprintf(&file, `<data key="%s">%s</data>`, key, pick("1", "1", "1", "2", "0.5", "0", ""))
		}
		file.WriteString("</edge>")
	}
	options := []Options{{}, {}, {Unweighted: true}, {Weight: "cost"}}[random.IntN(4)]
	options.Duplicates, options.Names = Duplicates(pick("", "", "sum", "max")), pick("", "", "", "id", "title")
	return file.String() + "</graph></graphml>", options
}

func TestEveryFormatReadsBackAsTheSameGraph(t *testing.T) {
	for seed := range uint64(500) {
		content, options := richCase(seed)
		input, err := ReadGraph(strings.NewReader(content), "g", options)
		if err != nil {
			// The options ask for an attribute that this file lacks.
			continue
		}
		for _, ending := range []string{".graphml", ".gexf", ".gml", ".json", ".net", ".csv", ".tsv"} {
			format := FormatOf(ending)
			file, notices := writtenAs(input, format, nil), strings.Join(testkit.Must(input.Losses(format, false)), "\n")
			back, err := ReadGraph(strings.NewReader(file), "g"+ending, Options{})
			if err != nil || describe(back.Graph) != describe(input.Graph) {
				t.Fatalf("seed %d, %+v: %s does not read back (%v):\n%s\n%s", seed, options, ending, err, content, file)
			}
			keepsArcs := input.read.HasArcs() && (format == GraphML || format == GEXF) && !strings.Contains(notices, "the direction of edges")
			if keepsArcs && listing(back) != listing(input) {
				t.Fatalf("seed %d: %s has %s, not %s", seed, ending, listing(back), listing(input))
			}
		}
		p := graph.Singletons(input.Graph.Vertices())
		checkCommunities(t, input, writtenAs(input, GEXF, p), p)
	}
}

func readTestdata(name string, options Options) *Input {
	return readString(string(testkit.Must(os.ReadFile("testdata/"+name))), options)
}

func TestOtherFormatsKeepTheUsersData(t *testing.T) {
	own := readTestdata("inputs/own-data.gexf", Options{})
	for _, c := range []struct {
		input  *Input
		format Format
		parts  []string
	}{
		{own, GraphML, []string{`edgedefault="directed"`, `attr.name="dept" attr.type="string"`, `attr.name="x" attr.type="double"`,
			`<node id="n1"><data key="label">ash</data>`, ">law<", `<edge id="1" source="n3" target="n2">`}},
		{own, CSV, []string{"source,target,type,id\nbirch,ash,Directed,0\n"}},
		{own, TSV, []string{"source\ttarget\nbirch\tash\ncedar\tbirch\n"}},
		{own, Plain, []string{"ash\tbirch\nbirch\tcedar\n"}},
		{readTestdata("inputs/repeated-labels.gexf", Options{}), GraphML, []string{`<node id="2"><data key="label">ash</data>`}},
		{readTestdata("inputs/yed-labels.graphml", Options{Names: "label"}), GEXF, []string{`<node id="n0" label="ash"><viz:position x="1" y="2" z="0"/></node>`}},
		{readString(`<graphml><key id="a" attr.type="int"/><key id="b" attr.type="boolean"/><graph><node id="v"><data key="a">NA</data><data key="b">True</data></node></graph></graphml>`, Options{}),
			GEXF, []string{`title="a" type="string"`, `title="b" type="boolean"`, `value="true"`}},
		{readString(`{"nodes": [{"id": "v", "note": "a\u0001"}], "edges": []}`, Options{}), GraphML, []string{">a\ufffd<"}},
	} {
		file := writtenAs(c.input, c.format, nil)
		for _, part := range c.parts {
			if !strings.Contains(file, part) {
				t.Errorf("%s is not in\n%s", part, file)
			}
		}
	}
}

func TestLossesAreNamed(t *testing.T) {
	own := readTestdata("inputs/own-data.gexf", Options{})
	reciprocal := readString("digraph { a -> b [weight=2]; b -> a [weight=3] }", Options{Duplicates: MaxDuplicates})
	for _, c := range []struct {
		input         *Input
		format        Format
		withPartition bool
		want          string
	}{
		{own, GEXF, true, ""},
		{own, GraphML, true, ""},
		{own, CSV, true, ""},
		{own, Plain, false, ""},
		{own, TSV, false, `the output leaves out the ids; the vertex attributes "dept", "x", "y"; the edge attribute "id"`},
		{own, MatrixMarket, false, `the output leaves out the names; the ids; the vertex attributes "dept", "x", "y"; the direction of edges; the edge attribute "id"`},
		{reciprocal, GEXF, false, "the output has each pair once, since the edges as listed would be read as another graph | the output leaves out the direction of edges"},
		{readTestdata("released/names-partition.gexf", Options{}), GEXF, true, `the output has the new partition in place of the attribute "community"`},
		{readTestdata("inputs/yed-labels.graphml", Options{}), GEXF, false,
			`the output leaves out styles and other nested data | the output has the attribute "label" as "original_label"`},
	} {
		if notices, err := c.input.Losses(c.format, c.withPartition); err != nil || strings.Join(notices, " | ") != c.want {
			t.Errorf("%s: got %q, %v", c.format, notices, err)
		}
	}
}
