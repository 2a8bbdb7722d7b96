// Package gexf reads and writes Gephi's XML format.
package gexf

import (
	"cmp"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xmlgraph"
	"github.com/modmax/modmax/graphio/internal/xmlscan"
	"github.com/modmax/modmax/internal/option"
)

const (
	// root is also the name of the format.
	root   = "gexf"
	weight = "weight"
	mutual = "mutual"
)

var namedBy = []string{network.LabelKey}

type reader struct {
	*xmlgraph.Reader
	edgeType string
	// weightName is the attribute that an edge's own weight belongs to.
	weightName string
	hasMutual  bool
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	r := reader{weightName: weight}
	return xmlgraph.Read(file, b, root, namedBy, func(tags *xmlgraph.Reader) {
		r.Reader = tags
		for name := range r.Children() {
			if name == "graph" && r.IsFirstGraph() {
				r.graph()
			}
		}
	})
}

func (r *reader) graph() {
	r.edgeType = strings.Clone(r.Get("defaultedgetype"))
	r.Document.Directed = hasDirection(r.edgeType)
	if r.Get("mode") == "dynamic" {
		r.Document.Notice("the graph changes over time: all its edges count, each with its latest weight")
		r.Document.Omit("times, and all but the latest values")
	}
	for name := range r.Children() {
		if name == "attributes" {
			r.declarations()
		} else {
			r.members(name)
		}
	}
	if r.hasMutual {
		r.Document.Notice("each mutual edge was read as two arcs, one each way")
	}
}

// hasDirection is false for no type, since the specification's default is undirected.
func hasDirection(edgeType string) bool { return edgeType == "directed" || edgeType == mutual }

func (r *reader) declarations() {
	keys, isDynamic := r.NodeKeys, r.Get("mode") == "dynamic"
	if r.Get("class") == "edge" {
		keys = r.EdgeKeys
	}
	for name := range r.Children() {
		if name != "attribute" {
			continue
		}
		title := cmp.Or(r.Get("title"), r.Get("id"))
		if keys == r.EdgeKeys && isDynamic && r.Get("id") == weight && !heading.Is(title, weight) {
			// Gephi knows the weight by its id, in whatever language the title is.
			title = weight
		}
		key := keys.Declare(r.Get("id"), title, xmlgraph.KindOf(r.Get("type")))
		if keys == r.EdgeKeys && heading.Is(title, weight) {
			r.weightName = key.Name()
		}
		for child := range r.Children() {
			if child == "default" {
				value, _ := r.Text()
				keys.SetDefault(key, value)
			}
		}
	}
}

// members reads a list of nodes or edges, and flattens those inside nodes.
func (r *reader) members(list string) {
	ofNodes, ofEdges := list == "nodes", list == "edges"
	for name := range r.Children() {
		switch {
		case ofNodes && name == "node":
			r.node()
		case ofEdges && name == "edge":
			r.edge()
		}
	}
}

// own takes an attribute from the tag itself.
func (r *reader) own(keys *xmlgraph.Keys, attribute, name string, kind network.Kind) {
	if value := r.Get(attribute); value != "" {
		keys.Put(keys.Named(name, kind), value)
	}
}

func (r *reader) node() {
	v := r.AddNode()
	r.own(r.NodeKeys, "label", network.LabelKey, network.Text)
	if r.Get("pid") != "" {
		r.Document.Omit(xmlgraph.Nesting)
	}
	for name := range r.Children() {
		name = r.orDrawing(name)
		switch name {
		case "nodes", "edges":
			r.NodeKeys.Store(v, v)
			r.Document.Omit(xmlgraph.Nesting)
			r.members(name)
		case "parents":
			r.Document.Omit(xmlgraph.Nesting)
		case "position":
			// The user's attributes come first in what is written.
			r.NodeKeys.Store(v, v)
			r.position(v)
		default:
			r.detail(name, r.NodeKeys)
		}
	}
	r.NodeKeys.Store(v, v)
}

// orDrawing gives the elements of the drawing their names, though they have a namespace of
// their own, which differs between the versions of GEXF.
func (r *reader) orDrawing(name string) string {
	switch local := r.Name(); local {
	case "position", "color", "size", "shape", "thickness":
		return local
	}
	return name
}

func (r *reader) position(v int) {
	r.Place(v, "x", r.Get("x"))
	r.Place(v, "y", r.Get("y"))
	if z, _ := text.ParseNumber(r.Get("z")); z != 0 {
		r.Place(v, "z", r.Get("z"))
	}
}

func (r *reader) edge() {
	edgeType := cmp.Or(r.Get("type"), r.edgeType)
	first := r.AddEdge(hasDirection(edgeType))
	last := first
	if edgeType == mutual && r.Document.AddReverse() {
		last, r.hasMutual = first+1, true
	}
	r.own(r.EdgeKeys, weight, r.weightName, network.Real)
	r.own(r.EdgeKeys, "label", network.LabelKey, network.Text)
	r.own(r.EdgeKeys, "kind", "kind", network.Text)
	for name := range r.Children() {
		r.detail(r.orDrawing(name), r.EdgeKeys)
	}
	r.EdgeKeys.Store(first, last)
}

// detail reads a child that nodes and edges can both have.
func (r *reader) detail(name string, keys *xmlgraph.Keys) {
	switch name {
	case "color", "size", "shape", "thickness":
		r.Document.Omit("colours, sizes and shapes")
	case "attvalues":
		for child := range r.Children() {
			if child == "attvalue" {
				r.value(keys)
			}
		}
	}
}

func (r *reader) value(keys *xmlgraph.Keys) {
	key := keys.Find(valueID(r.Scanner))
	sure := keys.PutAt(key, r.Get("value"), period(r.Scanner))
	if !sure && keys == r.EdgeKeys && r.mayBeWeight(key.Name()) {
		r.Fail(text.Faultf(r.Line(), "the latest value of %s is in doubt, since its times are neither numbers nor dates such as "+
			"2020-12-31; %s ignores it", text.Quote(key.Name()), option.Unweighted))
	}
}

// valueID allows for version 1.0, which has "id" in place of "for".
func valueID(s *xmlscan.Scanner) string { return cmp.Or(s.Get("for"), s.Get("id")) }

func (r *reader) mayBeWeight(name string) bool {
	options := r.Document.Options
	if options.Weight != "" {
		return heading.Is(name, heading.Key(options.Weight))
	}
	return !options.Unweighted && heading.Is(name, heading.Weights...)
}
