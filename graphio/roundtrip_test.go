package graphio

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/internal/testkit"
)

var trickyNames = []string{
	"007", "7", "0", "1", "=1+1", "'=1+1", "@x", "-3", "+a", "a b", " a", "a\tb", "a\nb", "a\r\nb", `a"b`, `"`, `a\`, "a,b", "a;b", "#a", "%a", "*a",
	"Zoë", "名", "😀", "&amp;", "<b>", "source", "target", "vertex", "community", "{a}", "[1]", "graph", "NaN", "]]>",
}

// awkwardCase has awkward names, or numbers in a random order.
func awkwardCase(t *testing.T, seed uint64) (*Input, graph.Partition) {
	c, random := testkit.NewCase(t, seed, 9), rand.New(rand.NewPCG(seed, 3))
	var edges []graph.Edge
	network.EachEdge(c.Graph, func(u, v int, w float64) { edges = append(edges, graph.Edge{U: int32(u), V: int32(v), Weight: w}) })
	var names []string
	for v, i := range random.Perm(len(trickyNames))[:c.Vertices()] {
		if names = append(names, trickyNames[i]); seed%4 == 0 {
			names[v] = strconv.Itoa((v + 1) % c.Vertices())
		}
	}
	return &Input{Graph: testkit.Must(graph.NewNamed(names, edges))}, c.RandomPartition(3)
}

func TestGraphsReadBackUnchanged(t *testing.T) {
	for seed := range uint64(400) {
		input, p := awkwardCase(t, seed)
		for _, ending := range []string{".tsv", ".csv", ".json", ".graphml", ".gexf", ".gml", ".net", ".mtx", ".graph"} {
			var file, labels bytes.Buffer
			if err := input.WriteGraph(&file, FormatOf(ending)); err != nil && ending == ".graph" {
				continue
			}
			content := file.String()
			back, err := ReadGraph(&file, ending, Options{})
			if err != nil {
				t.Fatalf("seed %d: %v in\n%s", seed, err, content)
			}
			if ending != ".mtx" && ending != ".graph" {
				if describe(back.Graph) != describe(input.Graph) {
					t.Fatalf("seed %d: %s gives %s from\n%s", seed, ending, describe(back.Graph), content)
				}
				continue
			}
			testkit.Must(0, input.WritePartition(&labels, Clu, p))
			same := testkit.Must(back.ReadPartition(&labels, "p", PartitionOptions{}))
			if math.Abs(testkit.Must(back.Graph.Modularity(same, 1))-testkit.Must(input.Graph.Modularity(p, 1))) > 1e-12 {
				t.Fatalf("seed %d: %s changed modularity", seed, ending)
			}
		}
	}
}

func TestPartitionsReadBackFromEveryFormat(t *testing.T) {
	for seed := range uint64(400) {
		input, p := awkwardCase(t, seed)
		for format := range partitionWriters {
			var file bytes.Buffer
			testkit.Must(0, input.WritePartition(&file, format, p))
			content := file.String()
			if back, err := input.ReadPartition(&file, "p", PartitionOptions{}); err != nil || !slices.Equal(back.Canonical(), p.Canonical()) {
				t.Fatalf("seed %d: %s gives %v, %v from\n%s", seed, format, back, err, content)
			}
		}
	}
}
