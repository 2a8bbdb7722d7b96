package heuristics

import (
	"math"

	"github.com/modmax/modmax/heuristics/internal/core"
)

const (
	maxAutoRuns = 200
	// autoWork is a few seconds.
	autoWork = 300_000_000
	// A run ends after this many iterations in a row that move nothing.
	autoPatience = 2
)

// auto keeps the best of many Leiden runs, each iterated until it is stable.
func auto(e *core.Engine, g *core.Graph, _ *Options) []int32 {
	var best []int32
	top := math.Inf(-1)
	for run := 0; run == 0 || run < maxAutoRuns && e.Work < autoWork && !e.Stopped(); run++ {
		labels := core.Singletons(g.Size())
		for idle := 0; idle < autoPatience && (run == 0 || e.Work < autoWork) && !e.Stopped(); idle++ {
			if e.Leiden(g, labels) {
				idle = -1
			}
		}
		e.Connect(g, labels)
		if value := g.Value(labels); value > top {
			best, top = labels, value
		}
	}
	return best
}
