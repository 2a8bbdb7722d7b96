package heuristics

import "github.com/modmax/modmax/heuristics/internal/core"

// leiden takes time in proportion to the edges, and returns connected communities.
func leiden(e *core.Engine, g *core.Graph, _ *Options) []int32 {
	labels := e.TwoLeidens(g)
	e.Connect(g, labels)
	return labels
}
