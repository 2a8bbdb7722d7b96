package network

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// OnlyFirstGraph is the notice for a file with several.
const OnlyFirstGraph = "the file has more than one graph, and only the first was read"

// longestWeight bounds the work that a default can cause for each edge.
const longestWeight = 1000

// Element is a node, with its id, or an edge, with its ends. A Document copies what it
// keeps, so the strings may lie in a buffer that is used again.
type Element struct {
	Line               int
	ID, Source, Target string
	Properties         []Property
}

// Document collects a file that declares nodes, and has edges that refer to their
// ids. Those may come in any order.
type Document struct {
	*Builder
	links links
	ends  []string
	// endIndex finds the ends that came before their nodes. endOfVertex has the others, plus 1.
	endIndex    map[string]int32
	endOfVertex []int32
	// empty is the builder as it was taken over.
	empty Builder
}

// NewDocument takes over an empty builder.
func NewDocument(b *Builder) *Document {
	b.Ordered = true
	return &Document{Builder: b, endIndex: map[string]int32{}, empty: *b}
}

// Restart forgets all that was added.
func (d *Document) Restart() {
	clear(d.index)
	*d.Builder = d.empty
	*d = *NewDocument(d.Builder)
}

// AddNode declares the next vertex.
func (d *Document) AddNode(node Element) error {
	before := len(d.Names)
	v := d.Vertex(node.ID)
	switch {
	case node.ID == "":
		return text.Faultf(node.Line, "this node has no id")
	case len(d.Names) == before:
		return text.Faultf(node.Line, "two nodes have the id %s", text.Quote(node.ID))
	}
	for _, p := range node.Properties {
		d.VertexAttributes.Set(int(v), p)
	}
	return d.Afford(node.Line, len(d.Names), d.links.count)
}

// AddEdge lists the next edge. Its id, if it has one, is the attribute "id".
func (d *Document) AddEdge(edge Element) error {
	if edge.ID != "" {
		d.EdgeAttributes.Set(d.links.count, Property{Key: "id", Value: edge.ID})
	}
	for _, p := range edge.Properties {
		d.EdgeAttributes.Set(d.links.count, p)
	}
	d.links.add(link{d.end(edge.Source), d.end(edge.Target), int32(edge.Line)})
	return d.Afford(edge.Line, max(len(d.Names), len(d.ends)), d.links.count)
}

// AddReverse lists the last edge again from its target to its source, without attributes.
// It reports whether it did, which it does not for a loop.
func (d *Document) AddReverse() bool {
	last := d.links.count - 1
	l := d.links.at(last)
	if l.source == l.target {
		return false
	}
	d.links.add(link{l.target, l.source, l.line})
	d.SetDirection(d.IsArc(last))
	return true
}

// Edges returns how many have been listed.
func (d *Document) Edges() int { return d.links.count }

// SetDirection overrules Directed for the edge that was listed last.
func (d *Document) SetDirection(directed bool) { d.setDirection(d.links.count-1, directed) }

// Ends returns each id that an edge refers to, in the order of first mention.
func (d *Document) Ends() []string { return d.ends }

// ReferBy has the edges know vertex v as references[v], in place of its id.
func (d *Document) ReferBy(references []string) {
	d.endOfVertex = nil
	clear(d.index)
	for v, reference := range references {
		d.index[reference] = int32(v)
	}
}

// Finish names the vertices by the first of the attributes that tells all apart.
func (d *Document) Finish(labelKeys ...string) error {
	if err := d.chooseWeight(); err != nil {
		return err
	}
	if err := d.resolveEdges(); err != nil {
		return err
	}
	return d.ChooseNames(labelKeys...)
}

func (d *Document) resolveEdges() error {
	const unknown = -1
	vertex := slices.Repeat([]int32{unknown}, len(d.ends))
	for i, id := range d.ends {
		if v, known := d.Find(id); known {
			vertex[i] = v
		}
	}
	var weights []string
	if d.WeightKey != "" && !d.Options.Unweighted {
		weights = d.EdgeAttributes.Values(d.WeightKey, d.links.count)
	}
	d.edges = make([]graph.Edge, 0, d.links.count)
	for i := range d.links.count {
		l, weight := d.links.at(i), ""
		for _, end := range [...]int32{l.source, l.target} {
			if vertex[end] == unknown {
				return text.Faultf(int(l.line), "this edge has the end %s, which is the id of no node", text.Quote(d.ends[end]))
			}
		}
		if weights != nil {
			weight = weights[i]
		}
		if len(weight) > longestWeight {
			return text.Faultf(int(l.line), "the weight %s is too long for a number; %s ignores %s",
				text.Quote(weight), option.Unweighted, d.Weight)
		}
		if err := d.Edge(int(l.line), vertex[l.source], vertex[l.target], strings.TrimSpace(weight)); err != nil {
			return text.WithHint(err, "%s ignores %s", option.Unweighted, d.Weight)
		}
	}
	return nil
}

func (d *Document) chooseWeight() error {
	keys := slices.Sorted(slices.Values(d.EdgeAttributes.Keys()))
	at := heading.Find(keys, heading.Weights...)
	if asked := d.Options.Weight; asked != "" {
		if at = heading.Named(keys, asked); at == heading.None {
			return text.Faultf(0, "no edge has the attribute %s; they have %s", text.Quote(asked), cmp.Or(text.QuoteAll(keys), "none"))
		}
	}
	if at != heading.None {
		d.WeightKey, d.Weight = keys[at], "attribute "+text.Quote(keys[at])
		return nil
	}
	keys = slices.DeleteFunc(keys, func(key string) bool { return !d.EdgeAttributes.IsNumeric(key) || heading.Is(key, "id", "key", "suid") })
	if len(keys) > 0 && !d.Options.Unweighted {
		d.Notice("no attribute is named weight, so %s was not used; choose one with %s",
			text.QuoteAll(keys), option.Weight)
	}
	return nil
}
