package network

import "github.com/modmax/modmax/graphio/internal/text"

const (
	maxVertices = 200_000_000
	maxEdges    = 1_000_000_000
	// FreeVertices is how many a file may declare beyond one for each of its bytes.
	FreeVertices = 1_000_000
	// MaxDefaults keeps a small file from giving a great many values to each element.
	MaxDefaults = 64
)

// room is the size up to which the graph is known to fit.
type room struct{}

// Afford reports whether a graph of this size is within the limits. It is cheap enough
// to call for each element.
func (b *Builder) Afford(line, vertices, edges int) error {
	if vertices > maxVertices || edges > maxEdges {
		return text.Faultf(line, "the graph exceeds the limit of %d vertices or %d edges", maxVertices, maxEdges)
	}
	return nil
}
