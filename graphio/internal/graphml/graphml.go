// Package graphml reads and writes GraphML.
package graphml

import (
	"bufio"
	"cmp"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xmlgraph"
	"github.com/modmax/modmax/graphio/internal/xmltree"
)

type graphMLReader struct {
	*network.Document
	nodeKeys, edgeKeys xmlgraph.Keys
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	content, err := file.Text()
	if err != nil {
		return err
	}
	root, err := xmltree.Parse(content, "graphml")
	if err != nil {
		return err
	}
	r := graphMLReader{Document: network.NewDocument(b)}
	for key := range root.All("key") {
		domain := cmp.Or(key.Get("for"), "all")
		if domain == "node" || domain == "all" {
			r.nodeKeys.Declare(key, key.Get("attr.name"))
		}
		if domain == "edge" || domain == "all" {
			r.edgeKeys.Declare(key, key.Get("attr.name"))
		}
	}
	net, err := xmlgraph.FirstGraph(root, b)
	if err != nil {
		return err
	}
	if err := r.graph(net); err != nil {
		return err
	}
	return r.Finish("name", "label")
}

// graph flattens the graphs inside nodes and edges.
func (r *graphMLReader) graph(net *xmltree.Element) error {
	for _, child := range net.Children {
		keys := &r.nodeKeys
		if child.Name == "edge" {
			keys = &r.edgeKeys
		}
		e := keys.Element(child)
		for data := range child.All("data") {
			keys.Set(&e, data.Get("key"), data.Text())
		}
		switch child.Name {
		case "node":
			if err := r.AddNode(e); err != nil {
				return err
			}
		case "edge":
			r.Directed = r.Directed || child.Get("directed") == "true" || child.Get("directed") == "" && net.Get("edgedefault") == "directed"
			if err := r.AddEdge(e); err != nil {
				return err
			}
		case "hyperedge":
			return text.Faultf(child.Line, "modularity is not defined for a hyperedge")
		}
		for inner := range child.All("graph") {
			if err := r.graph(inner); err != nil {
				return err
			}
		}
	}
	return nil
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	names, err := xmlgraph.Names(c)
	if err != nil {
		return err
	}
	network.Printf(out, xmlgraph.Declaration+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
`)
	if c.Partition != nil {
		network.Printf(out, `  <key id="community" for="node" attr.name="community" attr.type="int"/>`+"\n")
	}
	network.Printf(out, `  <graph edgedefault="undirected">`+"\n")
	order, _ := c.Listing()
	for _, v := range order {
		network.Printf(out, `    <node id="%s"><data key="label">%[1]s</data>`, names[v])
		if c.Partition != nil {
			network.Printf(out, `<data key="community">%d</data>`, c.Partition[v])
		}
		network.Printf(out, "</node>\n")
	}
	network.EachEdge(c.Graph, func(u, v int, weight float64) {
		network.Printf(out, `    <edge source="%s" target="%s"><data key="weight">%v</data></edge>`+"\n", names[u], names[v], weight)
	})
	network.Printf(out, "  </graph>\n</graphml>\n")
	return nil
}
