package nodelink

import (
	"slices"

	"github.com/modmax/modmax/graphio/internal/jsonscan"
	"github.com/modmax/modmax/graphio/internal/text"
)

// namesKey is an attribute of the graph by which Write tells Read which attribute of the
// nodes names them.
const namesKey = "modmax_names"

var layoutKeys = []string{
	"nodes", "vertices", "links", "edges", "elements", "graph", "graphs", "directed", "options", "type",
	"adjacency", "hyperedges", "attributes", "metadata", "data", namesKey,
}

// IsLayoutKey reports whether a survey needs the members of this key to find a graph.
func IsLayoutKey(key string) bool { return slices.Contains(layoutKeys, key) }

// layout says where the parts of a graph lie.
type layout struct {
	// holder is the object that has the nodes and links.
	root, holder, nodes, links jsonscan.Outline
	// mingled says that nodes and links are one list, as Cytoscape.js allows.
	mingled bool
}

// findLayout looks inside the wrappers of Cytoscape and the JSON Graph Format.
func findLayout(root jsonscan.Outline) layout {
	elements := root.Get("elements")
	for _, holder := range []jsonscan.Outline{root, elements, root.Get("graph"), root.Get("graphs").First()} {
		if links := holder.Get("links", "edges"); links.Kind == jsonscan.List {
			return layout{root: root, holder: holder, nodes: holder.Get("nodes", "vertices"), links: links}
		}
	}
	if elements.Kind == jsonscan.List && elements.First().Kind == jsonscan.Object {
		return layout{root: root, nodes: elements, links: elements, mingled: true}
	}
	return layout{root: root, links: root}
}

// HasNodes reports whether a surveyed file is a graph that declares its nodes.
func HasNodes(root jsonscan.Outline) bool { return findLayout(root).nodes.Kind.IsNested() }

func (l layout) check() error {
	switch {
	case l.links.Kind != jsonscan.List && l.root.Get("adjacency").Kind == jsonscan.List:
		return text.Faultf(l.root.Get("adjacency").Line, "this is NetworkX's adjacency_data, which cannot be read; save the graph with node_link_data")
	case l.holder.Get("hyperedges").Count > 0, l.root.Get("graph").Get("hyperedges").Count > 0:
		return text.Faultf(l.root.Line, "modularity is not defined for hyperedges")
	case l.links.Kind != jsonscan.List:
		return text.Faultf(l.root.Line, `expected a list named "links" or "edges"`)
	case l.links.Key == "links" && l.holder.Get("edges").Kind == jsonscan.List && l.holder.Get("edges").Count > 0:
		return text.Faultf(l.links.Line, `there is a list named "links" and one named "edges"; remove the one that is not the graph`)
	}
	for _, part := range []jsonscan.Outline{l.holder, l.nodes, l.links} {
		if part.Repeated {
			return text.Faultf(part.Line, "the key %s occurs again; remove the one that is not the graph", text.Quote(part.Key))
		}
	}
	return nil
}

// isDirected tells the direction of the edges that do not state their own. asked serves
// where the file says nothing, as in D3.
func (l layout) isDirected(asked bool) bool {
	for _, holder := range []jsonscan.Outline{l.holder, l.root} {
		if stated := holder.Get("directed"); stated.Kind.IsScalar() {
			return stated.Text == "true"
		}
	}
	// In a mixed graph of graphology, the edges without a direction say so.
	if kind := l.root.Get("options").Get("type").Text; kind != "" {
		return kind == "directed" || kind == "mixed"
	}
	// The JSON Graph Format is directed by default.
	return asked || l.links.Key == "edges" && l.holder.Offset != l.root.Offset && l.holder.Key != "elements"
}

// namedBy returns the attribute that names the nodes, if the file says.
func (l layout) namedBy() string { return l.root.Get("graph").Get(namesKey).Text }

// hasOwnAttributes reports whether the graph as a whole has any.
func (l layout) hasOwnAttributes() bool {
	count := l.root.Get("attributes").Count + l.root.Get("data").Count + l.holder.Get("metadata").Count
	if l.holder.Key != "graph" {
		count += l.root.Get("graph").Count
	}
	if l.namedBy() != "" {
		count--
	}
	return count > 0
}
