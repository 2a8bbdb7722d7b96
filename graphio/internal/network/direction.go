package network

import "slices"

// direction is what one edge says of itself, in a file that may mix arcs and edges.
type direction uint8

const (
	asTheFile direction = iota
	arc
	undirected
)

func (n *Network) setDirection(edge int, directed bool) {
	for len(n.directions) <= edge {
		n.directions = append(n.directions, asTheFile)
	}
	n.directions[edge] = undirected
	if directed {
		n.directions[edge] = arc
	}
}

// IsArc reports whether the edge at a position in Listed has a direction.
func (n *Network) IsArc(edge int) bool {
	if edge >= len(n.directions) || n.directions[edge] == asTheFile {
		return n.Directed
	}
	return n.directions[edge] == arc
}

// HasArcs reports whether any edge has a direction.
func (n *Network) HasArcs() bool { return n.hasArcs(len(n.Listed)) }

func (n *Network) hasArcs(edges int) bool {
	someFollowTheFile := edges == 0 || len(n.directions) < edges || slices.Contains(n.directions, asTheFile)
	return n.Directed && someFollowTheFile || slices.Contains(n.directions, arc)
}

func (n *Network) hasOnlyArcs() bool {
	for edge := range n.Listed {
		if !n.IsArc(edge) {
			return false
		}
	}
	return true
}
