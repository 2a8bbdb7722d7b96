// Package graphml reads and writes GraphML.
package graphml

import (
	"cmp"
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xmlgraph"
	"github.com/modmax/modmax/graphio/internal/xmlscan"
)

// root is also the name of the format.
const root = "graphml"

var namedBy = []string{"name", network.LabelKey}

type reader struct{ *xmlgraph.Reader }

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	return xmlgraph.Read(file, b, root, namedBy, func(r *xmlgraph.Reader) { reader{r}.file() })
}

func (r reader) file() {
	for name := range r.Children() {
		switch {
		case name == "key":
			r.key()
		case name == "graph" && r.IsFirstGraph():
			r.Document.Directed = r.Get("edgedefault") == "directed"
			r.graph()
		case name == "desc":
			r.Document.Omit("descriptions")
		}
	}
}

// isFor reports whether a key with this value of "for" applies to an element.
func isFor(domain, element string) bool { return domain == element || cmp.Or(domain, "all") == "all" }

func (r reader) key() {
	id, name, kind := r.Get("id"), r.Get("attr.name"), xmlgraph.KindOf(r.Get("attr.type"))
	forNodes, forEdges := isFor(r.Get("for"), "node"), isFor(r.Get("for"), "edge")
	var ofNodes, ofEdges xmlgraph.Key
	if forNodes {
		ofNodes = r.NodeKeys.Declare(id, name, kind)
	}
	if forEdges {
		ofEdges = r.EdgeKeys.Declare(id, name, kind)
	}
	for child := range r.Children() {
		if child != "default" {
			continue
		}
		value, hasChildren := r.Text()
		if forNodes && !hasChildren {
			r.NodeKeys.SetDefault(ofNodes, value)
		}
		if forEdges && !hasChildren {
			r.EdgeKeys.SetDefault(ofEdges, value)
		}
	}
}

// graph flattens the graphs inside nodes and edges.
func (r reader) graph() {
	directed := r.Get("edgedefault") == "directed"
	for name := range r.Children() {
		switch name {
		case "node":
			r.content(r.NodeKeys, r.AddNode())
		case "edge":
			own := r.Get("directed")
			r.content(r.EdgeKeys, r.AddEdge(own == "true" || own == "1" || own == "" && directed))
		case "hyperedge":
			r.Fail(text.Faultf(r.Line(), "modularity is not defined for a hyperedge"))
		case "data", "desc":
			r.Document.Omit("the attributes of the graph")
		case xmlscan.Foreign:
			r.Document.Omit("the elements of other namespaces")
		}
	}
}

// content reads what is inside a node or an edge.
func (r reader) content(keys *xmlgraph.Keys, owner int) {
	for name := range r.Children() {
		switch name {
		case "data":
			r.data(keys, owner)
		case "graph":
			keys.Store(owner, owner)
			r.Document.Omit(xmlgraph.Nesting)
			r.graph()
		case "port":
			r.Document.Omit("ports")
		case "desc":
			r.Document.Omit("descriptions")
		}
	}
	keys.Store(owner, owner)
}

func (r reader) data(keys *xmlgraph.Keys, owner int) {
	key := keys.Find(r.Get("key"))
	value, hasChildren := r.Text()
	if !hasChildren {
		keys.Put(key, value)
		return
	}
	r.Document.Omit("styles and other nested data")
	if keys == r.NodeKeys {
		r.drawing(owner)
	}
}

// drawing takes the first label and the first position from the data of yEd or yFiles.
func (r reader) drawing(v int) {
	labelled, placed := false, false
	for name := range r.Descendants() {
		switch {
		case !labelled && (name == "NodeLabel" || name == "Label.Text"):
			label, _ := r.Text()
			labelled = r.label(v, label)
		case !labelled && name == "Label":
			labelled = r.label(v, r.Get("Text"))
		case !placed && (name == "Geometry" || name == "RectD"):
			r.Place(v, "x", cmp.Or(r.Get("x"), r.Get("X")))
			r.Place(v, "y", cmp.Or(r.Get("y"), r.Get("Y")))
			placed = true
		}
	}
}

func (r reader) label(v int, label string) (found bool) {
	key := network.LabelKey
	if r.NodeKeys.Has(key) {
		key = "node_label"
	}
	label = strings.TrimSpace(label)
	if label != "" && !r.NodeKeys.Has(key) {
		r.Document.VertexAttributes.SetDrawn(v, network.Property{Key: key, Value: label, Kind: network.Text})
	}
	return label != ""
}
