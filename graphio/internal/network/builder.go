package network

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
)

// shownEdges is the length of Network.First.
const shownEdges = 5

// Builder collects what a reader finds.
type Builder struct {
	Network
	Options Options
	// Names has the vertices so far.
	Names []string
	// Mirrored says that a symmetric listing is usual in the format.
	Mirrored bool
	Decimals DecimalStyle

	fileSize  int
	index     map[string]int32
	sideIndex [2]map[string]int32
	edges     []graph.Edge
	// lines parallels edges. It is kept only if duplicates are errors.
	lines []int
	// These count the edges by what the file says of their weight.
	weighted, unweighted, zero int
	// symmetric says that the directions cancel, since each arc has its reverse.
	symmetric bool
	room      room
	// blankDiagonal counts the entries on a diagonal that are no finite number.
	blankDiagonal int
}

// NewBuilder takes the size of the file's content, which limits what it may declare.
func NewBuilder(fileSize int, options Options) *Builder {
	return &Builder{Options: options, fileSize: fileSize, index: map[string]int32{}}
}

// Vertex returns the number of the vertex with this name, which it adds if new.
func (b *Builder) Vertex(name string) int32 {
	v, known := b.index[name]
	if !known {
		// The name must not keep the whole file in memory.
		name = strings.Clone(name)
		v = int32(len(b.Names))
		b.Names, b.index[name] = append(b.Names, name), v
	}
	return v
}

// Find looks for a vertex that Vertex has added.
func (b *Builder) Find(name string) (v int32, known bool) {
	v, known = b.index[name]
	return v, known
}

// Edge adds an edge with its weight as the file spells it, or "" for none.
func (b *Builder) Edge(line int, u, v int32, weight string) error {
	if weight == "" || b.Options.Unweighted {
		b.unweighted++
		return b.add(line, graph.Edge{U: u, V: v, Weight: 1})
	}
	w, err := b.Decimals.ParseWeight(line, weight)
	if err != nil {
		return err
	}
	b.weighted++
	if w == 0 {
		b.zero++
	}
	return b.add(line, graph.Edge{U: u, V: v, Weight: w})
}

func (b *Builder) add(line int, e graph.Edge) error {
	b.edges = append(b.edges, e)
	if b.Options.Duplicates == RejectDuplicates {
		b.lines = append(b.lines, line)
	}
	return b.Afford(line, len(b.Names), len(b.edges))
}

// Edges returns how many have been added.
func (b *Builder) Edges() int { return len(b.edges) }

// HasWeights reports whether any edge so far had a weight.
func (b *Builder) HasWeights() bool { return b.weighted > 0 }

// SetEdges is for a reader that has parsed all edges by itself. Their weights are
// positive and finite.
func (b *Builder) SetEdges(names []string, edges []graph.Edge, weighted bool) {
	b.Names, b.edges = names, edges
	if weighted {
		b.weighted = len(edges)
	} else {
		b.unweighted = len(edges)
	}
}

// SetDirection overrules Directed for the edge that was added last.
func (b *Builder) SetDirection(directed bool) { b.setDirection(len(b.edges)-1, directed) }

// Omit records something of the file that no attribute keeps.
func (b *Builder) Omit(what string) {
	const most = 20
	if len(b.Unkept) < most && !slices.Contains(b.Unkept, what) {
		b.Unkept = append(b.Unkept, strings.Clone(what))
	}
}

// Finish builds the graph.
func (b *Builder) Finish() (*Network, error) {
	if err := b.Afford(0, len(b.Names), len(b.edges)); err != nil {
		return nil, err
	}
	if err := b.Decimals.check(); err != nil {
		return nil, err
	}
	b.noticeWeights()
	b.Notices = append(b.Notices, suspect.Notices(b.Names, "name", "vertices")...)
	if b.Sides != nil {
		b.noticeSides()
	}
	hasArcs := b.hasArcs(len(b.edges))
	b.First = slices.Clone(b.edges[:min(len(b.edges), shownEdges)])
	if hasArcs || len(b.EdgeAttributes.keys) > 0 {
		b.Listed = b.edges
	}
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	if hasArcs && !b.symmetric && g.Edges() > 0 {
		b.Notice("the direction of edges was dropped")
	}
	if b.symmetric && b.Mirrored {
		// A symmetric matrix is the usual way to write an undirected graph.
		b.Directed, b.directions, b.Listed = false, nil, nil
	}
	if g.TotalWeight() == 0 {
		b.Notice("the graph has no edges, so every vertex stays alone and modularity is 0")
	}
	b.Graph = g
	// A copy lets go of the builder's index and edges.
	network := b.Network
	return &network, nil
}

func (b *Builder) noticeWeights() {
	if b.weighted == 0 {
		b.Weight = ""
	} else if b.unweighted > 0 {
		b.Notice("%s no weight and got weight 1", text.Plural(b.unweighted, "edge had", "edges had"))
	}
	if b.blankDiagonal > 0 {
		b.Notice("%s no finite number, and gave no loop", text.Plural(b.blankDiagonal, "entry on the diagonal is", "entries on the diagonal are"))
	}
	if b.zero > 0 {
		b.Notice("%s of weight 0 dropped", text.Plural(b.zero, "edge", "edges"))
	}
}

// build looks for repeated pairs only if the graph shows that there are some.
func (b *Builder) build() (*graph.Graph, error) {
	g, err := graph.NewNamed(b.Names, b.edges)
	if err == nil && g.Edges()+g.Loops()+b.zero == len(b.edges) {
		return g, nil
	}
	if b.Listed != nil {
		b.edges = slices.Clone(b.edges)
	}
	if err := b.mergeDuplicates(); err != nil {
		return nil, err
	}
	return graph.NewNamed(b.Names, b.edges)
}
