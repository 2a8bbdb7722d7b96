package graphio

import (
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
)

// Inspection has the counts by which a user can tell whether a graph was read rightly.
type Inspection struct {
	Vertices, Edges, Loops int
	// Isolated counts the components of one vertex, and LargestComponent the vertices of the largest.
	Components, Isolated, LargestComponent int
	// Sides counts the vertices on each side of two-mode data, and is nil otherwise.
	Sides []int
	// MinWeight and MaxWeight have their signs. They are 0 in a graph without edges.
	MinWeight, MaxWeight, TotalWeight float64
}

// Inspect takes O(vertices + edges).
func (in *Input) Inspect() Inspection {
	g := in.Graph
	s := Inspection{Vertices: g.Vertices(), Edges: g.Edges(), Loops: g.Loops(), TotalWeight: g.TotalWeight()}
	if in.Sides != nil {
		s.Sides = make([]int, 2)
		for _, side := range in.Sides {
			s.Sides[side-1]++
		}
	}
	s.MinWeight, s.MaxWeight = weightRange(g)
	for _, size := range componentSizes(g) {
		s.Components++
		s.LargestComponent = max(s.LargestComponent, size)
		if size == 1 {
			s.Isolated++
		}
	}
	return s
}

func weightRange(g *graph.Graph) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for v := range g.Vertices() {
		_, out, _ := g.Arcs(v)
		for _, w := range append(slices.Clip(out), g.SignedLoop(v)) {
			if w != 0 {
				least, greatest = min(least, w), max(greatest, w)
			}
		}
	}
	if least > greatest {
		return 0, 0
	}
	return least, greatest
}

func componentSizes(g *graph.Graph) (sizes []int) {
	seen := make([]bool, g.Vertices())
	var queue []int32
	for root := range g.Vertices() {
		if seen[root] {
			continue
		}
		seen[root] = true
		queue = append(queue[:0], int32(root))
		for next := 0; next < len(queue); next++ {
			neighbours, _ := g.Neighbors(int(queue[next]))
			for _, v := range neighbours {
				if !seen[v] {
					seen[v] = true
					queue = append(queue, v)
				}
			}
		}
		sizes = append(sizes, len(queue))
	}
	return sizes
}
