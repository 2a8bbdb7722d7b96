package network

import (
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// The values of Options.Negative.
const (
	KeepNegative = "signed"
	DropNegative = "drop"
)

// settleSign returns the weight that an edge gets under the options.
func (b *Builder) settleSign(line int, spelled string, weight float64) (float64, error) {
	switch {
	case weight < 0 && b.Options.Negative == DropNegative:
		b.negative++
		return 0, nil
	case weight < 0 && b.Options.Negative != KeepNegative:
		return 0, text.Faultf(line, "the weight %s is negative; %s keeps such edges, and %s leaves them out",
			text.Quote(spelled), option.With(option.Negative, KeepNegative), option.With(option.Negative, DropNegative))
	case weight == 0:
		b.zero++
	case b.Options.SignsOnly:
		return math.Copysign(1, weight), nil
	}
	return weight, nil
}

func (b *Builder) kind() graph.Kind {
	kind := graph.Kind{Directed: b.Options.Directed, Signed: b.Options.Negative == KeepNegative}
	if b.Options.Bipartite {
		kind.Sides = append([]uint8{}, b.Sides...)
	}
	return kind
}

// orient turns each edge that has no direction into two arcs.
func (b *Builder) orient() {
	b.edges = slices.Clone(b.edges)
	doubled := 0
	for i, e := range b.edges {
		if b.IsArc(i) {
			continue
		}
		doubled++
		if e.U == e.V {
			b.edges[i].Weight *= 2
			continue
		}
		b.edges = append(b.edges, graph.Edge{U: e.V, V: e.U, Weight: e.Weight})
		if b.lines != nil {
			b.lines = append(b.lines, b.lines[i])
		}
	}
	if doubled > 0 {
		b.Notice("the file has %s without direction, and each counts as an arc both ways", text.Plural(doubled, "edge", "edges"))
	}
}
