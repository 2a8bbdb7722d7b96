package graphio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// rows writes a table with a slash for each line break.
func rows(s string) string { return strings.ReplaceAll(s, "/", "\n") + "\n" }

const paw = "a~b:1 a~c:1 b~c:1 c~d:1"

func TestHeadingsAndValuesGiveTheRoles(t *testing.T) {
	for _, content := range []string{
		"0,1/a,b/a,c/b,c/c,d", ",0,1/0,a,b/1,a,c/2,b,c/3,c,d", "V1 V2/a b/a c/b c/c d", `"V1" "V2"/"1" "a" "b"/"4" "a" "c"/"5" "b" "c"/"9" "c" "d"`,
		"Unnamed: 0,person,friend/0,a,b/1,a,c/2,b,c/3,c,d", "edge,who,whom/e1,a,b/e2,a,c/e3,b,c/e4,c,d",
		"start,end,p,q/10,20,a,b/10,30,a,c/20,25,b,c/30,60,c,d",
		"from,to,who,whom/2020-01-01,2020-02-01,a,b/2020-01-01,2020-03-01,a,c/2020-02-01,2020-03-01,b,c/2020-04-01,2020-05-01,c,d",
		"age1,age2,name1,name2/30,30,a,b/30,41,a,c/30,41,b,c/41,30,c,d", "who,whom,class_a,class_b/a,b,x,x/a,c,x,y/b,c,x,y/c,d,y,y",
		"ip_src,port_src,ip_dst,port_dst/a,80,b,80/a,80,c,22/b,22,c,80/c,80,d,80",
		"2020-01-01 a b/2020-01-02 a c/2020-01-02 b c/2020-01-05 c d", "a b knows/a c knows/b c likes/c d knows",
		"Ties of 2020//Collected in May//source,target/a,b/a,c/b,c/c,d", "Ties,,/a,b,/a,c,/b,c,/c,d,", "person,friend/a,b/a,c/person,friend/b,c/c,d",
		"Group,,Measures/source,target,note/a,b,x/a,c,x/b,c,y/c,d,z", "%node_a;node_b;note/a;b;x/a;c;x/b;c;y/c;d;z",
		"pupil,pick1,pick2,pick3/a,b,c,NA/b,c,NA,NA/c,a,b,d/d,c,NA,NA",
		"from, to, p, q/a, b, , x/a, c, x, x/b, c, x, /c, d, x, x",
		"from, to, p, q/a, b, x, x/a, c, , /b, c, x, /c, d, , ",
		"a b c/b c/c d/d", "a: b c/b: c/c: d", "a: b, c/b: a, c/c: a, b, d/d: c", "node\tneighbours/a\tb,c/b\ta,c/c\ta,b,d/d\tc",
	} {
		checkReads(t, readCase{content: rows(content), want: paw})
	}
	checkReads(t,
		readCase{
			content: rows("120 11 12 a a/140 11 13 a b/160 12 13 a b/180 13 14 b b/200 14 15 b a/220 15 16 a b/240 16 12 b a"),
			want:    "11~12:1 11~13:1 12~13:1 12~16:1 13~14:1 14~15:1 15~16:1",
		},
		readCase{content: rows("x y/a b"), want: "a~b:1", options: Options{Header: "yes"}},
		readCase{content: rows("from to/a b"), want: "a~b:1 from~to:1", options: Options{Header: "no"}},
		readCase{content: rows(`an "odd title/1 2/a b`), want: "a~b:1", options: Options{Skip: 2}},
		readCase{content: rows("start end/start a/a end"), want: "a~end:1 a~start:1 end~start:1"},
		readCase{content: rows("source,target/source,target/source,a"), want: "a~source:1 source~target:1"},
		readCase{content: rows("# id1 id2 score/1 2 5/2 3 4"), want: "1~2:5 2~3:4"},
		readCase{content: rows("a b 1/b c 2/c d 3/d a 4"), want: "a~b:1 a~d:4 b~c:2 c~d:3", notice: "never falls"},
		readCase{content: rows("0 1 2/0 2 3/0 3 1/0 4 2/0 5 3/0 6 1"), want: "0~1:2 0~2:3 0~3:1 0~4:2 0~5:3 0~6:1"},
		readCase{content: rows("0 1 2/1 2 3/2 3 1/3 4 2/4 5 3/5 6 1/6 0 2"), want: "0~1:2 0~6:2 1~2:3 2~3:1 3~4:2 4~5:3 5~6:1"},
		readCase{content: rows("user,item,rating/1,1,5/1,2,3/2,1,4/3,2,4"), want: "1~1:1 1~2:1 2~3:1", notice: "two kinds of thing"},
		readCase{content: rows("kind,node1,node2/p,1,7/q,1,8/p,2,8/q,3,9"), want: "1~7:1 1~8:1 2~8:1 3~9:1"},
		readCase{
			content: rows("plant,visitor,count,site/a,x,1,p/a,y,2,q/b,y,3,r/b,x,4,p"),
			want:    "a~x:1 a~y:2 b~x:4 b~y:3",
		},
		readCase{
			content: rows("id,pick1,pick2,pick3,pick4/1,2,3,4,5/2,,,,/3,1,,,/4,NA,NA,NA,NA/5,1,2,,/6,5,,,"),
			want:    "1~2:1 1~3:1 1~4:1 1~5:1 2~5:1 5~6:1",
		},
		readCase{content: rows(",,weight,p/a,b,2,7/a,c,3,8/b,d,1,9"), want: "a~b:2 a~c:3 b~d:1"},
		readCase{content: rows("0 1 2 3 4/2 1 3/3 4/4 1"), want: "0~1:1 0~2:1 0~3:1 0~4:1 1~2:1 1~4:1 2~3:1 3~4:1"},
		readCase{
			content: rows("id,boss,pay/12,11,2.5/13,11,3.5/14,11,1.5/15,11,2.5/17,12,4.5"),
			want:    "11~12:1 11~13:1 11~14:1 11~15:1 12~17:1",
		},
		readCase{content: rows("plant,visitor/a,x/a,y/b,y"), want: "a~x:1 a~y:1 b~y:1", notice: "two-mode"},
	)
}

// Each table is followed by a graph that one of the offered readings must give.
func TestDoubtIsARefusalWithTheFlags(t *testing.T) {
	for content, want := range map[string]string{
		"wer wen/ash birch/birch cedar/cedar ash":                                    "ash~birch:1 ash~cedar:1 birch~cedar:1",
		"oak elm/ash birch/birch cedar/cedar ash":                                    "ash~birch:1 ash~cedar:1 birch~cedar:1 elm~oak:1",
		"0,1,2/1,2,5/1,3,2/2,3,6/3,4,1":                                              "1~2:5 1~3:2 2~3:6 3~4:1",
		"a b 1999/b c 2004/a c 2001":                                                 "a~b:1 a~c:1 b~c:1",
		"a b 2 0.5/b c 7 0.25/a c 1 0.75":                                            "a~b:0.5 a~c:0.75 b~c:0.25",
		"tf,target,source/a,x,db/a,y,db/b,y,db/c,z,db":                               "a~x:1 a~y:1 b~y:1 c~z:1",
		"species,site1,site2/ant,3,4/bee,5,6/fly,2,9":                                "ant~site1:3 ant~site2:4 bee~site1:5 bee~site2:6 fly~site1:2 fly~site2:9",
		"name,friend1,friend2/a,b,c/b,a,d/c,d,a/d,b,c":                               "a~b:1 a~c:1 b~d:1 c~d:1",
		"id,first,second,third/1,2,NA,NA/2,3,4,NA/3,1,2,4/4,2,NA,NA":                 "1~2:1 1~3:1 2~3:1 2~4:1 3~4:1",
		"family,species,p,q,r/f,a,0,1,0/f,b,1,0,0/g,c,0,0,1/g,d,1,0,0":               "a~q:1 b~p:1 c~r:1 d~p:1",
		"id,name,V1,V2,V3/1,a,0,1,0/2,b,1,0,1/3,c,0,1,0":                             "a~b:1 b~c:1",
		",ASH,ELM,FIR/ash,0,1,0/elm,0,0,1/fir,0,0,0":                                 "ash~elm:1 elm~fir:1",
		"1 2 4/2 1 3/3 2 4/4 3 1":                                                    "1~2:1 1~4:1 2~3:1 3~4:1",
		"1 0.5 0.25/0.5 1 0/0.25 0 1":                                                "0~0:1 0~1:0.5 0~2:0.25 1~1:1 2~2:1",
		"1 2 5 9/2 3 1 7/3 1 2 6/0 1 4 8":                                            "0~1:4 1~2:5 1~3:2 2~3:1",
		",V1,V2,V3/a,1,1,0/b,0,1,1/c,1,1,1":                                          "V1~a:1 V1~c:1 V2~a:1 V2~b:1 V2~c:1 V3~b:1 V3~c:1",
		"Ann Lee Bob Roy/Bob Roy Cy Poe/Cy Poe Ann Lee/Cy Poe Di Fox/Di Fox Ann Lee": "Ann~Bob:1 Ann~Cy:1 Ann~Di:1 Bob~Cy:1 Cy~Di:1",
	} {
		_, err := ReadGraph(strings.NewReader(rows(content)), "g.txt", Options{})
		if err == nil || !adviceLeadsTo(t, want, rows(content), "", err) {
			t.Errorf("%s: %v", content, err)
		}
	}
}

func TestMatricesOfROrPandas(t *testing.T) {
	const path, twoMode = "a~b:2 b~c:3", "a~x:2 b~x:1 b~y:4 c~y:1"
	checkReads(t,
		readCase{content: rows(",a,b,c/0,0,2,0/1,2,0,3/2,0,3,0"), want: path},
		readCase{content: rows(",0,1,2/a,0,2,0/b,2,0,3/c,0,3,0"), want: path},
		readCase{content: rows("name,a,b,c/a,,2,0/b,2,,3/c,0,3,"), want: path},
		readCase{content: rows("a b c/a NA 2 0/b 2 Inf 3/c 0 3 -"), want: path, notice: "3 entries on the diagonal"},
		readCase{content: rows(",a,b,c/a,0,2,NA/b,2,0,3/c,NaN,3,0"), want: path, notice: "2 entries are missing"},
		readCase{content: rows(",x,y/a,2,-/b,1,4/c,NA,1"), want: twoMode, notice: "2 entries are missing"},
		readCase{content: rows("a,0,2,0/b,2,0,3/c,0,3,0"), want: path},
		readCase{content: rows(`"","A.B","X7"/"A B",0,2/"7",2,0`), want: "7~A B:2"},
		readCase{content: rows(",a,b,c/a,0,0.333333,1e-17/b,0.333334,0,0/c,0,0,0"), want: "a~b:0.3333335 a~c:1e-17", notice: "rounding"},
		readCase{content: rows(",x,y/a,2,0/b,1,4/c,0,1"), want: twoMode, notice: "3 and 2 vertices"},
		readCase{content: rows(",x,y,All/a,2,0,2/b,1,4,5/c,0,1,1/All,3,5,8"), want: twoMode, notice: "totals"},
		readCase{content: rows("who,a,b,c/a,0,2,0/b,2,0,3/c,0,3,0/Sum,2,5,3"), want: path, notice: "totals"},
		readCase{
			content: rows("who,a,b,c,Total/a,0,-2,-1,-3/b,-2,0,1,-1/c,-1,1,0,0"),
			want:    "a b~c:1", notice: "totals", options: Options{Negative: DropNegative},
		},
		readCase{content: rows(",,1,2,3/1,a,0,2,0/2,b,2,0,3/3,c,0,3,0"), want: path, notice: "column 2 names"},
		readCase{content: rows("1 2 3/1 a 0 2 0/2 b 2 0 3/3 c 0 3 0"), want: path},
		readCase{content: rows("name,team,age,a,b,c/b,x,8,2,0,3/a,x,9,0,2,0/c,y,9,0,3,0"), want: path},
		readCase{content: rows(",,x,y/1,a,2,0/2,b,1,4/3,c,0,1"), want: twoMode},
		readCase{content: rows("species;x;y/a;2;/b;1;4/c;;1"), want: twoMode},
		readCase{content: rows(`"x" "y"/"a" 2 0/"b" 1 4/"c" 0 1`), want: twoMode},
		readCase{content: rows("1 0 0 1/0 1 1 0/1 1 0 0"), want: "column:0~row:0:1 column:0~row:2:1 column:1~row:1:1 column:1~row:2:1 column:2~row:1:1 column:3~row:0:1"},
		readCase{content: rows(",a,b/a,1,0/b,1,1"), want: "column:a~row:a:1 column:a~row:b:1 column:b~row:b:1", options: Options{Format: Biadjacency}},
	)
	checkRejects(t, "g.txt", Options{},
		rows("0 1 0 0 1/1 0 1 0 0/0 1 0 1 0"), ":3: the matrix has 5 columns, but ends after 3 rows",
		rows(",a,b,c/a,0,2,#REF!/b,2,0,3/c,0,3,0"), `:2: the entry "#REF!"`,
		rows(",x,y,z/a,1,0,0/b,1,1,0/c,0,yes,1/d,0,1,1"), `:4: the entry "yes"`,
		rows(",x,y,z,note/a,1,0,0,p/b,1,1,0,q/c,0,1,1,p/d,0,1,1,q"), ":1: this looks like a matrix",
		rows("Id,Label/1,a/2,b/3,c/4,d"), ":1: this looks like a table of vertices",
		rows("id,person,friend,weight/,,,kg/0,a,b,2/1,b,c,3"), ":2: an edge needs two vertices",
		rows(",a,b,c"), ":1: the only row may be the header of a matrix",
		rows(",0,1,2"), ":1: the only row may be the header of a matrix",
		rows("a b c"), ":1: the only row may be the header of a matrix",
		rows("who,a,b,c/a,0,2,1"), ":2: the matrix has 3 columns, but ends after 1 rows",
		rows("name,label,size/a,A,1/b,B,2/c,C,2/d,D,1"), ":1: this looks like a table of vertices",
		rows("a,a,2,x/b,b,3,y/c,c,1,x/d,d,5,y"), ":1: this looks like a table of vertices",
		rows("id,p1,p2,p3/1,2/2,1,3/3,1,2,4/4,1/Total,6,5,4"), ":6: this row seems to have totals",
		rows("NA,NA,NA"), ":1: the only row may be the header of a matrix that is cut short, and no column",
		rows("(1, 2)/(2, 3)"), ":1: the rows are in brackets",
	)
}

func TestWeightsWithoutAHeading(t *testing.T) {
	const ring = "a b %v/b c %v/c d %v/d e %v/e f %v/f a %v"
	dropping := Options{Negative: DropNegative}
	checkReads(t,
		readCase{content: rows(fmt.Sprintf(ring, 1, 2, 3, 4, 5, 6)), want: "a~b:1 a~f:6 b~c:2 c~d:3 d~e:4 e~f:5"},
		readCase{
			content: rows(fmt.Sprintf(ring, 30, 45, 80, 95, 400, 7000)),
			want:    "a~b:30 a~f:7000 b~c:45 c~d:80 d~e:95 e~f:400", notice: "never falls",
		},
		readCase{content: rows("from,to,p,r/a,b,0.1,-0.5/b,c,0.2,0.5"), want: "a b~c:0.5", options: dropping},
		readCase{content: rows("from,to,r/a,b,-0.5/b,c,0.5"), want: "a~b:1 b~c:1", notice: `"r" was not used`},
		readCase{content: rows("from,to,w,sign/a,b,2,-1"), want: "a~b:2", options: dropping, notice: "has negative"},
	)
	checkRejects(t, "g", Options{},
		rows(fmt.Sprintf(ring, 0, 1, 2, 3, 4, 5)), ":1: column 3 counts up",
		rows(fmt.Sprintf(ring, 30, 45, 80, 95, 400, "410/a b 500")), ":1: column 3 looks like times",
	)
	checkRejects(t, "g", dropping, rows("from,to,q,r/a,b,-1,-0.5"), ":1: 2 columns have negative values")
}

func TestATableOfAllPairsNeedsItsWeights(t *testing.T) {
	for name, isListed := range map[string]func(u, v int) bool{
		"square":   func(int, int) bool { return true },
		"no loops": func(u, v int) bool { return u != v },
		"triangle": func(u, v int) bool { return u < v },
		"two-mode": func(u, v int) bool { return u < 3 && v >= 3 },
	} {
		for _, ties := range [][]string{{"0", "1"}, {"0.2", "0.7"}, {"FALSE", "TRUE"}} {
			content := "from,to,tie\n"
			for cell := range 8 * 8 {
				if u, v := cell/8, cell%8; isListed(u, v) {
					content += fmt.Sprintf("v%d,v%d,%s\n", u, v, ties[(u+v)%2])
				}
			}
			checkRejects(t, name, Options{}, content, ":1: all pairs are listed")
			if readString(content, Options{Unweighted: true}).Graph.Vertices() != 8 {
				t.Errorf("%s is not read when asked for", name)
			}
		}
	}
}

func TestABlankEndIsMissingWhereTheEndsAreNamed(t *testing.T) {
	const missing = "a missing value for an end"
	checkReads(t,
		readCase{content: rows("from,to/a,b/c,/,d"), want: "a~b:1 c d", notice: "2 rows have " + missing},
		readCase{content: rows("node1;node2;weight/a;b;2/c;;0/;;1"), want: "a~b:2 c", notice: missing},
		readCase{
			content: rows("1,1/1,2/,3/2,"), want: "left:1~right:1:1 left:1~right:2:1 left:2 right:3",
			options: Options{Source: "1", Target: "2", Bipartite: true},
		},
	)
	sides := readString(rows("from,to/a,x/,y"), Options{Bipartite: true}).Sides
	if !slices.Equal(sides, []uint8{1, 2, 2}) {
		t.Errorf("the sides are %v", sides)
	}
	checkRejects(t, "g", Options{},
		rows("from,to/,b/,c"), ":2: an edge needs two vertices, but every row lacks one",
		rows("from,to/a,b/c"), ":3: an edge needs two vertices",
		rows("from,to,weight/a,b,2/Total,,2"), ":3: an edge needs two vertices",
		rows("a,b/,c"), `:2: an edge needs two vertices, but this line has only "", "c"; with Options.Source 1`,
	)
}

func TestSIF(t *testing.T) {
	sif := Options{Format: SIF}
	checkReads(t,
		readCase{content: rows("a pp b c/b pd c/c pp d/e"), want: paw + " e", options: sif},
		readCase{content: rows("a b\tbinds to\tc"), want: "a b~c:1", options: sif},
	)
	checkRejects(t, "g.sif", Options{}, rows("a pp b/b c"), ":2: expected a vertex, a relation")
}

func TestSuspiciousNamesGetANotice(t *testing.T) {
	for content, notice := range map[string]string{
		"1,2/2.0,3":           `"2" and "2.0" differ only in how the number is written`,
		"99999,1e+05/1,2":     "scientific notation",
		"a,NA/b,c":            `"NA" may mean a missing value`,
		"a,b\u200b/b,c":       "invisible characters",
		"a,\u00e9/e\u0301,a":  "how an accent is encoded",
		"Ash,birch/birch,ash": "only in case",
		"12345678901234567,12345678901234568/1,2": "",
	} {
		input := testkit.Must(ReadGraph(strings.NewReader(rows(content)), "g.csv", Options{}))
		if got := strings.Join(input.Notices, "\n"); !strings.Contains(got, notice) || notice == "" && got != "" {
			t.Errorf("%s: %q", content, got)
		}
	}
}

// The first rows of a large sorted table look like a time, a row number and two ends.
func TestLargeTablesAreJudgedAsAWhole(t *testing.T) {
	const n = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	var edges []graph.Edge
	for u := range int32(n - 1) {
		if u < 2000 {
			edges = append(edges, graph.Edge{V: u + 1, Weight: float64(1 + random.IntN(9))})
		}
	}
	for u := int32(1); u < n-100; u++ {
		edges = append(edges, graph.Edge{U: u, V: u + 1 + random.Int32N(n-u-1), Weight: float64(1 + random.IntN(9))})
	}
	want := testkit.Must(graph.New(n, edges))
	for _, line := range []string{
		"%[1]d %[2]d %[3]v", "v%[1]d,v%[2]d,%[3]v", "%[4]d %[1]d %[2]d %[3]v", "%[5]d\t%[1]d\t%[2]d\t%[3]v", "%[5]d,v%[1]d,v%[2]d,%[3]v", "%[1]d %[2]d %[3]v %[5]d",
	} {
		var content strings.Builder
		for i, e := range edges {
			fmt.Fprintf(&content, line+"\n", e.U, e.V, e.Weight, i, 1_500_000_000+7*i)
		}
		input, err := ReadGraph(strings.NewReader(content.String()), "g.txt", Options{})
		if err != nil && strings.HasPrefix(line, "%[4]d") {
			input, err = ReadGraph(strings.NewReader(content.String()), "g.txt", advised(t, err)[0])
		}
		if err != nil || input.Graph.TotalWeight() != want.TotalWeight() || input.Graph.Edges() != want.Edges() {
			t.Errorf("%s: %v", line, err)
		} else if last := input.Graph.Name(int(input.FirstEdges[4].V)); strings.TrimPrefix(last, "v") != strconv.Itoa(5) {
			t.Errorf("%s: the fifth edge ends at %s", line, last)
		}
	}
}

func TestPartitionsOfROrPandas(t *testing.T) {
	for _, c := range [][2]string{
		{"a b/b c", "0,1/a,5/b,5/c,7"}, {"a b/b c", ",0,1/0,a,5/1,b,5/2,c,7"}, {"a b/b c", `"x"/"a" 5/"b" 5/"c" 7`},
		{"a b/b c", ",nCount,seurat_clusters/a,10,5/b,20,5/c,30,7"}, {"a b/b c", ",n,leiden_0.5/a,10,5/b,20,5/c,30,7"},
		{"a b/b c", `"name" "membership"/"1" "a" 5/"2" "b" 5/"3" "c" 7`}, {"a b/b c", "a,5.0/b,5/c,7.0"},
		{"0 1/1 2", ",0/0,5/1,5/2,7"}, {"0 1/1 2", `"","x"/"1",5/"2",5/"3",7`}, {"2 0/0 1", ",node,community/0,2,5/1,0,5/2,1,7"},
	} {
		input := testkit.Must(ReadGraph(strings.NewReader(rows(c[0])), "g", Options{}))
		if p, err := input.ReadPartition(strings.NewReader(rows(c[1])), "p", PartitionOptions{}); err != nil || fmt.Sprint(p.Canonical()) != "[0 0 1]" {
			t.Errorf("%s: %v, %v", c[1], p, err)
		}
	}
	if _, err := pathOfThree().ReadPartition(strings.NewReader(rows(",leiden,louvain/a,1,1/b,1,2/c,2,2")), "p", PartitionOptions{}); err == nil {
		t.Error("one of two clusterings was chosen")
	}
}
