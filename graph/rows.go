package graph

import (
	"context"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/parallel"
)

const (
	// Each filler takes a run of the edges, and needs a position for each vertex.
	maxFillers     = 4
	edgesPerFiller = 1 << 15
)

// fillRows keeps the order of the edges, however many threads share them.
func (g *Graph) fillRows(edges []Edge, unit bool) {
	fillers := min(parallel.Threads(0), maxFillers, 1+len(edges)/edgesPerFiller)
	share := func(i int) []Edge { return edges[i*len(edges)/fillers : (i+1)*len(edges)/fillers] }
	positions := make([][]int, fillers)
	parallel.For(context.Background(), fillers, fillers, func(i int) {
		count := memory.Make[int](g.Vertices())
		for _, e := range share(i) {
			if e.U != e.V && e.Weight != 0 {
				count[e.U]++
				count[e.V]++
			}
		}
		positions[i] = count
	})
	arcs, longest := 0, 0
	for v := range g.Vertices() {
		for _, next := range positions {
			arcs, next[v] = arcs+next[v], arcs
		}
		g.start[v+1], longest = arcs, max(longest, arcs-g.start[v])
	}
	if g.target = memory.Make[int32](arcs); unit {
		g.ones = slices.Repeat([]float64{1}, longest)
	} else {
		g.weight = memory.Make[float64](arcs)
	}
	parallel.For(context.Background(), fillers, fillers, func(i int) { g.fill(share(i), positions[i]) })
}

func (g *Graph) fill(edges []Edge, next []int) {
	for _, e := range edges {
		if e.U == e.V || e.Weight == 0 {
			continue
		}
		g.target[next[e.U]], g.target[next[e.V]] = e.V, e.U
		if g.weight != nil {
			g.weight[next[e.U]], g.weight[next[e.V]] = e.Weight, e.Weight
		}
		next[e.U]++
		next[e.V]++
	}
}

func (g *Graph) sumDegrees() {
	for v := range g.degree {
		degree := 2 * g.loop[v]
		if _, weights := g.Neighbors(v); g.weight == nil {
			degree += float64(len(weights))
		} else {
			for _, w := range weights {
				degree += w
			}
		}
		g.degree[v] = degree
	}
}

func (g *Graph) hasRepeatedEdges() bool {
	lastRow := slices.Repeat([]int32{-1}, g.Vertices())
	for v := range int32(g.Vertices()) {
		for _, u := range g.target[g.start[v]:g.start[v+1]] {
			if lastRow[u] == v {
				return true
			}
			lastRow[u] = v
		}
	}
	return false
}

func (g *Graph) sumRepeatedEdges() {
	if !g.hasRepeatedEdges() {
		return
	}
	if g.weight == nil {
		g.weight = slices.Repeat([]float64{1}, len(g.target))
	}
	n := g.Vertices()
	slot := slices.Repeat([]int{-1}, n)
	kept := 0
	for v := range n {
		from, to := g.start[v], g.start[v+1]
		g.start[v] = kept
		for i := from; i < to; i++ {
			u := g.target[i]
			if slot[u] >= g.start[v] {
				g.weight[slot[u]] += g.weight[i]
				continue
			}
			slot[u] = kept
			g.target[kept], g.weight[kept] = u, g.weight[i]
			kept++
		}
	}
	g.start[n] = kept
	g.target, g.weight = g.target[:kept], g.weight[:kept]
}
