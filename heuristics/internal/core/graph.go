// Package core holds what the heuristics share: a flat graph, vertex moves,
// merges and contraction.
//
// Gains are in units of edge weight: a gain of g raises modularity by g/m.
package core

import (
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/memory"
)

// Graph is one level of a multilevel search. Its rows leave out loops, which no
// move affects.
type Graph struct {
	// Row v is target[begin[v]:end[v]]. There may be gaps between rows, so that
	// they can be written in parallel.
	begin, end []int
	target     []int32
	// weight is nil if every edge weighs 1. Then ones serves all rows.
	weight, ones []float64
	arcs         int

	// Degree is the null-model weight of each vertex.
	Degree []float64
	// M is the total weight of the original graph, and Null is γ/2m.
	M, Null float64
	// Loops is their weight in the original graph. Coarser levels leave it 0.
	Loops float64
	// Tolerance times a vertex's degree is the gain that its move must exceed.
	// It keeps rounding errors from making a search cycle.
	Tolerance float64
}

// NewGraph shares the adjacency of g, which must have an edge or a loop.
func NewGraph(g *graph.Graph, gamma float64) *Graph {
	start, target, weight := g.Rows()
	n := g.Vertices()
	flat := &Graph{
		begin: start[:n], end: start[1:], target: target, weight: weight, arcs: len(target),
		Degree: memory.Make[float64](n), M: g.TotalWeight(), Null: gamma / (2 * g.TotalWeight()),
		Tolerance: 1e-11 * max(1, gamma),
	}
	longest := 0
	for v := range n {
		flat.Degree[v] = g.Degree(v)
		flat.Loops += g.Loop(v)
		longest = max(longest, start[v+1]-start[v])
	}
	if weight == nil {
		flat.ones = slices.Repeat([]float64{1}, longest)
	}
	return flat
}

// Size returns the number of vertices.
func (g *Graph) Size() int { return len(g.Degree) }

// Weighted is false if the graph is known to have unit weights only.
func (g *Graph) Weighted() bool { return g.weight != nil }

// Arcs returns twice the number of edges.
func (g *Graph) Arcs() int { return g.arcs }

// MeanWeight returns that of the edges, of which there must be one.
func (g *Graph) MeanWeight() float64 {
	total := 0.0
	for v := range int32(g.Size()) {
		_, weights := g.Row(v)
		for _, w := range weights {
			total += w
		}
	}
	return total / float64(g.arcs)
}

// Row returns v's neighbours and the weights of those edges.
func (g *Graph) Row(v int32) ([]int32, []float64) {
	from, to := g.begin[v], g.end[v]
	if g.weight == nil {
		return g.target[from:to], g.ones[:to-from]
	}
	return g.target[from:to], g.weight[from:to]
}

// Targets returns v's neighbours.
func (g *Graph) Targets(v int32) []int32 { return g.target[g.begin[v]:g.end[v]] }

// prefetch loads the rows of a few vertices all at once. One by one, each would
// wait for memory in turn.
func (g *Graph) prefetch(links *Links, vertices []int32) {
	if g.arcs < minSharedArcs {
		return
	}
	seen, last := 0.0, len(g.target)-1
	for _, v := range vertices {
		first := min(g.begin[v], last)
		seen += g.Degree[v] + float64(g.target[first]+g.target[max(g.end[v]-1, 0)])
		if g.weight != nil {
			seen += g.weight[first]
		}
	}
	links.prefetched = seen
}

// Value returns m·Q less the weight of the loops. Labels must be below Size.
func (g *Graph) Value(labels []int32) float64 {
	total := make([]float64, g.Size())
	inner := 0.0
	for v, c := range labels {
		total[c] += g.Degree[v]
		targets, weights := g.Row(int32(v))
		for i, u := range targets {
			if labels[u] == c {
				inner += weights[i]
			}
		}
	}
	for _, d := range total {
		inner -= g.Null * d * d
	}
	return inner / 2
}

// MergeGain returns the gain of joining two communities with these degree sums
// and this weight between them.
func (g *Graph) MergeGain(between, first, second float64) float64 {
	return between - g.Null*first*second
}

// reshape makes g an unfilled graph at the same scale as like, in the memory
// that it already has.
func (g *Graph) reshape(like *Graph, n, arcs int) {
	*g = Graph{
		begin: resize(g.begin, n), end: resize(g.end, n), Degree: resize(g.Degree, n),
		target: resize(g.target, arcs), weight: resize(g.weight, arcs),
		M: like.M, Null: like.Null, Tolerance: like.Tolerance,
	}
}

// Induce makes g the subgraph of whole on members, with their degrees unchanged.
// position is workspace: it has a zero for each vertex of whole, and is left so.
func (g *Graph) Induce(whole *Graph, members, position []int32) {
	arcs := 0
	for i, v := range members {
		position[v] = int32(i + 1)
		arcs += len(whole.Targets(v))
	}
	g.reshape(whole, len(members), arcs)
	for i, v := range members {
		g.begin[i], g.Degree[i] = g.arcs, whole.Degree[v]
		targets, weights := whole.Row(v)
		for j, u := range targets {
			if position[u] != 0 {
				g.target[g.arcs], g.weight[g.arcs] = position[u]-1, weights[j]
				g.arcs++
			}
		}
		g.end[i] = g.arcs
	}
	for _, v := range members {
		position[v] = 0
	}
}

// resize returns a slice of length n with arbitrary content.
func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return memory.Make[T](n)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return memory.Make[T](n)
	}
	clear(s[:n])
	return s[:n]
}
