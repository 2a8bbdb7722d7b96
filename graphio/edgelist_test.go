package graphio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/internal/testkit"
)

// describe lists the edges in a form that does not depend on any order.
func describe(g *graph.Graph) string {
	var items []string
	for v := range g.Vertices() {
		if g.Degree(v) == 0 {
			items = append(items, g.Name(v))
		}
		network.EachEdgeOf(g, v, func(u, v int, weight float64) {
			items = append(items, fmt.Sprintf("%s~%s:%g", min(g.Name(u), g.Name(v)), max(g.Name(u), g.Name(v)), weight))
		})
	}
	slices.Sort(items)
	return strings.Join(items, " ")
}

type readCase struct {
	content, want string
	// notice is a part of one that must be given.
	notice  string
	options Options
}

func checkReads(t *testing.T, cases ...readCase) {
	t.Helper()
	for _, c := range cases {
		input, err := ReadGraph(strings.NewReader(c.content), "g", c.options)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if got := describe(input.Graph); got != c.want || !strings.Contains(strings.Join(input.Notices, "\n"), c.notice) {
			t.Errorf("%q: got %s with notices %q, want %s and %q", c.content, got, input.Notices, c.want, c.notice)
		}
	}
}

// checkRejects takes contents, each followed by the start of its error after the name.
func checkRejects(t *testing.T, name string, options Options, pairs ...string) {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		_, err := ReadGraph(strings.NewReader(pair[0]), name, options)
		if _, located := errors.AsType[*Error](err); !located || !strings.HasPrefix(err.Error(), name+pair[1]) {
			t.Errorf("%q: got %v, want %s", pair[0], err, pair[1])
		}
	}
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	testkit.Must(w.Write([]byte(content)))
	testkit.Must(0, w.Close())
	return packed.String()
}

func TestSpellingsOfOneEdgeList(t *testing.T) {
	const plain = "a b 1.5\nb é 2\n"
	for _, content := range []string{
		plain, "\ufeff" + plain, gzipped(plain), "a b 1.5\nb \xe9 2",
		testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)),
		testkit.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(plain)),
		"a\tb\t1.5\r\nb\té\t2\r\n", "a,b,1.5\rb,é,2\r", "a;b;1,5;;\n;;\nb;é;2;;\n", "a b 1,5\nb é 2\n",
		"# c\n\n  a   b\t1.5 # why\n% d\nb é 2\n", `"a", "b", "1,5"` + "\n" + `"b", "é", "2"`,
		"My network\n\nSOURCE,Target,Type,Weight\na,b,x,1.5\nb,é,y,2\n", "sep=;\nweight;to;from\n1,5;b;a\n2;é;b\n",
		"x y strength\n" + plain, ",from,to,weight\n0,a,b,1.5\n1,b,é,2\n",
		"\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 1.5\n\"2\" \"b\" \"é\" 2\n",
		"a b {'color': 'red', 'weight': 1.5}\nb é {'weight': 2, 'color': 'blue'}\n",
		"% sym posweighted\na b 1.5 1700000000\nb é 2 1700000001\n",
	} {
		checkReads(t, readCase{content: content, want: "a~b:1.5 b~é:2"})
	}
}

func TestEdgeListConventions(t *testing.T) {
	checkReads(t,
		readCase{content: "007 7\n7 7\n", want: "007~7:1 7~7:1"},
		readCase{content: "Jean Valjean\tSmith, J\nSmith, J\tx\n", want: "Jean Valjean~Smith, J:1 Smith, J~x:1"},
		readCase{content: "1 2\t5\n2 3\t6\n", want: "1~2:5 2~3:6"},
		readCase{content: "#go #rust\n#rust #c\n", want: "#c~#rust:1 #go~#rust:1"},
		readCase{content: "a b\n#go b\n", want: "a~b:1", notice: "line 2 was skipped as a comment"},
		readCase{content: "node1,node2\na,b\n", want: "a~b:1", notice: "header"},
		readCase{content: "n1 n2\nn3 n4\n", want: "n1~n2:1 n3~n4:1"},
		readCase{content: "a b\nb a\na b\n", want: "a~b:1", notice: "2 repeated pairs"},
		readCase{content: "a b 2\nb a 3\n", want: "a~b:5", notice: "added"},
		readCase{content: "a b 2\nb a 2\nb c 1\n", want: "a~b:4 b~c:1", notice: "added"},
		readCase{content: "a b 2\nb a 2\na a 1\n", want: "a~a:1 a~b:2", notice: "both directions"},
		readCase{content: "a b 2\nb a 2\n", want: "a~b:4", options: Options{Duplicates: SumDuplicates}},
		readCase{content: "a b 2\nb a 3\n", want: "a~b:3", options: Options{Duplicates: MaxDuplicates}},
		readCase{content: "a b 2\nb a -3 x\n", want: "a~b:1", options: Options{Unweighted: true}},
		readCase{content: "a b 0\nb c 2\n", want: "a b~c:2", notice: "weight 0"},
		readCase{content: "a b\nb c 2\n", want: "a~b:1 b~c:2", notice: "no weight"},
		readCase{content: "# Directed graph\na b\n", want: "a~b:1", notice: "direction"},
		readCase{content: "from,to,year\na,b,1999\n", want: "a~b:1", notice: `"year" was not used`},
		readCase{content: "k,p,q,r\nx,a,b,3\n", want: "a~b:3", options: Options{Source: "p", Target: "3", Weight: "R"}},
		readCase{content: "# no edges\n", want: "", notice: "no edges"},
	)
}

func TestBadEdgeListsNameTheLine(t *testing.T) {
	checkRejects(t, "g.txt", Options{},
		"a b\nc\nd e\n", ":2: an edge needs two vertices",
		"a b 1\n\nb c -2\n", `:3: the weight "-2" is negative`,
		"a b -1\nc d 2\n", `:1: the weight "-1" is negative`,
		"a b 1\r\nb c NaN\r\n", `:2: the weight "NaN" is not a finite`,
		"a b 1e999\n", `:1: the weight "1e999" is not a finite`,
		"a b heavy\nb c 1\n", `:1: the weight "heavy" is not a number`,
		"a,b,1\nTotal,,1\n", ":2: an edge needs two vertices",
		"Target,Weight\na,1\n", ":1: the header",
		"a b\nb c 1 2\n", ":2: this line has 4 fields",
		"a,b\n\"b,c\nc,d\n", ":2: a quotation mark",
		"a b\nb \x00\n", ":2: this is not text",
		"é b\n\xe9 c\n", ":2: the file is UTF-8",
		"a b 1,234\nb c 2\n", ":1: the comma",
		"a b 1700000000\nb c 1700000009\n", ":1: column 3 looks like times",
		"a b 1e308\nb c 1e308\n", ": the weights add up",
		gzipped("a b\nb c\n")[:20], ": the file cannot be unpacked",
	)
	checkRejects(t, "g.txt", Options{Duplicates: RejectDuplicates}, "a b\nb c\nb a\n", `:3: the pair "b" and "a" is listed again; it was first on line 1`)
}

func FuzzReadGraph(f *testing.F) {
	for _, seed := range []string{"a b 1.5\n", "t\nfrom;to;w\n\"a\";b;1,5\n", "#a #b\n1 2 {'weight': 1}", "\xff\xfea\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		input, err := ReadGraph(strings.NewReader(content), "g", Options{})
		if _, located := errors.AsType[*Error](err); !located && input == nil {
			t.Errorf("an error without a file: %v", err)
		}
	})
}
