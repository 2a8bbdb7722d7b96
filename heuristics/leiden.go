package heuristics

import "github.com/modmax/modmax/heuristics/internal/core"

const leidenIterations = 2

// leiden takes time in proportion to the edges, and returns connected communities.
func leiden(e *core.Engine, g *core.Graph, _ *Options) []int32 {
	labels := core.Singletons(g.Size())
	for range leidenIterations {
		e.Leiden(g, labels)
	}
	e.Connect(g, labels)
	return labels
}
