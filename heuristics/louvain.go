package heuristics

import "github.com/modmax/modmax/heuristics/internal/core"

// louvain moves vertices until none gains, contracts the communities, and repeats.
func louvain(e *core.Engine, g *core.Graph, _ *Options) []int32 {
	var levels core.Hierarchy
	for {
		labels := core.Singletons(g.Size())
		if !e.Settle(g, labels) || e.Stopped() {
			return levels.Unfold(labels, nil)
		}
		g = levels.Coarsen(e, g, labels)
	}
}
