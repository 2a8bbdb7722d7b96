// Package instances has classic graphs built in, and generates random ones.
//
// The data is in the public domain. It is that of graph-tool's collection, which
// has it from Mark Newman's.
package instances

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
)

//go:embed data/*.tsv
var data embed.FS

// Instance describes a built-in graph.
type Instance struct {
	Name, Description string
	// Credit is what a publication that uses the graph should cite.
	Credit string
}

var classics = []Instance{
	{"karate", "friendships in a karate club", "Zachary 1977"},
	{"dolphins", "associations of dolphins in Doubtful Sound", "Lusseau, Schneider, Boisseau, Haase, Slooten and Dawson 2003"},
	{"lesmis", "characters of Les Misérables, unweighted", "Knuth 1993"},
	{"polbooks", "books on US politics bought together", "V. Krebs, unpublished"},
	{"football", "US college football games of 2000", "Girvan and Newman 2002, with corrections by T. S. Evans"},
	{"adjnoun", "adjacent words in David Copperfield", "Newman 2006"},
	{"power", "the power grid of the western United States", "Watts and Strogatz 1998"},
}

// List returns the built-in graphs.
func List() []Instance { return slices.Clone(classics) }

// Load returns the graph with this name, or that of a recipe for Generate.
func Load(name string) (*graph.Graph, error) {
	if kind, _, _ := strings.Cut(name, ","); generators[kind].generate != nil {
		g, _, err := Generate(name)
		return g, err
	}
	var names []string
	for _, instance := range classics {
		names = append(names, instance.Name)
	}
	if !slices.Contains(names, name) {
		return nil, fmt.Errorf("there is no instance %q: choose one of %s, planted or lfr", name, strings.Join(names, ", "))
	}
	content, err := data.ReadFile("data/" + name + ".tsv")
	if err != nil {
		return nil, err
	}
	input, err := graphio.ReadGraph(bytes.NewReader(content), name, graphio.Options{Format: graphio.EdgeList})
	if err != nil {
		return nil, err
	}
	return input.Graph, nil
}
