// Package gml reads and writes the Graph Modelling Language.
package gml

import (
	"slices"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/element"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
)

type reader struct {
	*network.Document
	scanner    *scanner
	properties element.Properties
	// position has x, y and z from the graphics of this node, and positions those of all.
	position  element.Properties
	positions network.Attributes
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	s := newScanner(file.Open())
	r := &reader{Document: network.NewDocument(b), scanner: s}
	for s.findGraph(); s.more(); {
		switch {
		case s.is("node"):
			s.Fail(r.AddNode(r.readElement(false)))
		case s.is("edge"):
			s.Fail(r.AddEdge(r.readElement(true)))
		case s.is("directed") && !s.atList():
			b.Directed = s.property().Value != "0"
		case !s.is("multigraph"):
			b.Omit("attributes of the whole graph")
		}
	}
	others := false
	for s.more() {
		others = others || s.is("graph") && s.atList()
	}
	if s.Err() != nil {
		return s.Err()
	}
	if others {
		b.Notice(network.OnlyFirstGraph)
		b.Omit("further graphs")
	}
	r.keepPositions()
	b.Original = file
	return r.Finish(namedBy...)
}

var namedBy = []string{network.LabelKey, "name"}

func (r *reader) readElement(isEdge bool) network.Element {
	s := r.scanner
	e := network.Element{Line: s.keyLine}
	if !s.atList() {
		s.Failf("expected [ after %s", s.key)
	}
	r.properties.Reset()
	r.position.Reset()
	for s.enter(); s.more(); {
		switch key := cursor.View(s.key); {
		case !s.atList():
			r.set(s.property(), isEdge)
		case key == "graphics" && !isEdge:
			r.readGraphics()
		case key == "graphics" || key == "LabelGraphics":
			r.Omit("styles")
		default:
			r.Omit("attributes that are lists")
		}
	}
	for _, p := range r.position.List() {
		r.positions.Set(len(r.Names), p)
	}
	e.ID = r.take("id")
	if isEdge {
		e.Source, e.Target = r.take("source"), r.take("target")
	}
	e.Properties = r.properties.List()
	return e
}

// set lets the last value of a repeated key count, unless that leaves the graph in doubt.
func (r *reader) set(p network.Property, isEdge bool) {
	if earlier, repeated := r.properties.Get(p.Key); repeated && earlier.Value != p.Value {
		if !isEdge && p.Key == "id" || isEdge && (p.Key == "source" || p.Key == "target") {
			r.scanner.Failf("%s is given twice, as %s and as %s", p.Key, text.Quote(earlier.Value), text.Quote(p.Value))
		}
		r.Omit("attributes that are lists")
	}
	r.properties.Set(r.scanner.Cursor, p)
}

func (r *reader) take(key string) string {
	p, _ := r.properties.Take(key)
	return p.Value
}

var axes = []string{"x", "y", "z"}

func (r *reader) readGraphics() {
	s := r.scanner
	for s.enter(); s.more(); {
		if s.atList() || !slices.Contains(axes, cursor.View(s.key)) {
			r.Omit("styles")
		} else {
			r.position.Set(s.Cursor, s.property())
		}
	}
}

// keepPositions yields to attributes of the same keys.
func (r *reader) keepPositions() {
	own := r.VertexAttributes.Keys()
	for _, axis := range r.positions.Keys() {
		if slices.Contains(own, axis) {
			r.Omit("positions")
			continue
		}
		for v, value := range r.positions.Values(axis, len(r.Names)) {
			if value != "" {
				r.VertexAttributes.SetDrawn(v, network.Property{Key: axis, Value: value, Kind: network.Real})
			}
		}
	}
}
