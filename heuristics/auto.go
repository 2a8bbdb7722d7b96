package heuristics

import (
	"github.com/modmax/modmax/heuristics/internal/core"
	"github.com/modmax/modmax/heuristics/internal/memetic"
)

func auto(e *core.Engine, g *core.Graph, o *Options) []int32 {
	return memetic.Search(e, g, func(value float64, labels func() []int32) {
		if o.Progress((value + g.Offset) / g.Divisor); o.Improved != nil {
			o.Improved(partitionOf(labels()))
		}
	})
}
