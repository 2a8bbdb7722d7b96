package network

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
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
	// alone has the ends whose partners are missing.
	alone []loneEnd
	// lines parallels edges. It is kept only where an edge may be refused later.
	lines []int
	// These count the edges by what the file says of their weight.
	weighted, unweighted, zero, negative int
	// symmetric says that the directions cancel, since each arc has its reverse.
	symmetric bool
	room      room
	// blankDiagonal counts the entries on a diagonal that are no finite number.
	blankDiagonal int
	// missingEntries counts the others that were not observed.
	missingEntries int
	// Held is set for an input that a front end holds in memory.
	Held *Held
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
	return b.addWeighted(line, graph.Edge{U: u, V: v, Weight: w}, weight)
}

// WeightedEdge is Edge for a weight that is not spelled.
func (b *Builder) WeightedEdge(line int, u, v int32, weight float64) error {
	switch {
	case b.Options.Unweighted:
		return b.Edge(line, u, v, "")
	case weight < 0 && b.Options.Negative == "", math.IsNaN(weight), math.IsInf(weight, 0):
		// Only a fault needs the text.
		return b.Edge(line, u, v, strconv.FormatFloat(weight, 'g', -1, 64))
	}
	return b.addWeighted(line, graph.Edge{U: u, V: v, Weight: weight}, "")
}

func (b *Builder) addWeighted(line int, e graph.Edge, spelled string) (err error) {
	if e.Weight, err = b.settleSign(line, spelled, e.Weight); err != nil {
		return err
	}
	b.weighted++
	return b.add(line, e)
}

func (b *Builder) add(line int, e graph.Edge) error {
	b.edges = append(b.edges, e)
	if b.Options.Duplicates == RejectDuplicates || b.Options.Bipartite {
		b.lines = append(b.lines, line)
	}
	return b.Afford(line, len(b.Names), len(b.edges))
}

// Expect makes room for so many edges.
func (b *Builder) Expect(edges int) error {
	if err := b.Afford(0, len(b.Names), edges); err != nil {
		return err
	}
	b.edges = slices.Grow(b.edges, edges)
	return nil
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
