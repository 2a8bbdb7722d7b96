// Package xmlgraph has what GraphML and GEXF share.
package xmlgraph

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/graphio/internal/xmltree"
)

// Keys are the attributes that a file declares for its nodes or its edges.
type Keys struct {
	names    map[string]string
	defaults []network.Property
}

func (k *Keys) Declare(key *xmltree.Element, name string) {
	if k.names == nil {
		k.names = map[string]string{}
	}
	k.names[key.Get("id")] = cmp.Or(name, key.Get("id"))
	for value := range key.All("default") {
		if len(k.defaults) < network.MaxDefaults || heading.Find([]string{name}, heading.Weights...) == 0 && len(k.defaults) < 2*network.MaxDefaults {
			k.defaults = append(k.defaults, network.Property{Key: k.names[key.Get("id")], Value: value.Text()})
		}
	}
}

// Element has the defaults first, so that later values replace them.
func (k *Keys) Element(e *xmltree.Element) network.Element {
	return network.Element{Line: e.Line, ID: e.Get("id"), Source: e.Get("source"), Target: e.Get("target"), Properties: slices.Clone(k.defaults)}
}

func (k *Keys) Set(e *network.Element, id, value string) {
	if value != "" {
		e.Properties = append(e.Properties, network.Property{Key: cmp.Or(k.names[id], id), Value: value})
	}
}

func FirstGraph(root *xmltree.Element, b *network.Builder) (*xmltree.Element, error) {
	graphs := slices.Collect(root.All("graph"))
	if len(graphs) == 0 {
		return nil, text.Faultf(root.Line, "there is no <graph>")
	}
	if len(graphs) > 1 {
		b.Notice(network.OnlyFirstGraph)
	}
	return graphs[0], nil
}

// Names escapes the name of each vertex.
func Names(c network.Content) ([]string, error) {
	names := make([]string, c.Graph.Vertices())
	for v := range names {
		name := c.Graph.Name(v)
		if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xfffe || r == 0xffff }) {
			return nil, fmt.Errorf("XML cannot hold a character in the name %s", text.Quote(name))
		}
		names[v] = text.EscapeEntities(name, false)
	}
	return names, nil
}

const Declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
