package graphio

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/testkit"
)

const (
	named    = "a~b:2 b~c:1 c~c:3 d"
	numbered = "1~2:2 2~3:1 3~3:3 4"
)

// samples have one graph in every format. They also seed the fuzzers.
var samples = map[Format]readCase{
	EdgeList: {content: "from,to,weight\na,b,2\nb,c,1\nc,c,3\nd,d,0\n", want: named},
	Matrix:   {content: ",a,b,c,d\na,0,2,0,0\nb,2,0,1,0\nc,0,1,3,0\nd,0,0,0,0\n", want: named},
	METIS:    {content: "% c\n4 3 1\n2 2\n1 2 3 1\n2 1 3 3\n\n", want: numbered},
	Pajek:    {content: "% c\n*Vertices 4\n1 \"a\" 0.1 0.2\n2 b\n3 c\n4 d\n*Arcs\n1 2 2 c Blue\n3 3 3\n*Edgeslist\n2 3\n", want: named},
	GML: {content: `Creator "x"
graph [ node [ id 1 label "a" graphics [ w 9 ] ] node [ id 2 label "&#98;" ] # comment
edge [ source 1 target 2 value 2 ] edge [ source 2 target 3 ] edge [ source 3 target 3 value 3.0 ]
node [ id 3 label "c" ] node [ id 4 label "d" ] ]`, want: named},
	GraphML: {content: `<?xml version="1.0"?><!-- c -->
<graphml><key id="k" for="edge" attr.name="Weight"><default>2</default></key><key id="n" for="node" attr.name="name"/>
<graph edgedefault="directed"><node id="0"><data key="n">a</data><graph><node id="1"><data key="n">b</data></node></graph></node>
<node id="2"><data key="n">c</data></node><node id="3"><data key="n">d</data></node><edge source="0" target="1"/>
<edge source="1" target="2"><data key="k"> 1 </data></edge><edge source="2" target="2"><data key="k">3</data></edge></graph></graphml>`, want: named},
	GEXF: {content: `<gexf><graph><nodes><node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/><node id="3" label="d"/></nodes>
<edges><edge source="0" target="1" weight="2"/><edge source="1" target="2"/><edge source="2" target="2" weight="3"/></edges></graph></gexf>`, want: named},
	MatrixMarket: {content: "%%MatrixMarket matrix coordinate real general\n4 4 5\n1 2 2\n2 1 2\n2 3 1\n3 2 1\n3 3 3\n", want: numbered},
	DIMACS:       {content: "c a graph\np edge 4 3\ne 1 2 2\ne 2 3 1\ne 3 3 3\n", want: numbered},
	DOT:          {content: "// c\ngraph G {\n d; edge [weight=2]\n \"a\" -- b:port\n { edge [weight=1]; b -- {c} }\n c -- c [weight=\"3\"]\n}", want: named},
	JSON: {content: `{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}],
"links": [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2}, {"source": 2, "target": 2, "value": 3}]}`, want: named},
}

func TestEveryFormatIsKnownByItsContent(t *testing.T) {
	wide := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	for format, c := range samples {
		for _, content := range []string{
			c.content, "\ufeff" + c.content, strings.ReplaceAll(c.content, "\n", "\r\n"), strings.ReplaceAll(c.content, "\n", "\r"),
			testkit.Must(wide.String(c.content)),
		} {
			input, err := ReadGraph(strings.NewReader(content), "file", Options{})
			if err != nil || input.Format != format || describe(input.Graph) != c.want {
				t.Errorf("%s: %q gives %+v, %v", format, content, input, err)
			}
		}
	}
}

func TestAFileThatIsCutShortIsAnError(t *testing.T) {
	for format, c := range samples {
		if format == EdgeList || format == Pajek {
			continue
		}
		// The last line of the METIS file is an isolated vertex's.
		for end := 1; end < len(strings.TrimSpace(c.content))-2; end++ {
			if input, err := ReadGraph(strings.NewReader(c.content[:end]), "file", Options{Format: format}); err == nil && input.Graph.Edges() > 0 {
				t.Errorf("%s: %q was read", format, c.content[:end])
			}
		}
	}
}

func TestVariantsOfTheFormats(t *testing.T) {
	checkReads(t,
		readCase{content: "0 1 0 0\n1 0 1 0\n0 0 0 1\n0 0 0 0\n", want: "0~1:1 1~2:1 2~3:1", notice: "direction"},
		readCase{content: "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 2\n\"c\" 0 2 0\n", want: "a~b:1 b~c:2"},
		readCase{content: "Ties\n;a;b;c\nc;;0,5\na;;1\nb;1;;0,5\n", want: "a~b:1 b~c:0.5"},
		readCase{content: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", want: "a~b:1 b~c:1"},
		readCase{content: ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", want: "0~1:1 1~2:1"},
		readCase{content: "0 1 2\n1 2 3\n2 3 4\n", want: "0~1:2 1~2:3 2~3:4"},
		readCase{content: "3 4\n1 2\n2 3\n1 3\n1 1\n", want: "1~1:1 1~2:1 1~3:1 2~3:1", notice: "is no edge"},
		readCase{content: "*vertices 3 1\n*matrix\n2 0\n", want: "1~2:2 3"},
		readCase{content: "*Vertices 2\n1 x\n2 x\n*Edges\n1 2\n*Network second\n*Vertices 9\n", want: "1~2:1", notice: "repeated"},
		readCase{content: "%%MatrixMarket matrix array real symmetric\n2 2\n0\n4\n1\n", want: "1~2:4 2~2:1"},
		readCase{content: `[["a", "b", {"weight": 2}], ["b", "c", 3]]`, want: "a~b:2 b~c:3"},
		readCase{content: `{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}`, want: "a~b:1"},
		readCase{content: `{"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "edges": [{"source": 0, "target": 2, "cost": 5}]}`, want: "0~2:1 1", notice: `"cost" was not used`},
		readCase{content: "digraph { a -> b [cost=5] }", want: "a~b:5", options: Options{Weight: "cost"}},
		readCase{content: "<?xml version='1.0' encoding='ISO-8859-5'?><graphml><graph><node id='\xb6'/></graph></graphml>", want: "Ж"},
	)
}

func TestFaultsNameTheirLines(t *testing.T) {
	checkRejects(t, "g", Options{},
		"*Vertices 2000000000\n", ":1: 2000000000 vertices are declared",
		"*Vertices\n*Edges\n1 2000000000\n", ":3: 2000000000 vertices are declared",
		"p edge 2000000000 0\n", ":1: 2000000000 vertices are declared",
		"%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 0\n", ":2: 2000000000 vertices are declared",
		"%%MatrixMarket matrix coordinate pattern symmetric\n2 3 0\n", ":2: a symmetric matrix is square",
		"*Vertices 2\n*Edges\n1 3\n", ":3: expected a vertex from 1 to 2",
		"*Vertices 2\n*Matrix\n0 1\n", ":2: 4 entries are declared",
		"0 1 1\n1 0 1\n1 1 0\n", ":1: this can be read as a matrix or",
		"3 3\n2 3\n1 3\n1 2\n", ":1: this can be read as METIS or",
		",x,y,z,w\nx,0,1,0,0\nb,1,0,0,1\n", ":1: the rows of this matrix",
		"graph [ node [ id 1 ]\nnode [ id 1 ] ]", ":2: two nodes have the id",
		"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", ":2: this edge has the end \"2\"",
		"graph [ "+strings.Repeat("a [ ", 300), ":1: values are nested",
		"<gexf>"+strings.Repeat("<a>", 300), ":1: values are nested",
		"<graphml><graph>\n<hyperedge/></graph></graphml>", ":2: modularity is not defined",
		"graph {\na -- b [weight=-1]\n}", ":2: the weight \"-1\" is negative",
		"graph {\na -- b\n-- }", ":3: this is not valid DOT",
		"PK\x03\x04", ": this zip file",
	)
	checkRejects(t, "g.graph", Options{}, "3 1\n2\n3\n\n", ":2: vertex 1 lists 2", "2000000000 0\n", ":1: 2000000000 vertices")
}

func workbook(t testing.TB, rows ...[]any) string {
	book := excelize.NewFile()
	testkit.Must(0, book.SetCellValue("Sheet1", "A1", "notes"))
	testkit.Must(book.NewSheet("Edges"))
	for i, row := range rows {
		testkit.Must(0, book.SetSheetRow("Edges", "B"+strconv.Itoa(i+2), &row))
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestWorkbooks(t *testing.T) {
	content := workbook(t, []any{"Source", "Target", "Weight"}, []any{"007", 7, 0.125}, nil, []any{"=a", 7, 1e-7})
	checkReads(t, readCase{content: content, want: "007~7:0.125 7~=a:1e-07", notice: `only "Edges" was read`})
	checkRejects(t, "g", Options{}, content[:len(content)-30], ": this zip file")

	// A sound archive can hold a sheet that is cut short.
	var damaged bytes.Buffer
	archive := zip.NewWriter(&damaged)
	for _, part := range testkit.Must(zip.NewReader(strings.NewReader(content), int64(len(content)))).File {
		kept, _, _ := bytes.Cut(testkit.Must(io.ReadAll(testkit.Must(part.Open()))), []byte(`<row r="5"`))
		testkit.Must(testkit.Must(archive.Create(part.Name)).Write(kept))
	}
	testkit.Must(0, archive.Close())
	checkRejects(t, "g", Options{}, damaged.String(), ": this zip file")
}

func TestFilesOfOtherTools(t *testing.T) {
	const folder = "../../shared/formats"
	index, err := os.ReadFile(filepath.Join(folder, "INDEX.tsv"))
	if err != nil {
		t.Skip("the files of other tools are not in ../shared")
	}
	reader := csv.NewReader(strings.NewReader(string(index)))
	reader.Comma, reader.LazyQuotes = '\t', true
	open := func(name string) (*strings.Reader, string) {
		return strings.NewReader(string(testkit.Must(os.ReadFile(filepath.Join(folder, name))))), name
	}
	for _, row := range testkit.Must(reader.ReadAll())[1:] {
		file, name := open(strings.Replace(row[0], "-members.clu", ".net", 1))
		input, err := ReadGraph(file, name, Options{})
		if err != nil || strings.Contains(row[5], "NEGATIVE") {
			if err == nil || !strings.Contains(row[5], "NEGATIVE") || !strings.Contains(err.Error(), "negative") {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		g, between := input.Graph, input.Graph.TotalWeight()
		for v := range g.Vertices() {
			between -= g.Loop(v)
		}
		if name != row[0] {
			file, name = open(row[0])
			if p, err := input.ReadPartition(file, name, PartitionOptions{}); err != nil || p.Count() != 2 {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		for i, got := range []float64{float64(g.Vertices()), float64(g.Edges()), float64(g.Loops()), between} {
			if want, given := text.ParseNumber(row[1+i]); given && math.Abs(got-want) > 1e-6 {
				t.Errorf("%s: figure %d is %v, not %v", name, i+1, got, want)
			}
		}
	}
}

func TestAMissingEntryIsNoEdgeInAnyMatrix(t *testing.T) {
	for name, content := range map[string]string{
		"g.csv": ",a,b,c\na,0,NaN,1\nb,0,0,0\nc,1,0,0\n",
		"g.dl":  "dl n=3\ndata:\n0 1e38 1\n0 0 0\n1 0 0\n",
		"g.mtx": "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 nan\n1 3 1\n3 1 1\n",
		"g.net": "*Vertices 3\n*Matrix\n0 NaN 1\n0 0 0\n1 0 0\n",
	} {
		input, err := ReadGraph(strings.NewReader(content), name, Options{})
		if err != nil || input.Graph.Edges() != 1 ||
			!slices.Contains(input.Notices, "1 entry is missing, and gave no edge") {
			t.Errorf("%s gives %+v, %v", name, input, err)
		}
	}
}
