// Package xmlgraph has what GraphML and GEXF share.
package xmlgraph

import (
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xmlscan"
)

// Nesting is what Network.Unkept calls nodes inside nodes.
const Nesting = "the nesting of nodes"

// Reader takes a graph from the tags of a file. Its faults go to the Scanner.
type Reader struct {
	*xmlscan.Scanner
	Document           *network.Document
	NodeKeys, EdgeKeys *Keys
	graphs             int
}

// Read has walk visit the children of the root. namedBy is as in network.Capacity.
func Read(file *source.File, b *network.Builder, root string, namedBy []string, walk func(*Reader)) error {
	r := &Reader{Document: network.NewDocument(b)}
	r.NodeKeys, r.EdgeKeys = newKeys(r, &b.VertexAttributes), newKeys(r, &b.EdgeAttributes)
	if err := r.pass(file, root, walk); err != nil {
		return err
	}
	if r.NodeKeys.late || r.EdgeKeys.late {
		// Some values came before the declarations that say what they are.
		r.Document.Restart()
		if err := r.pass(file, root, walk); err != nil {
			return err
		}
	}
	if r.graphs > 1 {
		b.Notice(network.OnlyFirstGraph)
		b.Omit("the other graphs")
	}
	r.NodeKeys.storeDefaults(len(b.Names))
	r.EdgeKeys.storeDefaults(r.Document.Edges())
	b.Original = file
	return r.Document.Finish(namedBy...)
}

func (r *Reader) pass(file *source.File, root string, walk func(*Reader)) error {
	r.Scanner, r.graphs = xmlscan.New(file.Open(), root), 0
	line := r.Line()
	walk(r)
	if err := r.Finish(); err != nil {
		return err
	}
	if r.graphs == 0 {
		return text.Faultf(line, "there is no <graph>")
	}
	return nil
}

// IsFirstGraph is called for each <graph> of the root.
func (r *Reader) IsFirstGraph() bool {
	r.graphs++
	return r.graphs == 1
}

// AddNode adds the one that starts here, and returns its number.
func (r *Reader) AddNode() int {
	r.NodeKeys.used = true
	r.Fail(r.Document.AddNode(network.Element{Line: r.Line(), ID: r.Get("id")}))
	return len(r.Document.Names) - 1
}

// AddEdge adds the one that starts here, and returns its number.
func (r *Reader) AddEdge(directed bool) int {
	r.EdgeKeys.used = true
	d := r.Document
	r.Fail(d.AddEdge(network.Element{Line: r.Line(), ID: r.Get("id"), Source: r.Get("source"), Target: r.Get("target")}))
	if directed != d.Directed {
		d.SetDirection(directed)
	}
	return d.Edges() - 1
}

// Place gives a vertex one coordinate in the drawing, unless the file has another use for its name.
func (r *Reader) Place(v int, axis, value string) {
	switch {
	case value == "":
	case r.NodeKeys.Has("x") || r.NodeKeys.Has("y") || r.NodeKeys.Has(axis):
		r.Document.Omit("positions")
	default:
		r.Document.VertexAttributes.SetDrawn(v, network.Property{Key: axis, Value: value, Kind: network.Real})
	}
}
