package graphio

import (
	"bufio"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/text"
)

var (
	nodeIDKeys = []string{"id", "key", "name", "label"}
	linkKeys   = []string{"links", "edges"}
)

// findNetwork looks inside the wrappers of Cytoscape and the JSON Graph Format.
func findNetwork(root jsontree.Value) (nodes, links jsontree.Value) {
	for _, holder := range []jsontree.Value{root, root.Get("elements"), root.Get("graph")} {
		if links = holder.Get(linkKeys...); links.Kind == jsontree.List {
			return holder.Get("nodes", "vertices"), links
		}
	}
	return nodes, root
}

func readNodeLink(file *source, b *builder) error {
	root, err := jsontree.Parse(file.text)
	if err != nil {
		return err
	}
	nodes, links := findNetwork(root)
	if links.Kind != jsontree.List {
		return text.Faultf(root.Line, `expected a list named "links" or "edges"`)
	}
	d := newDocument(b)
	b.directed, b.input.ordered = root.Get("directed").Text == "true", nodes.Kind != jsontree.Null
	hasIDs := true
	for v, item := range nodes.Items {
		item = flattened(item)
		node := element{line: item.Line, id: cmp.Or(item.Key, jsonName(item)), properties: jsonProperties(item)}
		if item.Kind == jsontree.Object && item.Key == "" && item.Get("id", "key").Kind == jsontree.Null {
			node.id, hasIDs = strconv.Itoa(v), false
		}
		if err := d.addNode(node); err != nil {
			return err
		}
	}
	// counted says that every end is a number.
	counted, unknownEnd := true, false
	for _, item := range links.Items {
		source, target, properties := jsonLink(flattened(item))
		for _, end := range []jsontree.Value{source, target} {
			name := jsonName(end)
			if name == "" {
				return text.Faultf(item.Line, "an edge needs a source and a target")
			} else if nodes.Kind == jsontree.Null {
				b.vertex(name)
			}
			_, known := b.index[name]
			counted, unknownEnd = counted && end.Kind == jsontree.Scalar && !end.IsString, unknownEnd || !known
		}
		d.addEdge(element{line: item.Line, source: jsonName(source), target: jsonName(target), properties: properties})
	}
	return finishNodeLink(d, hasIDs, counted, unknownEnd)
}

// finishNodeLink settles whether the ends of edges are ids, positions or names.
func finishNodeLink(d *document, hasIDs, counted, unknownEnd bool) error {
	switch {
	case hasIDs && counted && unknownEnd && !slices.ContainsFunc(d.names, isNumber):
		d.notice("the ends of edges are no ids, and were read as positions in the list of nodes")
		d.positionsAsIDs()
	case !hasIDs && !counted:
		for _, key := range []string{"label", "name"} {
			if names := d.input.attribute(key, len(d.names)); names != nil && allDistinct(names) {
				clear(d.index)
				for v, name := range names {
					d.index[name] = int32(v)
				}
			}
		}
	}
	if hasIDs {
		return d.finish()
	}
	return d.finish("name", "label")
}

// flattened lifts the members that Cytoscape and graphology keep one level down.
func flattened(item jsontree.Value) jsontree.Value {
	if inner := item.Get("data", "attributes"); inner.Kind == jsontree.Object {
		item.Items = slices.Concat(item.Items, inner.Items)
	}
	return item
}

// jsonName spells a list as Python spells the tuple that it was.
func jsonName(v jsontree.Value) string {
	switch v.Kind {
	case jsontree.Object:
		return jsonName(v.Get(nodeIDKeys...))
	case jsontree.List:
		var parts []string
		for _, item := range v.Items {
			parts = append(parts, jsonName(item))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	return v.Text
}

func jsonProperties(item jsontree.Value, except ...string) (properties []property) {
	for _, member := range item.Items {
		if member.Kind == jsontree.Scalar && member.Key != "" && !slices.Contains(except, member.Key) {
			properties = append(properties, property{member.Key, member.Text})
		}
	}
	return properties
}

func jsonLink(item jsontree.Value) (source, target jsontree.Value, properties []property) {
	if item.Kind != jsontree.List {
		return item.Get("source", "from"), item.Get("target", "to"), jsonProperties(item, "source", "target", "from", "to")
	}
	if len(item.Items) < 2 || len(item.Items) > 3 {
		return source, target, nil
	}
	if last := item.Items[len(item.Items)-1]; len(item.Items) == 3 {
		if properties = jsonProperties(last); last.Kind == jsontree.Scalar {
			properties = []property{{"weight", last.Text}}
		}
	}
	return item.Items[0], item.Items[1], properties
}

func writeNodeLink(out *bufio.Writer, c content) error {
	type node struct {
		ID        string `json:"id"`
		Community *int   `json:"community,omitempty"`
	}
	type link struct {
		Source string  `json:"source"`
		Target string  `json:"target"`
		Weight float64 `json:"weight"`
	}
	file := struct {
		Directed   bool   `json:"directed"`
		Multigraph bool   `json:"multigraph"`
		Nodes      []node `json:"nodes"`
		Edges      []link `json:"edges"`
	}{Nodes: []node{}, Edges: []link{}}
	order, _ := c.listing()
	for i, v := range order {
		if file.Nodes = append(file.Nodes, node{ID: c.Graph.Name(v)}); c.partition != nil {
			file.Nodes[i].Community = &c.partition[v]
		}
	}
	eachEdge(c.Graph, func(u, v int, weight float64) {
		file.Edges = append(file.Edges, link{c.Graph.Name(u), c.Graph.Name(v), weight})
	})
	return json.NewEncoder(out).Encode(file)
}
