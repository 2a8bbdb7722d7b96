// Package graph holds undirected weighted graphs, their partitions and
// modularity.
//
// A loop of weight w adds w to the total weight and 2w to its vertex's degree,
// as in igraph and NetworkX.
package graph

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// The total weight stays in this range so that γ/2m and products with it are
// ordinary floating-point numbers.
const (
	minTotalWeight = 1e-280
	maxTotalWeight = 1e280
)

// Edge joins the vertices U and V. It is a loop when they are equal.
type Edge struct {
	U, V   int32
	Weight float64
}

// Graph is an immutable undirected graph on the vertices 0..n-1, stored as
// compressed rows. It is safe for concurrent use.
type Graph struct {
	start  []int
	target []int32
	// weight is nil if every edge weighs 1. Then ones serves all rows.
	weight, ones []float64
	loop         []float64
	// degree is the null-model weight. It is kept apart from the adjacency
	// because contraction sums it.
	degree   []float64
	names    []string
	total    float64
	integral bool
}

// New builds a graph on n vertices in O(n + edges). Repeated edges add up and
// edges of weight zero are dropped. A weight that is negative, NaN or infinite
// is an error.
func New(n int, edges []Edge) (*Graph, error) {
	if n < 0 || n > math.MaxInt32 {
		return nil, fmt.Errorf("a graph has between 0 and %d vertices, not %d", math.MaxInt32, n)
	}
	g := &Graph{start: make([]int, n+1), loop: make([]float64, n), degree: make([]float64, n), integral: true}
	unit := true
	for i, e := range edges {
		if e.U < 0 || int(e.U) >= n || e.V < 0 || int(e.V) >= n {
			return nil, fmt.Errorf("edge %d joins %d and %d, but the graph has %d vertices", i, e.U, e.V, n)
		}
		if !(e.Weight >= 0) || math.IsInf(e.Weight, 0) {
			return nil, fmt.Errorf("edge %d has weight %v, but a weight must be finite and not negative", i, e.Weight)
		}
		g.total += e.Weight
		g.degree[e.U] += e.Weight
		g.degree[e.V] += e.Weight
		g.integral = g.integral && e.Weight == math.Trunc(e.Weight)
		if e.U == e.V {
			g.loop[e.U] += e.Weight
		} else if e.Weight > 0 {
			g.start[e.U+1]++
			g.start[e.V+1]++
			unit = unit && e.Weight == 1
		}
	}
	if g.total != 0 && (g.total < minTotalWeight || g.total > maxTotalWeight) {
		return nil, fmt.Errorf("the weights add up to %g, outside the range %g to %g; rescale them, which leaves modularity unchanged",
			g.total, minTotalWeight, maxTotalWeight)
	}
	g.fillRows(edges, unit)
	g.sumRepeatedEdges()
	return g, nil
}

// NewNamed is New for a graph whose vertex v is called names[v]. The names
// must differ from each other.
func NewNamed(names []string, edges []Edge) (*Graph, error) {
	seen := make(map[string]struct{}, len(names))
	for _, name := range names {
		if _, repeated := seen[name]; repeated {
			return nil, fmt.Errorf("two vertices are named %q", name)
		}
		seen[name] = struct{}{}
	}
	g, err := New(len(names), edges)
	if err != nil {
		return nil, err
	}
	g.names = slices.Clone(names)
	return g, nil
}

// fillRows expects the length of row v in start[v+1].
func (g *Graph) fillRows(edges []Edge, unit bool) {
	n, longest := g.Vertices(), 0
	for v := range n {
		longest = max(longest, g.start[v+1])
		g.start[v+1] += g.start[v]
	}
	g.target = make([]int32, g.start[n])
	if unit {
		g.ones = slices.Repeat([]float64{1}, longest)
	} else {
		g.weight = make([]float64, g.start[n])
	}
	next := slices.Clone(g.start)
	for _, e := range edges {
		if e.U == e.V || e.Weight == 0 {
			continue
		}
		g.target[next[e.U]], g.target[next[e.V]] = e.V, e.U
		if !unit {
			g.weight[next[e.U]], g.weight[next[e.V]] = e.Weight, e.Weight
		}
		next[e.U]++
		next[e.V]++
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

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.degree) }

// Edges returns the number of adjacent pairs. Loops do not count.
func (g *Graph) Edges() int { return len(g.target) / 2 }

// Loops returns the number of vertices that have a loop. It takes O(n).
func (g *Graph) Loops() int {
	count := 0
	for _, w := range g.loop {
		if w > 0 {
			count++
		}
	}
	return count
}

// TotalWeight returns m, the weight of all edges and loops.
func (g *Graph) TotalWeight() float64 { return g.total }

// Integral reports whether the graph was built from whole weights only.
func (g *Graph) Integral() bool { return g.integral }

// Degree returns the weight of v's edges plus twice the weight of its loop.
func (g *Graph) Degree(v int) float64 { return g.degree[v] }

// Loop returns the weight of v's loop, or 0.
func (g *Graph) Loop(v int) float64 { return g.loop[v] }

// Neighbors returns the vertices adjacent to v, without v itself, and the
// weights of those edges. The order is fixed but unspecified. The slices belong
// to the graph and must not be changed.
func (g *Graph) Neighbors(v int) ([]int32, []float64) {
	from, to := g.start[v], g.start[v+1]
	if g.weight == nil {
		return g.target[from:to:to], g.ones[: to-from : to-from]
	}
	return g.target[from:to:to], g.weight[from:to:to]
}

// Rows returns all neighbours at once: those of v are target[start[v]:start[v+1]].
// weight parallels target, or is nil, which means that every edge weighs 1. The
// slices belong to the graph and must not be changed.
func (g *Graph) Rows() (start []int, target []int32, weight []float64) {
	return g.start, g.target, g.weight
}

// Name returns v's name, or its number in a graph without names.
func (g *Graph) Name(v int) string {
	if g.names == nil {
		return strconv.Itoa(v)
	}
	return g.names[v]
}
