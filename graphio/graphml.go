package graphio

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xmltree"
)

// xmlKeys are the attributes that a file declares for its nodes or its edges.
type xmlKeys struct {
	names    map[string]string
	defaults []property
}

// maxDefaults keeps a small file from giving a great many values to each element.
const maxDefaults = 64

func (k *xmlKeys) declare(key *xmltree.Element, name string) {
	if k.names == nil {
		k.names = map[string]string{}
	}
	k.names[key.Get("id")] = cmp.Or(name, key.Get("id"))
	for value := range key.All("default") {
		if len(k.defaults) < maxDefaults || findHeading([]string{name}, weightKeys...) == 0 && len(k.defaults) < 2*maxDefaults {
			k.defaults = append(k.defaults, property{k.names[key.Get("id")], value.Text()})
		}
	}
}

// element has the defaults first, so that later values replace them.
func (k *xmlKeys) element(e *xmltree.Element) element {
	return element{e.Line, e.Get("id"), e.Get("source"), e.Get("target"), slices.Clone(k.defaults)}
}

func (k *xmlKeys) set(e *element, id, value string) {
	if value != "" {
		e.properties = append(e.properties, property{cmp.Or(k.names[id], id), value})
	}
}

func firstGraph(root *xmltree.Element, b *builder) (*xmltree.Element, error) {
	graphs := slices.Collect(root.All("graph"))
	if len(graphs) == 0 {
		return nil, text.Faultf(root.Line, "there is no <graph>")
	}
	if len(graphs) > 1 {
		b.notice(onlyFirstGraph)
	}
	return graphs[0], nil
}

type graphMLReader struct {
	*document
	nodeKeys, edgeKeys xmlKeys
}

func readGraphML(file *source, b *builder) error {
	root, err := xmltree.Parse(file.text, "graphml")
	if err != nil {
		return err
	}
	r := graphMLReader{document: newDocument(b)}
	for key := range root.All("key") {
		domain := cmp.Or(key.Get("for"), "all")
		if domain == "node" || domain == "all" {
			r.nodeKeys.declare(key, key.Get("attr.name"))
		}
		if domain == "edge" || domain == "all" {
			r.edgeKeys.declare(key, key.Get("attr.name"))
		}
	}
	network, err := firstGraph(root, b)
	if err != nil {
		return err
	}
	if err := r.graph(network); err != nil {
		return err
	}
	return r.finish("name", "label")
}

// graph flattens the graphs inside nodes and edges.
func (r *graphMLReader) graph(network *xmltree.Element) error {
	for _, child := range network.Children {
		keys := &r.nodeKeys
		if child.Name == "edge" {
			keys = &r.edgeKeys
		}
		e := keys.element(child)
		for data := range child.All("data") {
			keys.set(&e, data.Get("key"), data.Text())
		}
		switch child.Name {
		case "node":
			if err := r.addNode(e); err != nil {
				return err
			}
		case "edge":
			r.directed = r.directed || child.Get("directed") == "true" || child.Get("directed") == "" && network.Get("edgedefault") == "directed"
			r.addEdge(e)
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

// xmlNames escapes the name of each vertex.
func xmlNames(c content) ([]string, error) {
	names := make([]string, c.Graph.Vertices())
	for v := range names {
		name := c.Graph.Name(v)
		if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xfffe || r == 0xffff }) {
			return nil, fmt.Errorf("XML cannot hold a character in the name %s", text.Quote(name))
		}
		names[v] = escapeEntities(name, false)
	}
	return names, nil
}

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

func writeGraphML(out *bufio.Writer, c content) error {
	names, err := xmlNames(c)
	if err != nil {
		return err
	}
	printf(out, xmlDeclaration+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
`)
	if c.partition != nil {
		printf(out, `  <key id="community" for="node" attr.name="community" attr.type="int"/>`+"\n")
	}
	printf(out, `  <graph edgedefault="undirected">`+"\n")
	order, _ := c.listing()
	for _, v := range order {
		printf(out, `    <node id="%s"><data key="label">%[1]s</data>`, names[v])
		if c.partition != nil {
			printf(out, `<data key="community">%d</data>`, c.partition[v])
		}
		printf(out, "</node>\n")
	}
	eachEdge(c.Graph, func(u, v int, weight float64) {
		printf(out, `    <edge source="%s" target="%s"><data key="weight">%v</data></edge>`+"\n", names[u], names[v], weight)
	})
	printf(out, "  </graph>\n</graphml>\n")
	return nil
}
