package graphio

import (
	"bufio"
	"cmp"

	"github.com/modmax/modmax/graphio/internal/xmltree"
)

type gexfReader struct {
	*document
	nodeKeys, edgeKeys xmlKeys
	edgeType           string
}

func readGEXF(file *source, b *builder) error {
	root, err := xmltree.Parse(file.text, "gexf")
	if err != nil {
		return err
	}
	network, err := firstGraph(root, b)
	if err != nil {
		return err
	}
	r := gexfReader{document: newDocument(b), edgeType: network.Get("defaultedgetype")}
	for declarations := range network.All("attributes") {
		keys := &r.nodeKeys
		if declarations.Get("class") == "edge" {
			keys = &r.edgeKeys
		}
		for key := range declarations.All("attribute") {
			keys.declare(key, key.Get("title"))
		}
	}
	if network.Get("mode") == "dynamic" {
		b.notice("the graph changes over time: all its edges count, each with its last weight")
	}
	if err := r.members(network); err != nil {
		return err
	}
	return r.finish("label")
}

// members flattens the nodes and edges inside a graph or a node.
func (r *gexfReader) members(parent *xmltree.Element) error {
	for node := range parent.All("nodes", "node") {
		if err := r.addNode(gexfElement(node, &r.nodeKeys, "label")); err != nil {
			return err
		}
		if err := r.members(node); err != nil {
			return err
		}
	}
	for edge := range parent.All("edges", "edge") {
		r.directed = r.directed || cmp.Or(edge.Get("type"), r.edgeType) == "directed"
		r.addEdge(gexfElement(edge, &r.edgeKeys, "weight"))
	}
	return nil
}

func gexfElement(tag *xmltree.Element, keys *xmlKeys, builtIn string) element {
	e := keys.element(tag)
	if value := tag.Get(builtIn); value != "" {
		e.properties = append(e.properties, property{builtIn, value})
	}
	for value := range tag.All("attvalues", "attvalue") {
		keys.set(&e, cmp.Or(value.Get("for"), value.Get("id")), value.Get("value"))
	}
	return e
}

func writeGEXF(out *bufio.Writer, c content) error {
	names, err := xmlNames(c)
	if err != nil {
		return err
	}
	printf(out, xmlDeclaration+`<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
  <graph defaultedgetype="undirected" mode="static">
`)
	if c.partition != nil {
		printf(out, `    <attributes class="node"><attribute id="community" title="community" type="integer"/></attributes>`+"\n")
	}
	printf(out, "    <nodes>\n")
	order, _ := c.listing()
	for _, v := range order {
		printf(out, `      <node id="%s" label="%[1]s">`, names[v])
		if c.partition != nil {
			printf(out, `<attvalues><attvalue for="community" value="%d"/></attvalues>`, c.partition[v])
		}
		printf(out, "</node>\n")
	}
	printf(out, "    </nodes>\n    <edges>\n")
	id := 0
	eachEdge(c.Graph, func(u, v int, weight float64) {
		printf(out, `      <edge id="%d" source="%s" target="%s" weight="%v"/>`+"\n", id, names[u], names[v], weight)
		id++
	})
	printf(out, "    </edges>\n  </graph>\n</gexf>\n")
	return nil
}
