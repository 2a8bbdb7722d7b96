package network

import (
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// Finish builds the graph.
func (b *Builder) Finish() (*Network, error) {
	if err := b.Afford(0, len(b.Names), len(b.edges)); err != nil {
		return nil, err
	}
	if err := b.Decimals.check(); err != nil {
		return nil, err
	}
	if b.Held == nil || b.Held.IsTable {
		b.Remark(suspect.Notices(b.Names, "name", "vertices")...)
	}
	if b.Options.Bipartite {
		if err := b.settleSides(); err != nil {
			return nil, err
		}
	} else if b.Sides != nil {
		b.noticeSides()
	}
	if err := b.settleHeld(); err != nil {
		return nil, err
	}
	b.noticeWeights()
	hasArcs := b.hasArcs(len(b.edges))
	b.First = slices.Clone(b.edges[:min(len(b.edges), shownEdges)])
	if hasArcs || len(b.EdgeAttributes.keys) > 0 {
		b.Listed = b.edges
	}
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	b.Graph = g
	b.Merged = b.Merged || b.negative > 0 || b.Options.SignsOnly
	if hasArcs && !b.Options.Directed {
		b.dropDirection()
	}
	// In a graph object, that is no sign of a misreading.
	if g.TotalWeight() == 0 && !b.isGraphObject() {
		b.Notice("the graph has no edges, so every vertex stays alone and modularity is 0")
	}
	// A copy lets go of the builder's index and edges.
	network := b.Network
	return &network, nil
}

func (b *Builder) dropDirection() {
	switch {
	case b.symmetric && b.Mirrored:
		// A symmetric matrix is the usual way to write an undirected graph.
		b.Directed, b.directions, b.Listed = false, nil, nil
	case !b.symmetric && !b.Options.Bipartite && b.Graph.Edges() > 0:
		b.Notice("the direction of edges was dropped; %s keeps it", option.Directed)
	}
}

func (b *Builder) noticeWeights() {
	if b.weighted == 0 {
		b.Weight = ""
	} else if b.unweighted > 0 {
		b.Notice("%s no weight and got weight 1", text.Plural(b.unweighted, "edge had", "edges had"))
	}
	if b.missingEntries > 0 {
		b.Notice("%s missing, and gave no edge", text.Plural(b.missingEntries, "entry is", "entries are"))
	}
	if b.blankDiagonal > 0 {
		b.Notice("%s no finite number, and gave no loop", text.Plural(b.blankDiagonal, "entry on the diagonal is", "entries on the diagonal are"))
	}
	if b.negative > 0 {
		b.Notice("%s left out", text.Plural(b.negative, "negative edge", "negative edges"))
	}
	if b.zero > 0 {
		b.Notice("%s of weight 0 dropped", text.Plural(b.zero, "edge", "edges"))
	}
}

// build looks for repeated pairs only if the graph shows that there may be some.
func (b *Builder) build() (*graph.Graph, error) {
	if b.isGraphObject() {
		return b.newGraph()
	}
	if b.Options.Directed {
		b.orient()
	} else {
		g, err := b.newGraph()
		if err == nil && g.Edges()+g.Loops()+b.zero+b.negative == len(b.edges) {
			return g, nil
		}
		if b.Listed != nil {
			b.edges = slices.Clone(b.edges)
		}
	}
	if err := b.mergeDuplicates(); err != nil {
		return nil, err
	}
	return b.newGraph()
}

func (b *Builder) newGraph() (*graph.Graph, error) {
	names := b.Names
	if b.Held != nil && !b.Held.IsTable && b.Held.Names == nil {
		// The front end numbers the vertices as the graph does.
		names = nil
	}
	return graph.NewOfKind(len(b.Names), names, b.edges, b.kind())
}
