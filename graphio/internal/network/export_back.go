package network

import (
	"slices"

	"github.com/modmax/modmax/graphio/internal/heading"
)

// CanWriteBack reports whether a Writer of this format should copy Original, in place of
// an Export. A partition is added to the user's file however that was read. A graph alone
// is copied only if no option changed it. namedBy is as in Capacity.
func (c Content) CanWriteBack(format string, namedBy ...string) bool {
	if c.Original == nil || c.Format != format {
		return false
	}
	return c.Partition != nil || !c.Merged && (c.HasArcs() || !c.Graph.Kind().Directed) && c.hasUsualWeights() && c.hasUsualNames(namedBy)
}

func (n *Network) hasUsualWeights() bool {
	keys := slices.Sorted(slices.Values(n.EdgeAttributes.Keys()))
	usual := heading.Find(keys, heading.Weights...)
	if n.Weight == "" {
		return usual == heading.None
	}
	return usual != heading.None && keys[usual] == n.WeightKey
}

func (n *Network) hasUsualNames(namedBy []string) bool {
	names := n.VertexNames()
	for _, key := range namedBy {
		labels := n.VertexAttributes.Values(key, len(names))
		if labels != nil && !n.VertexAttributes.drawn[key] && canName(labels) {
			return slices.Equal(labels, names)
		}
	}
	return n.IDs == nil
}
