package graphio

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// property is an attribute of a node or an edge.
type property struct{ key, value string }

// element is a node, with its id, or an edge, with its ends.
type element struct {
	line               int
	id, source, target string
	properties         []property
}

// document collects a file that declares nodes, and has edges that refer to their
// ids. Those may come in any order.
type document struct {
	*builder
	links []element
	// numeric says of each key of an edge whether all its values are numbers.
	numeric map[string]bool
}

func newDocument(b *builder) *document {
	b.input.ordered = true
	return &document{builder: b, numeric: map[string]bool{}}
}

func (d *document) addNode(node element) error {
	before := len(d.names)
	v := d.vertex(node.id)
	switch {
	case node.id == "":
		return text.Faultf(node.line, "this node has no id")
	case len(d.names) == before:
		return text.Faultf(node.line, "two nodes have the id %s", text.Quote(node.id))
	}
	for _, p := range node.properties {
		d.setAttribute(v, p.key, p.value)
	}
	return nil
}

func (d *document) addEdge(edge element) {
	for _, p := range edge.properties {
		numeric, seen := d.numeric[p.key]
		d.numeric[p.key] = (numeric || !seen) && isNumber(p.value)
	}
	d.links = append(d.links, edge)
}

// finish names the vertices by the first of the attributes that tells all apart.
func (d *document) finish(labelKeys ...string) error {
	key, err := d.weightKey()
	if err != nil {
		return err
	}
	for _, link := range d.links {
		var ends [2]int32
		for i, id := range [2]string{link.source, link.target} {
			var known bool
			if ends[i], known = d.index[id]; !known {
				return text.Faultf(link.line, "this edge has the end %s, which is the id of no node", text.Quote(id))
			}
		}
		weight := ""
		for _, p := range link.properties {
			if p.key == key && key != "" {
				weight = strings.TrimSpace(p.value)
			}
		}
		if err := d.edge(link.line, ends[0], ends[1], weight); err != nil {
			return withHint(err, "--unweighted ignores %s", d.input.Weight)
		}
	}
	for _, key := range labelKeys {
		if labels := d.input.attribute(key, len(d.names)); labels != nil && d.rename(labels) {
			break
		}
	}
	return nil
}

func (d *document) weightKey() (string, error) {
	keys := slices.Sorted(maps.Keys(d.numeric))
	at := findHeading(keys, weightKeys...)
	if asked := d.options.Weight; asked != "" {
		if at = askedColumn(keys, asked); at == noColumn || at >= len(keys) || isNumber(asked) && keys[at] != asked {
			return "", text.Faultf(0, "no edge has the attribute %s; they have %s", text.Quote(asked), cmp.Or(quoteAll(keys), "none"))
		}
	}
	if at != noColumn {
		d.input.Weight = "attribute " + text.Quote(keys[at])
		return keys[at], nil
	}
	keys = slices.DeleteFunc(keys, func(key string) bool { return !d.numeric[key] || key == "id" || key == "key" })
	if len(keys) > 0 && !d.options.Unweighted {
		d.notice("no attribute is named weight, so %s was not used; choose one with --weight", quoteAll(keys))
	}
	return "", nil
}

func (b *builder) setAttribute(v int32, key, value string) {
	if b.input.attributes == nil {
		b.input.attributes = map[string][]vertexValue{}
	}
	b.input.attributes[key] = append(b.input.attributes[key], vertexValue{v, value})
}

// vertexValue lets an attribute take memory only for the vertices that have it.
type vertexValue struct {
	vertex int32
	value  string
}

// attribute returns a value or "" for each of n vertices, or nil if none has one.
func (in *Input) attribute(key string, n int) []string {
	if in.attributes[key] == nil {
		return nil
	}
	values := make([]string, n)
	for _, entry := range in.attributes[key] {
		values[entry.vertex] = entry.value
	}
	return values
}

// rename takes labels for names if each vertex has its own, and keeps the ids as
// another way to refer to them.
func (b *builder) rename(labels []string) bool {
	if slices.Equal(labels, b.names) {
		return true
	}
	if slices.Contains(labels, "") || !allDistinct(labels) {
		b.notice("some labels are missing or repeated, so they do not name the vertices")
		return false
	}
	b.input.ids, b.names = b.names, labels
	return true
}

// positionsAsIDs is for edges that count the nodes from 0.
func (d *document) positionsAsIDs() {
	clear(d.index)
	for v := range d.names {
		d.index[strconv.Itoa(v)] = int32(v)
	}
}
