package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/internal/testkit"
)

// describeArcs is describe with direction, from the first side, and with signs.
func describeArcs(g *graph.Graph) string {
	var items []string
	network.EachEdge(g, func(u, v int, weight float64) {
		from, to := g.Name(u), g.Name(v)
		if kind := g.Kind(); !kind.Directed && kind.Sides == nil {
			from, to = min(from, to), max(from, to)
		}
		items = append(items, fmt.Sprintf("%s>%s:%g", from, to, weight))
	})
	slices.Sort(items)
	return strings.Join(items, " ")
}

func TestDirectionSidesAndSignsAreKeptOnRequest(t *testing.T) {
	directed, bipartite, signed := Options{Directed: true}, Options{Bipartite: true}, Options{Negative: KeepNegative}
	for _, c := range []readCase{
		{content: "a b/b a/a b/c c", want: "a>b:1 b>a:1 c>c:1", notice: "1 repeated pair", options: directed},
		{content: "a b 2/b a 2/a b 3", want: "a>b:5 b>a:2", options: directed},
		{content: "# Undirected graph/a b", want: "a>b:1 b>a:1", notice: "an arc both ways", options: directed},
		{content: "source,target,type/a,b,Directed/b,c,Undirected", want: "a>b:1 b>c:1 c>b:1", options: directed},
		{content: "*Vertices 3/*Arcs/1 2/*Edges/2 3/3 3", want: "1>2:1 2>3:1 3>2:1 3>3:2", options: directed},
		{content: ",a,b/a,1,2/b,2,0", want: "a>a:1 a>b:2 b>a:2", options: directed},
		{content: `{"links": [{"source": "b", "target": "a"}]}`, want: "b>a:1", options: directed},
		{content: "# Directed graph/a b", want: "a>b:1", notice: "Options.Directed keeps it"},

		{content: "1 7/2 7/2 8", want: "1>7:1 2>7:1 2>8:1", options: bipartite},
		{content: "1 1/1 2/2 1", want: "left:1>right:1:1 left:1>right:2:1 left:2>right:1:1", options: bipartite},
		{content: "ann x/x bob/bob y", want: "ann>x:1 bob>x:1 bob>y:1", notice: "found from the edges", options: bipartite},
		{content: "graph { a [bipartite=1]; x [bipartite=0]; a -- x }", want: "x>a:1", notice: "attribute", options: bipartite},
		{content: ",x,y/a,1,0/b,1,1", want: "a>x:1 b>x:1 b>y:1", options: bipartite},
		{content: "%%MatrixMarket matrix coordinate pattern general/2 2 2/1 1/2 1", want: "row:1>column:1:1 row:2>column:1:1", options: bipartite},
		{content: "0 0 1 1/0 0 0 1/1 0 0 0/1 1 0 0", want: "0>2:1 0>3:1 1>3:1", options: bipartite},
		{content: "% bip unweighted/1 1", want: "left:1>right:1:1", notice: "Options.Bipartite"},

		{content: "a b -2/b c 3/a b 2/c d -1", want: "b>c:3 c>d:-1", options: signed},
		{content: "a b -2/b a -2/b c 1/c b 1", want: "a>b:-2 b>c:1", options: signed},
		{content: "a b -2/b a 2", want: "a>b:-2 b>a:2", options: Options{Directed: true, Negative: KeepNegative}},
		{content: "a b -2/b c 3", want: "a>b:-1 b>c:1", options: Options{Negative: KeepNegative, Unweighted: true}},
		{content: "a b -2/b c 3", want: "b>c:3", notice: "1 negative edge left out", options: Options{Negative: DropNegative}},
		{content: "1 -0.5 0.2 0/-0.5 1 0 0.1/0.2 0 1 0/0 0.1 0 1", want: "0>0:1 0>1:-0.5 0>2:0.2 1>1:1 1>3:0.1 2>2:1 3>3:1", options: signed},
	} {
		input, err := ReadGraph(strings.NewReader(rows(c.content)), "g.txt", c.options)
		if err != nil {
			t.Errorf("%s: %v", c.content, err)
		} else if got := describeArcs(input.Graph); got != c.want || !strings.Contains(strings.Join(input.Notices, "\n"), c.notice) {
			t.Errorf("%s: got %s with %q", c.content, got, input.Notices)
		}
	}
	checkRejects(t, "g.txt", bipartite,
		rows("a b/b c/c a"), `:2: the graph is not bipartite: the edge between "b" and "c"`,
		rows("*Vertices 3 2/*Edges/1 3/1 2"), `:4: the graph is not bipartite`,
		rows("graph { a [bipartite=1]; b [bipartite=1]; x [bipartite=0];/a -- b }"), `:2: the graph is not bipartite`,
	)
	checkRejects(t, "g.txt", Options{}, rows("a b -1"), `:1: the weight "-1" is negative; Options.Negative`)
}

func TestEveryKindReadsBackWithItsValue(t *testing.T) {
	for _, variant := range testkit.Variants()[:6] {
		options := Options{Directed: variant.Directed, Bipartite: variant.Bipartite}
		if variant.Signed {
			options.Negative = KeepNegative
		}
		for seed := range uint64(40) {
			c := variant.NewCase(t, seed, 9)
			p, input := c.RandomPartition(3), &Input{Graph: c.Graph}
			// Each format is written from the one before, so that listed edges take part.
			for _, format := range []Format{GraphML, GEXF, GML, JSON, CSV, TSV, GEXF} {
				var file bytes.Buffer
				testkit.Must(0, input.WriteGraph(&file, format))
				content := file.String()
				back, err := ReadGraph(&file, "g."+string(format), options)
				if err != nil || back.Graph.Vertices() != len(p) {
					t.Fatalf("%v, seed %d: %v in\n%s", variant, seed, err, content)
				}
				same := make(graph.Partition, len(p))
				for v := range same {
					same[v] = p[testkit.Must(strconv.Atoi(back.Graph.Name(v)))]
				}
				if got := testkit.Must(testkit.Must(variant.Objective.On(back.Graph, c.Gamma)).Value(same)); math.Abs(got-c.Q(p)) > 1e-12 {
					t.Fatalf("%v, seed %d: %v, not %v, from\n%s", variant, seed, got, c.Q(p), content)
				}
				input = back
			}
		}
	}
}

// FuzzOptions wants an error with a file's name, or a graph that every writer takes or refuses.
func FuzzOptions(f *testing.F) {
	for _, c := range samples {
		f.Add(c.content, uint8(len(c.content)))
	}
	f.Add("t,u,v,w\n1,1,1,-2\n2,1,2,3\n", uint8(5))
	f.Fuzz(func(t *testing.T, content string, bits uint8) {
		options := Options{
			Directed: bits%3 == 1, Bipartite: bits%3 == 2, Negative: []Negative{"", KeepNegative, DropNegative}[bits/3%3],
			Header: []string{"", "yes", "no"}[bits/9%3], Skip: int(bits / 27 % 2), Unweighted: bits/54%2 == 1,
			Duplicates: []Duplicates{"", MaxDuplicates, RejectDuplicates}[bits/108],
		}
		input, err := ReadGraph(strings.NewReader(content), "g", options)
		if _, located := errors.AsType[*Error](err); err != nil && !located {
			t.Fatal(err)
		}
		if err != nil || input.Graph.Vertices() > 1000 {
			return
		}
		if kind := input.Graph.Kind(); kind.Directed != options.Directed || (kind.Sides != nil) != options.Bipartite {
			t.Fatalf("got %+v", kind)
		}
		for format := range graphWriters {
			_ = input.WriteGraph(io.Discard, format)
		}
	})
}
