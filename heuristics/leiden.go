package heuristics

import "github.com/modmax/modmax/heuristics/internal/core"

// leiden takes time in proportion to the edges.
func leiden(e *core.Engine, g *core.Graph, _ *Options) []int32 { return e.TwoLeidens(g) }
