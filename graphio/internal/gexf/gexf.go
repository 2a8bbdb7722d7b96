// Package gexf reads and writes Gephi's XML format.
package gexf

import (
	"bufio"
	"cmp"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/xmlgraph"
	"github.com/modmax/modmax/graphio/internal/xmltree"
)

type gexfReader struct {
	*network.Document
	nodeKeys, edgeKeys xmlgraph.Keys
	edgeType           string
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	content, err := file.Text()
	if err != nil {
		return err
	}
	root, err := xmltree.Parse(content, "gexf")
	if err != nil {
		return err
	}
	net, err := xmlgraph.FirstGraph(root, b)
	if err != nil {
		return err
	}
	r := gexfReader{Document: network.NewDocument(b), edgeType: net.Get("defaultedgetype")}
	for declarations := range net.All("attributes") {
		keys := &r.nodeKeys
		if declarations.Get("class") == "edge" {
			keys = &r.edgeKeys
		}
		for key := range declarations.All("attribute") {
			keys.Declare(key, key.Get("title"))
		}
	}
	if net.Get("mode") == "dynamic" {
		b.Notice("the graph changes over time: all its edges count, each with its last weight")
	}
	if err := r.members(net); err != nil {
		return err
	}
	return r.Finish("label")
}

// members flattens the nodes and edges inside a graph or a node.
func (r *gexfReader) members(parent *xmltree.Element) error {
	for node := range parent.All("nodes", "node") {
		if err := r.AddNode(gexfElement(node, &r.nodeKeys, "label")); err != nil {
			return err
		}
		if err := r.members(node); err != nil {
			return err
		}
	}
	for edge := range parent.All("edges", "edge") {
		r.Directed = r.Directed || cmp.Or(edge.Get("type"), r.edgeType) == "directed"
		if err := r.AddEdge(gexfElement(edge, &r.edgeKeys, "weight")); err != nil {
			return err
		}
	}
	return nil
}

func gexfElement(tag *xmltree.Element, keys *xmlgraph.Keys, builtIn string) network.Element {
	e := keys.Element(tag)
	if value := tag.Get(builtIn); value != "" {
		e.Properties = append(e.Properties, network.Property{Key: builtIn, Value: value})
	}
	for value := range tag.All("attvalues", "attvalue") {
		keys.Set(&e, cmp.Or(value.Get("for"), value.Get("id")), value.Get("value"))
	}
	return e
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	names, err := xmlgraph.Names(c)
	if err != nil {
		return err
	}
	network.Printf(out, xmlgraph.Declaration+`<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
  <graph defaultedgetype="undirected" mode="static">
`)
	if c.Partition != nil {
		network.Printf(out, `    <attributes class="node"><attribute id="community" title="community" type="integer"/></attributes>`+"\n")
	}
	network.Printf(out, "    <nodes>\n")
	order, _ := c.Listing()
	for _, v := range order {
		network.Printf(out, `      <node id="%s" label="%[1]s">`, names[v])
		if c.Partition != nil {
			network.Printf(out, `<attvalues><attvalue for="community" value="%d"/></attvalues>`, c.Partition[v])
		}
		network.Printf(out, "</node>\n")
	}
	network.Printf(out, "    </nodes>\n    <edges>\n")
	id := 0
	network.EachEdge(c.Graph, func(u, v int, weight float64) {
		network.Printf(out, `      <edge id="%d" source="%s" target="%s" weight="%v"/>`+"\n", id, names[u], names[v], weight)
		id++
	})
	network.Printf(out, "    </edges>\n  </graph>\n</gexf>\n")
	return nil
}
