// Package nodelink reads and writes graphs in JSON.
package nodelink

import (
	"bufio"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
)

var (
	nodeIDKeys = []string{"id", "key", "name", "label"}
	linkKeys   = []string{"links", "edges"}
)

// FindNetwork looks inside the wrappers of Cytoscape and the JSON Graph Format.
func FindNetwork(root jsontree.Value) (nodes, links jsontree.Value) {
	for _, holder := range []jsontree.Value{root, root.Get("elements"), root.Get("graph")} {
		if links = holder.Get(linkKeys...); links.Kind == jsontree.List {
			return holder.Get("nodes", "vertices"), links
		}
	}
	return nodes, root
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	content, err := file.Text()
	if err != nil {
		return err
	}
	root, err := jsontree.Parse(content)
	if err != nil {
		return err
	}
	nodes, links := FindNetwork(root)
	if links.Kind != jsontree.List {
		return text.Faultf(root.Line, `expected a list named "links" or "edges"`)
	}
	d := network.NewDocument(b)
	b.Directed, b.Ordered = root.Get("directed").Text == "true", nodes.Kind != jsontree.Null
	hasIDs := true
	for v, item := range nodes.Items {
		item = flattened(item)
		node := network.Element{Line: item.Line, ID: cmp.Or(item.Key, Name(item)), Properties: jsonProperties(item)}
		if item.Kind == jsontree.Object && item.Key == "" && item.Get("id", "key").Kind == jsontree.Null {
			node.ID, hasIDs = strconv.Itoa(v), false
		}
		if err := d.AddNode(node); err != nil {
			return err
		}
	}
	// counted says that every end is a number.
	counted, unknownEnd := true, false
	for _, item := range links.Items {
		source, target, properties := jsonLink(flattened(item))
		for _, end := range []jsontree.Value{source, target} {
			name := Name(end)
			if name == "" {
				return text.Faultf(item.Line, "an edge needs a source and a target")
			} else if nodes.Kind == jsontree.Null {
				b.Vertex(name)
			}
			_, known := b.Find(name)
			counted, unknownEnd = counted && end.Kind == jsontree.Scalar && !end.IsString, unknownEnd || !known
		}
		if err := d.AddEdge(network.Element{Line: item.Line, Source: Name(source), Target: Name(target), Properties: properties}); err != nil {
			return err
		}
	}
	return finishNodeLink(d, hasIDs, counted, unknownEnd)
}

// finishNodeLink settles whether the ends of edges are ids, positions or names.
func finishNodeLink(d *network.Document, hasIDs, counted, unknownEnd bool) error {
	switch {
	case hasIDs && counted && unknownEnd && !slices.ContainsFunc(d.Names, text.IsNumber):
		d.Notice("the ends of edges are no ids, and were read as positions in the list of nodes")
		positions := make([]string, len(d.Names))
		for v := range positions {
			positions[v] = strconv.Itoa(v)
		}
		d.ReferBy(positions)
	case !hasIDs && !counted:
		for _, key := range []string{"label", "name"} {
			if names := d.VertexAttributes.Values(key, len(d.Names)); names != nil && text.AllDistinct(names) {
				d.ReferBy(names)
			}
		}
	}
	if hasIDs {
		return d.Finish()
	}
	return d.Finish("name", "label")
}

// flattened lifts the members that Cytoscape and graphology keep one level down.
func flattened(item jsontree.Value) jsontree.Value {
	if inner := item.Get("data", "attributes"); inner.Kind == jsontree.Object {
		item.Items = slices.Concat(item.Items, inner.Items)
	}
	return item
}

// Name spells a list as Python spells the tuple that it was.
func Name(v jsontree.Value) string {
	switch v.Kind {
	case jsontree.Object:
		return Name(v.Get(nodeIDKeys...))
	case jsontree.List:
		var parts []string
		for _, item := range v.Items {
			parts = append(parts, Name(item))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	return v.Text
}

func jsonProperties(item jsontree.Value, except ...string) (properties []network.Property) {
	for _, member := range item.Items {
		if member.Kind == jsontree.Scalar && member.Key != "" && !slices.Contains(except, member.Key) {
			properties = append(properties, network.Property{Key: member.Key, Value: member.Text})
		}
	}
	return properties
}

func jsonLink(item jsontree.Value) (source, target jsontree.Value, properties []network.Property) {
	if item.Kind != jsontree.List {
		return item.Get("source", "from"), item.Get("target", "to"), jsonProperties(item, "source", "target", "from", "to")
	}
	if len(item.Items) < 2 || len(item.Items) > 3 {
		return source, target, nil
	}
	if last := item.Items[len(item.Items)-1]; len(item.Items) == 3 {
		if properties = jsonProperties(last); last.Kind == jsontree.Scalar {
			properties = []network.Property{{Key: "weight", Value: last.Text}}
		}
	}
	return item.Items[0], item.Items[1], properties
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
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
	order, _ := c.Listing()
	for i, v := range order {
		if file.Nodes = append(file.Nodes, node{ID: c.Graph.Name(v)}); c.Partition != nil {
			file.Nodes[i].Community = &c.Partition[v]
		}
	}
	network.EachEdge(c.Graph, func(u, v int, weight float64) {
		file.Edges = append(file.Edges, link{c.Graph.Name(u), c.Graph.Name(v), weight})
	})
	return json.NewEncoder(out).Encode(file)
}
