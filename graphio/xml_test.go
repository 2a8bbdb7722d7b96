package graphio

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// gexfWith has the nodes a, b and c.
func gexfWith(graphAttributes, declarations, edges string) string {
	return "<gexf><graph " + graphAttributes + ">" + declarations + `<nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>` + edges + "</edges></graph></gexf>"
}

// changingEdge gives a-b the weights 1, 2 and so on, at these times.
func changingEdge(times ...string) string {
	values := ""
	for i, when := range times {
		values += fmt.Sprintf(`<attvalue for="weight" value="%d" %s/>`, i+1, when)
	}
	return gexfWith(`mode="dynamic"`, `<attributes class="edge" mode="dynamic"><attribute id="weight" title="Poids" type="float"/></attributes>`,
		`<edge source="a" target="b" weight="7"><attvalues>`+values+`</attvalues></edge><edge source="b" target="c" weight="5"/>`)
}

func TestGEXFHasTheLatestWeight(t *testing.T) {
	for _, times := range [][]string{
		{`timestamp="9"`, `timestamp="10"`, `timestamp="-11"`},
		{`timestamp="2020-02-01"`, `timestamp="2020-10-01"`, `timestamp="1999-12-31"`},
		{`timestamp="2020-01-01T12:00:00+02:00"`, `timestamp="2020-01-01T11:00:00.5Z"`, `timestamp="2020-01-01T11:00:00"`},
		{`start="1" end="2"`, `start="3" end="4"`, `end="1"`},
		{`start="1"`, `start="3"`, `start="2"`},
		{`start="5" endopen="6"`, `startopen="1"`, ""},
	} {
		checkReads(t, readCase{content: changingEdge(times...), want: "a~b:2 b~c:5", notice: "latest weight"})
	}
	unclear := changingEdge(`timestamp="May"`, `timestamp="April"`)
	checkRejects(t, "g", Options{}, unclear, `:1: the latest value of "weight" is in doubt`)
	checkReads(t, readCase{content: unclear, want: "a~b:1 b~c:1", options: Options{Unweighted: true}})
}

func TestXMLKeepsTheDirectionOfEachEdge(t *testing.T) {
	const nodes = `<node id="a"/><node id="b"/><node id="c"/>`
	for content, want := range map[string]string{
		gexfWith("", "", `<edge source="b" target="a"/><edge source="c" target="b" type="directed"/>`):                                                                        "b-a c>b",
		gexfWith(`defaultedgetype="directed"`, "", `<edge source="b" target="a" type="mutual"/><edge source="c" target="b"/>`):                                                "b>a a>b c>b",
		gexfWith(`defaultedgetype="mutual"`, "", `<edge source="a" target="a"/><edge source="c" target="b" type="undirected"/>`):                                              "a>a c-b",
		`<graphml><graph edgedefault="directed">` + nodes + `<edge source="b" target="a"/><edge source="c" target="b" directed="0"/></graph></graphml>`:                       "b>a c-b",
		`<graphml><graph>` + nodes + `<node id="d"><graph edgedefault="directed"><edge source="b" target="a"/></graph></node><edge source="c" target="b"/></graph></graphml>`: "b>a c-b",
	} {
		if got := listing(readString(content, Options{})); got != want {
			t.Errorf("%s has %s, not %s", content, got, want)
		}
	}
	checkReads(t, readCase{content: gexfWith("", "", `<edge source="a" target="b" type="mutual" weight="2"/><edge source="b" target="c" type="directed" weight="1"/>`),
		want: "a~b:4 b~c:1", notice: "two arcs"})
}

func readString(content string, options Options) *Input {
	return testkit.Must(ReadGraph(strings.NewReader(content), "g", options))
}

// listing has the edges as the file lists them.
func listing(in *Input) string {
	var edges []string
	for i, e := range in.read.Listed {
		edges = append(edges, in.Graph.Name(int(e.U))+map[bool]string{true: ">", false: "-"}[in.read.IsArc(i)]+in.Graph.Name(int(e.V)))
	}
	return strings.Join(edges, " ")
}

func TestXMLDeclarations(t *testing.T) {
	const graph = `<graph><node id="a"/><node id="b"/><edge source="a" target="b"><data key="k">3</data></edge><edge source="b" target="b"/></graph>`
	const weights = `<key id="k" for="edge" attr.name="weight"><default>2</default></key>`
	checkReads(t,
		readCase{content: "<graphml>" + graph + weights + "</graphml>", want: "a~b:3 b~b:2"},
		readCase{content: "<graphml>" + weights + graph + "<graph><hyperedge/></graph></graphml>", want: "a~b:3 b~b:2", notice: "only the first"},
		readCase{content: strings.Replace(gexfWith("", "", `<edge source="a" target="b"><attvalues><attvalue for="0" value="4"/></attvalues></edge>`),
			"</graph>", `<attributes class="edge"><attribute id="0" title="Weight"/></attributes></graph>`, 1), want: "a~b:4 c"},
	)
	checkRejects(t, "g", Options{},
		"<graphml>"+strings.Replace(weights, "2", strings.Repeat("0", 2000), 1)+graph+"</graphml>", ":1: the weight",
		"\n<gexf/>", ":2: there is no <graph>",
		"<graphml>\r"+graph+"\r<graph>", ":3: this is not valid XML: it is cut short",
	)
}

func TestLabelsOfYEdAreOffered(t *testing.T) {
	const node = `<node id="%s"><data key="d"><y:ShapeNode><y:NodeLabel/><y:NodeLabel>%s<y:LabelModel/></y:NodeLabel></y:ShapeNode></data><data key="team">x</data></node>`
	content := "<graphml><graph>" + fmt.Sprintf(node, "n0", "ash") + fmt.Sprintf(node, "n1", "birch") + "</graph></graphml>"
	checkReads(t,
		readCase{content: content, want: "n0 n1", notice: "Options.Names label"},
		readCase{content: content, want: "ash birch", options: Options{Names: "label"}},
	)
	if p, err := readString(content, Options{}).Partition(PartitionOptions{}); err != nil || p.Count() != 1 {
		t.Errorf("the only attribute gives %v, %v", p, err)
	}
}

func TestDefaultsAreKeptOnce(t *testing.T) {
	var content strings.Builder
	content.WriteString("<graphml>")
	for i := range 200 {
		fmt.Fprintf(&content, `<key id="k%d" for="node"><default>%s</default></key>`, i, strings.Repeat("x", 500))
	}
	content.WriteString("<graph>")
	for v := range 5000 {
		fmt.Fprintf(&content, `<node id="%d"/>`, v)
	}
	content.WriteString("</graph></graphml>")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	input := readString(content.String(), Options{})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 20<<20 {
		t.Errorf("reading took %d bytes", used)
	}
	if p, err := input.Partition(PartitionOptions{Column: "k199"}); err != nil || p.Count() != 1 {
		t.Errorf("the last default gives %d communities, %v", p.Count(), err)
	}
}

func TestElementsOfOtherNamespacesAreNoPartOfTheGraph(t *testing.T) {
	const (
		ours    = `<node id="a"/><node id="b"/>`
		edge    = `<edge source="a" target="b"/>`
		foreign = `<v:node id="x"/><node xmlns="urn:v" id="y"/><v:edge source="a" target="a"/>`
	)
	for _, content := range []string{
		`<graphml xmlns="urn:g" xmlns:v="urn:v"><graph>` + foreign + ours + edge + `</graph></graphml>`,
		`<graphml><v:graph/><graph>` + ours + foreign + edge + `</graph></graphml>`,
		`<g:graphml xmlns:g="urn:g"><g:graph>` + foreign + ours + edge + `</g:graph></g:graphml>`,
		`<graphml xmlns="urn:g" xmlns:h="urn:g"><graph><h:node xmlns:h="urn:v" id="x"/>` +
			`<h:node id="a"/><h:node id="b"/>` + edge + `</graph></graphml>`,
		`<gexf xmlns="urn:g" xmlns:v="urn:v"><graph><nodes>` + foreign + ours + `</nodes>` +
			`<edges>` + foreign + edge + `</edges></graph></gexf>`,
	} {
		checkReads(t, readCase{content: content, want: "a~b:1"})
		input := readString(content, Options{})
		written := writtenAs(input, input.Format, graph.Partition{0, 1})
		p, err := readString(written, Options{}).Partition(PartitionOptions{})
		if err != nil || p.Count() != 2 || !strings.Contains(written, ` id="x"/>`) {
			t.Errorf("%s has the communities %v, %v", written, p, err)
		}
	}
}

func TestADeclaredEncodingIsFollowedOrRefused(t *testing.T) {
	file := func(declaration, name string) string {
		return `<?xml version="1.0" ` + declaration + `?><graphml><graph><node id="` + name + `"/></graph></graphml>`
	}
	checkReads(t,
		readCase{content: file(`encoding = "ISO-8859-2"`, "\xb3"), want: "ł"},
		readCase{content: file("encoding\n=\t'iso8859_2'", "\xb3"), want: "ł"},
		readCase{content: file(`encoding="latin-1"`, "\xe9"), want: "é"},
		// ASCII is the same in all of them.
		readCase{content: file(`encoding="x-private"`, "a"), want: "a"},
	)
	checkRejects(t, "g", Options{},
		file(`encoding="x-private"`, "Jos\xe9"), `:1: the file declares the unknown encoding "x-private"`,
	)
}
