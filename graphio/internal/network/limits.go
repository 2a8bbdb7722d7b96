package network

import (
	"fmt"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

const (
	maxVertices = 200_000_000
	maxEdges    = 1_000_000_000
	// FreeVertices is how many a file may declare beyond one for each of its bytes.
	FreeVertices = 1_000_000
	// MaxDefaults keeps a small file from giving a great many values to each element.
	MaxDefaults = 64
)

// The bytes that a graph takes while it is read.
const (
	// These are for the Builder's own lists. A name is short if the file only counts it.
	listedEdgeBytes, namedVertexBytes = 16, 24
	// These are for Finish: two arcs with weights, and the arrays over the vertices.
	builtEdgeBytes, builtVertexBytes = 24, 56
)

// room is the size up to which the graph is known to fit.
type room struct{ vertices, edges int }

// Afford reports whether a graph of this size is within the limits, and can be built in
// the memory that is left. It is cheap enough to call for each element.
func (b *Builder) Afford(line, vertices, edges int) error {
	if vertices <= b.room.vertices && edges <= b.room.edges {
		return nil
	}
	return b.makeRoom(line, vertices, edges)
}

// makeRoom measures the memory in use, which counts the attributes and whatever else the
// reader holds. It looks a little ahead, so that it is seldom needed.
func (b *Builder) makeRoom(line, vertices, edges int) error {
	if vertices > maxVertices || edges > maxEdges {
		return text.Faultf(line, "the graph exceeds the limit of %d vertices or %d edges", maxVertices, maxEdges)
	}
	const step = 1 << 12
	// Callers count in different ways, so the room never shrinks.
	ahead := room{
		vertices: max(b.room.vertices, min(vertices+vertices/32+step, maxVertices)),
		edges:    max(b.room.edges, min(edges+edges/32+step, maxEdges)),
	}
	needed := builtEdgeBytes*int64(ahead.edges) + listedEdgeBytes*int64(max(ahead.edges-cap(b.edges), 0)) +
		builtVertexBytes*int64(ahead.vertices) + namedVertexBytes*int64(max(ahead.vertices-len(b.Names), 0))
	if err := memory.Afford(needed); err != nil {
		return fmt.Errorf("%w, %w", text.Faultf(line, "with %s so far", sizeText(vertices, edges)), err)
	}
	b.room = ahead
	return nil
}

func sizeText(vertices, edges int) string {
	if vertices > edges {
		return text.Plural(vertices, "vertex", "vertices")
	}
	return text.Plural(edges, "edge", "edges")
}
