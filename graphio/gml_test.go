package graphio

import (
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

func TestGMLGetsOnlyTheCommunityAdded(t *testing.T) {
	const frame = "Creator \"x\" # node [\r\ngraph [ directed 1\r\n\tnode [\r\n\t\tid 9\r\n\t\tgraphics [ community 7 x 1.50 ]<1>\r\n\t]\r\n" +
		"edge [ source 4 target 9 community 3 ] node [id 4 <2> label \"Jos&#233; ]\"] node[id 5<3>] ]\ngraph [ node [ id 1 ] ]"
	before := strings.NewReplacer("<1>", "", "<2>", `Community "old"`, "<3>", "").Replace(frame)
	after := strings.NewReplacer("<1>", "\r\n\t\tcommunity 1", "<2>", "community 0", "<3>", " community 1").Replace(frame)
	input, p := testkit.Must(ReadGraph(strings.NewReader(before), "g.gml", Options{})), graph.Partition{1, 0, 1}
	var spliced, copied strings.Builder
	testkit.Must(0, input.WritePartition(&spliced, GML, p))
	testkit.Must(0, input.WriteGraph(&copied, GML))
	if spliced.String() != after || copied.String() != before {
		t.Errorf("got %q and %q", spliced.String(), copied.String())
	}
	back := testkit.Must(testkit.Must(ReadGraph(strings.NewReader(after), "g.gml", Options{})).Partition(PartitionOptions{}))
	if !slices.Equal(back.Canonical(), p.Canonical()) {
		t.Errorf("the partition reads back as %v", back)
	}
}

func TestGMLAndJSONKeepTheDataOfOtherFormats(t *testing.T) {
	const content = `graph [ directed 1 node [ id 7 label "a" size 3 graphics [ x 0.5 ] ] node [ id 9 label "b" size 4 ]
edge [ source 9 target 7 cost 2 weight 5 ] edge [ source 9 target 7 cost 1 weight 6 ] ]`
	for format, parts := range map[Format][]string{
		GML:  {"directed 1\n  multigraph 1", "id 7\n    label \"a\"\n    size 3\n    x 0.5", "source 9\n    target 7\n    weight 2.0"},
		JSON: {`"directed":true,"multigraph":true`, `{"id":"7","label":"a","size":3,"x":0.5}`, `{"source":"9","target":"7","weight":2,`},
	} {
		var file strings.Builder
		testkit.Must(0, testkit.Must(ReadGraph(strings.NewReader(content), "g", Options{Weight: "cost"})).WriteGraph(&file, format))
		for _, part := range parts {
			if !strings.Contains(file.String(), part) {
				t.Errorf("%s lacks %s", file.String(), part)
			}
		}
		checkReads(t, readCase{content: file.String(), want: "a~b:3"})
	}
}

func TestFaultsInGMLNameTheirLines(t *testing.T) {
	checkRejects(t, "g", Options{Format: GML},
		"graph [\nnode [ id 1\nid 2 ] ]", ":3: id is given twice",
		"graph [\nnode [ id ] ]", `:2: "id" has no value`,
		"graph [\nnode [\nid 1\n", ":4: the file is cut short: the [ of line 2",
		"graph [\nlabel \"a\n]", ":2: a quotation mark is never closed",
		"graph [ ]\n]", ":2: expected a key",
		"a 1", ":1: there is no graph",
	)
}

func TestSkippedJSONAndGMLCostNoMemory(t *testing.T) {
	const size = 8 << 20
	for _, parts := range [][3]string{
		{`{"x": [`, "0,", "0]}"}, {`{"x": "`, `a\n`, `"}`}, {"{", `"a":0,`, `"a":0}`}, {"[[", "0,", "0]]"}, {"graph [ ", "a 1 ", "]"}, {"graph [ node [ id 1 ", "a 1 ", "] ]"},
	} {
		packed := gzipped(parts[0] + strings.Repeat(parts[1], size/len(parts[1])) + parts[2])
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadGraph(strings.NewReader(packed), "g", Options{})
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > size/2 {
			t.Errorf("%q took %d bytes, and gave %v", parts, used, err)
		}
	}
}
