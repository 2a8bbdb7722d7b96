package network

import (
	"fmt"
	"maps"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/object"
)

// Held is what a Builder knows of an input that a front end holds in memory.
type Held struct {
	// IsTable says that cells name the vertices. IsGraph says that the input is a graph object, whose parallel edges
	// add up. A matrix is neither.
	IsTable, IsGraph bool
	// Names, if set, replace those that the reader finds.
	Names []string
	// Origins has the cell that names each vertex of a table.
	Origins []object.Cell
}

func (b *Builder) isGraphObject() bool { return b.Held != nil && b.Held.IsGraph }

func (b *Builder) noun() string {
	if b.Held != nil {
		return "input"
	}
	return "file"
}

// Place names a line in a message. A table in memory has rows instead.
func (b *Builder) Place(line int) string {
	if b.Held != nil {
		return fmt.Sprintf("row %d", line)
	}
	return fmt.Sprintf("line %d", line)
}

// NewVertex is Vertex for one that differs from all so far, even if its text does not.
func (b *Builder) NewVertex(name string) int32 {
	for _, isTaken := b.index[name]; isTaken; _, isTaken = b.index[name] {
		name = fmt.Sprintf("%s (vertex %d)", name, len(b.Names))
	}
	return b.Vertex(name)
}

// SetOrigin records a cell that names a vertex.
func (b *Builder) SetOrigin(v int32, at object.Cell) {
	b.growOrigins(int(v) + 1)
	b.Held.Origins[v] = at
}

func (b *Builder) growOrigins(vertices int) {
	for len(b.Held.Origins) < vertices {
		b.Held.Origins = append(b.Held.Origins, object.Nowhere)
	}
}

// followSplit gives each vertex that splitByEnds has made the origin of the one that had its name.
func (b *Builder) followSplit() {
	if b.Held == nil || !b.Held.IsTable {
		return
	}
	b.growOrigins(len(b.index))
	origins := make([]object.Cell, len(b.Names))
	for v, name := range b.Names {
		origins[v] = b.Held.Origins[b.index[name]]
	}
	b.Held.Origins = origins
}

// settleHeld gives the vertices their final order and names.
func (b *Builder) settleHeld() error {
	if b.Held == nil {
		return nil
	}
	if b.Held.IsTable {
		b.growOrigins(len(b.Names))
	}
	if b.Held.IsTable && b.Options.Bipartite && b.Columns != nil {
		b.sortBySide()
	}
	if b.Held.Names == nil {
		return nil
	}
	if len(b.Held.Names) != len(b.Names) {
		return text.Faultf(0, "there are %d names for %d vertices", len(b.Held.Names), len(b.Names))
	}
	b.Names = b.Held.Names
	return nil
}

// sortBySide lists the first side before the second, as a matrix does. A front end's labels follow that order.
func (b *Builder) sortBySide() {
	names := slices.Clone(b.Names)
	sides := slices.Clone(b.Sides)
	origins := slices.Clone(b.Held.Origins)
	position := make([]int32, len(names))
	next := int32(0)
	for _, side := range []uint8{1, 2} {
		for v := range names {
			if sides[v] != side {
				continue
			}
			position[v] = next
			b.Names[next] = names[v]
			b.Sides[next] = side
			b.Held.Origins[next] = origins[v]
			next++
		}
	}
	for i, e := range b.edges {
		b.edges[i] = graph.Edge{U: position[e.U], V: position[e.V], Weight: e.Weight}
	}
}

// AddGraph adds the vertices and edges of a graph object. If a direction is asked of one that has none, each edge
// becomes an arc both ways, and a loop one arc, as when NetworkX or igraph gives a graph direction.
func (b *Builder) AddGraph(g *object.Graph) error {
	b.Directed = b.Options.Directed
	b.Weight = "the caller"
	if err := b.DeclareVertices(0, g.Vertices, 0); err != nil {
		return err
	}
	if len(b.Held.Names) == g.Vertices {
		b.Names = b.Held.Names
	}
	for _, key := range slices.Sorted(maps.Keys(g.Attributes)) {
		for v, value := range g.Attributes[key] {
			b.VertexAttributes.Set(v, Property{Key: key, Value: value})
		}
	}
	if err := b.Expect(len(g.Sources)); err != nil {
		return err
	}
	var back []graph.Edge
	for i, u := range g.Sources {
		v := g.Targets[i]
		if err := b.addEdgeOf(g, i); err != nil {
			return fmt.Errorf("between %s and %s: %w", text.Quote(b.Names[u]), text.Quote(b.Names[v]), err)
		}
		if b.Directed && !g.Directed && u != v {
			back = append(back, graph.Edge{U: v, V: u, Weight: b.edges[i].Weight})
		}
	}
	b.edges = append(b.edges, back...)
	return nil
}

func (b *Builder) addEdgeOf(g *object.Graph, i int) error {
	if g.Weights == nil {
		return b.Edge(0, g.Sources[i], g.Targets[i], "")
	}
	return b.WeightedEdge(0, g.Sources[i], g.Targets[i], g.Weights[i])
}
