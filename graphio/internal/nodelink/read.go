// Package nodelink reads and writes graphs in JSON.
package nodelink

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsonscan"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
)

type reader struct {
	*network.Document
	layout
	scanner *jsonscan.Scanner
	item    item
	inLinks bool
	// lacksIDs says that some node has none, and namedEnds that some end of an edge is
	// no number.
	lacksIDs, namedEnds bool
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	root, err := jsonscan.Survey(file.Open(), IsLayoutKey)
	if err != nil {
		return err
	}
	r := &reader{Document: network.NewDocument(b), layout: findLayout(root)}
	if err := r.check(); err != nil {
		return err
	}
	if root.Kind == jsonscan.List {
		if err := checkBareList(file, root); err != nil {
			return err
		}
	}
	b.Directed, b.Ordered = r.isDirected(b.Options.Directed), r.nodes.Kind.IsNested()
	if root.Get("graphs").Count > 1 {
		b.Notice(network.OnlyFirstGraph)
	}
	if r.hasOwnAttributes() {
		b.Omit("attributes of the whole graph")
	}
	if err := r.readEach(file, r.nodes, r.readNode); err != nil {
		return err
	}
	r.inLinks = true
	if err := r.readEach(file, r.links, r.readLink); err != nil {
		return err
	}
	return r.finish()
}

func (r *reader) readEach(file *source.File, part jsonscan.Outline, read func(line int) error) error {
	if !part.Kind.IsNested() {
		return nil
	}
	s := part.Open(file.Open())
	r.scanner = s
	for s.Enter(); s.More(); {
		r.item.reset()
		s.Fail(read(s.Line()))
	}
	return s.Err()
}

func (r *reader) readNode(line int) error {
	s := r.scanner
	// The JSON Graph Format has a map from ids to nodes.
	id := strings.Clone(s.Key())
	switch {
	case s.Kind() == jsonscan.Object:
		r.readMembers(&r.item.own)
		if r.mingled && r.isLink() {
			return nil
		}
		if id == "" {
			id = r.takeIDOrPosition()
		}
	case id == "":
		id = Name(s)
	}
	return r.AddNode(network.Element{Line: line, ID: id, Properties: r.item.properties()})
}

func (r *reader) takeIDOrPosition() string {
	if id, found := r.item.takeID(); found {
		return id.Value
	}
	r.lacksIDs = true
	return strconv.Itoa(len(r.Names))
}

// isLink tells the two kinds of Cytoscape's elements apart.
func (r *reader) isLink() bool {
	if group, stated := r.item.own.Take("group"); stated {
		return group.Value == "edges"
	}
	_, hasSource := r.item.inner.Get("source")
	_, hasTarget := r.item.inner.Get("target")
	return hasSource && hasTarget
}

func (r *reader) readLink(line int) error {
	switch r.scanner.Kind() {
	case jsonscan.Object:
		r.readMembers(&r.item.own)
	case jsonscan.List:
		r.readTuple()
	}
	if r.mingled && !r.isLink() {
		return nil
	}
	source, _ := r.item.take("source", "from")
	target, _ := r.item.take("target", "to")
	for _, end := range [...]network.Property{source, target} {
		if end.Value == "" {
			return text.Faultf(line, "an edge needs a source and a target")
		}
		if !r.Ordered {
			r.Vertex(end.Value)
		}
		r.namedEnds = r.namedEnds || end.Kind == network.Text
	}
	directed, stated := r.item.takeDirection()
	err := r.AddEdge(network.Element{Line: line, Source: source.Value, Target: target.Value, Properties: r.item.properties()})
	if stated {
		r.SetDirection(directed)
	}
	return err
}

// readTuple reads two ends, and a weight or the attributes.
func (r *reader) readTuple() {
	s, keys := r.scanner, [...]string{"source", "target", "weight"}
	s.Enter()
	for i := 0; s.More(); i++ {
		switch {
		case i == len(keys):
			s.Failf("an edge needs a source and a target, and at most a weight or its attributes after them")
		case i == 2 && s.Kind() == jsonscan.Object:
			r.readMembers(&r.item.inner)
		case s.Kind() != jsonscan.Null:
			r.readValue(&r.item.own, keys[i])
		}
	}
}

// finish settles whether the ends of edges are ids, positions or names.
func (r *reader) finish() error {
	isUnknown := func(end string) bool {
		_, known := r.Find(end)
		return !known
	}
	switch {
	case r.lacksIDs && r.namedEnds:
		for _, key := range []string{"label", "name"} {
			if names := r.VertexAttributes.Values(key, len(r.Names)); names != nil && text.AllDistinct(names) {
				r.ReferBy(names)
			}
		}
	case !r.lacksIDs && !r.namedEnds && slices.ContainsFunc(r.Ends(), isUnknown) && !slices.ContainsFunc(r.Names, text.IsNumber):
		r.Notice("the ends of edges are no ids, and were read as positions in the list of nodes")
		positions := make([]string, len(r.Names))
		for v := range positions {
			positions[v] = strconv.Itoa(v)
		}
		r.ReferBy(positions)
	}
	switch {
	case r.lacksIDs:
		return r.Finish("name", "label")
	case r.namedBy() != "":
		return r.Finish(r.namedBy())
	}
	return r.Finish()
}
