package graphio

import (
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
)

func TestDialectsOfJSON(t *testing.T) {
	const cytoscape = `{"elements": {"nodes": [{"data": {"id": "7", "name": "a"}}, {"data": {"id": "8", "name": "b"}}], "edges": [{"data": {"source": "7", "target": "8"}}]}}`
	checkReads(t,
		readCase{content: `{"links": [{"source": 1, "target": 0, "x": -Infinity}], "nodes": [{"name": "a", "age": NaN}, {"name": "b"}]}`, want: "a~b:1"},
		readCase{content: `{"graph": {"edges": [1]}, "nodes": [{"id": [0, 1]}, {"id": "b"}], "edges": [{"source": [0, 1], "target": {"id": "b"}}]}`, want: "(0, 1)~b:1"},
		readCase{content: `{"nodes": ["a", "b", "c"], "links": [[0, 2]]}`, want: "a~c:1 b", notice: "positions"},
		readCase{content: `{"options": {"type": "mixed"}, "nodes": [{"key": "a", "attributes": {"id": "b"}}, {"key": "b", "attributes": {"id": "a"}}],
"edges": [{"source": "a", "target": "a", "attributes": {"source": "b"}}, {"source": "a", "target": "b"}]}`, want: "a~a:1 a~b:1", notice: "direction"},
		readCase{content: `{"graphs": [{"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b", "metadata": {"weight": 3}}]}, {}]}`, want: "a~b:3", notice: "only the first"},
		readCase{content: `[{"from": "a", "to": "b", "weight": 2, "metadata": {"weight": 3}}]`, want: "a~b:2"},
		readCase{content: `{"elements": [{"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "a"}}, {"group": "nodes", "data": {"id": "b"}}]}`, want: "a~b:1"},
		readCase{content: cytoscape, want: "7~8:1", notice: "Options.Names name"},
		readCase{content: cytoscape, want: "a~b:1", options: Options{Names: "name"}},
		readCase{content: `{"edges": [[0, 1], [1, 2]]}`, want: "0~1:1 1~2:1"},
		readCase{content: `[[0, 1], [1, 2], [2, 3], [3, 0]]`, want: "0~1:1 0~3:1 1~2:1 2~3:1"},
		readCase{content: `[{"source": "a", "target": "b", "weight": [1]}]`, want: "a~b:1", options: Options{Unweighted: true}},
	)
}

func TestJSONInDoubtIsRefused(t *testing.T) {
	checkRejects(t, "g", Options{},
		"[[0, 1, 1],\n[1, 0, 0], [1, 0, 0]]", ":1: this is a 3 by 3 table",
		"[[0, 2], [2, 0]]", ":1: this is a 2 by 2 table",
		"[[1, 2], [0, 2], [0, 1, 3], [2, 4, 5], [3, 5], [3, 4]]", ":1: each row here may list the neighbours",
		`{"nodes": [{"id": 0}], "adjacency": [[]]}`, ":1: this is NetworkX's adjacency_data",
		`{"graph": {"nodes": {}, "hyperedges": [{}]}}`, ":1: modularity is not defined",
		`{"edges": [], "edges": [["a", "b"]]}`, `:1: the key "edges" occurs again`,
		`{"links": [], "edges": [["a", "b"]]}`, `:1: there is a list named "links" and`,
		"{\"nodes\": [\"a\",\n\"b\"], \"edges\": [\n[\"a\", \"b\", NaN]]}", `:3: the weight "NaN" is not a finite`,
		"{\"edges\": [\n[\"a\", \"c\"]],\n\"nodes\": [\"a\"]}", `:2: this edge has the end "c"`,
		`[{"source": "a", "target": "b", "weight": [1]}]`, ":1: the weight is a list",
		`[["a", "b", 1, 2]]`, ":1: an edge needs",
		strings.Repeat("[", 300), ":1: values are nested",
	)
}

func TestTablesOfPandasArePartitions(t *testing.T) {
	for _, content := range []string{
		`{"name":"x","index":["c","a","b"],"data":[1,0,0]}`,
		`{"columns":["x","community"],"index":["c","a","b"],"data":[[1.5,1],[1.5,0],[null,0]]}`,
		`{"columns":["node","community"],"index":[0,1,2],"data":[["c",1],["a",0],["b",0]]}`,
		`{"x":{"c":1,"a":2,"b":3},"community":{"c":1,"a":0,"b":0}}`,
		`{"leiden":{"c":1,"a":0,"b":0}}`,
		`{"node":{"0":"c","1":"a","2":"b"},"membership":{"0":1,"1":0,"2":0}}`,
		`{"node":["c","a","b"],"cluster":[1,0,0]}`,
		`{"c":{"community":1,"name":"C"},"a":{"community":0,"name":"A"},"b":{"community":0,"name":"B"}}`,
		`{"0":{"node":"c","community":1},"1":{"node":"a","community":0},"2":{"node":"b","community":0}}`,
		`[{"node":"c","community":1},{"node":"a","community":0},{"node":"b","community":0}]`,
		`{"schema":{"fields":[]},"data":[{"index":"c","community":1},{"index":"a","community":0},{"index":"b","community":0}]}`,
		`{"group":["a","b"],"other":["c"]}`, `{"communities":[["a","b"],["c"]]}`,
	} {
		p, err := pathOfThree().ReadPartition(strings.NewReader(content), "p", PartitionOptions{})
		if err != nil || !slices.Equal(p.Canonical(), graph.Partition{0, 0, 1}) {
			t.Errorf("%s: got %v, %v", content, p, err)
		}
	}
}
