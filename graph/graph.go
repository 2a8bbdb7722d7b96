// Package graph holds weighted graphs, their partitions and modularity. A graph is
// undirected unless NewOfKind gives it direction, sides or signs.
//
// A loop of weight w adds w to the total weight and 2w to its vertex's degree,
// as in igraph and NetworkX.
package graph

import (
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/wide"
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
	kind     Kind
	// arcs is set in a directed or signed graph.
	arcs *arcs
}

// New builds a graph on n vertices in O(n + edges). Repeated edges add up and
// edges of weight zero are dropped. A weight that is negative, NaN or infinite
// is an error.
func New(n int, edges []Edge) (*Graph, error) {
	if n < 0 || n > math.MaxInt32 {
		return nil, fmt.Errorf("a graph has between 0 and %d vertices, not %d", math.MaxInt32, n)
	}
	g := &Graph{start: memory.Make[int](n + 1), loop: make([]float64, n), degree: memory.Make[float64](n), integral: true}
	unit := true
	// A plain sum of many equal weights errs to one side.
	var total wide.Float
	for i, e := range edges {
		if e.U < 0 || int(e.U) >= n || e.V < 0 || int(e.V) >= n {
			return nil, fmt.Errorf("edge %d joins %d and %d, but the graph has %d vertices", i, e.U, e.V, n)
		}
		if !(e.Weight >= 0) || math.IsInf(e.Weight, 0) {
			return nil, fmt.Errorf("edge %d has weight %v, but a weight must be finite and not negative", i, e.Weight)
		}
		total = total.Plus(e.Weight)
		g.integral = g.integral && e.Weight == math.Trunc(e.Weight)
		if e.U == e.V {
			g.loop[e.U] += e.Weight
		} else if e.Weight > 0 {
			unit = unit && e.Weight == 1
		}
	}
	if err := g.setTotal(total); err != nil {
		return nil, err
	}
	g.fillRows(edges, unit)
	g.sumDegrees()
	g.sumRepeatedEdges()
	return g, nil
}

func (g *Graph) setTotal(total wide.Float) error {
	g.total = total.Float64()
	if math.IsNaN(g.total) {
		// That is how a sum in twice the precision overflows.
		g.total = math.Inf(1)
	}
	if g.total != 0 && (g.total < minTotalWeight || g.total > maxTotalWeight) {
		return fmt.Errorf("the weights add up to %g, outside the range %g to %g; rescale them, which leaves modularity unchanged",
			g.total, minTotalWeight, maxTotalWeight)
	}
	return nil
}

// NewNamed is New for a graph whose vertex v is called names[v]. The names
// must differ from each other.
func NewNamed(names []string, edges []Edge) (*Graph, error) {
	repeated := make(chan int, 1)
	go func() { repeated <- firstRepeat(names) }()
	g, err := New(len(names), edges)
	if v := <-repeated; v >= 0 {
		return nil, fmt.Errorf("two vertices are named %q", names[v])
	}
	if err != nil {
		return nil, err
	}
	g.names = slices.Clone(names)
	return g, nil
}

// firstRepeat returns -1 if there is none. A map would take five times the memory.
func firstRepeat(names []string) int {
	seed, slots := maphash.MakeSeed(), make([]uint32, 2<<bits.Len(uint(len(names))))
	for v, name := range names {
		at := maphash.String(seed, name) & uint64(len(slots)-1)
		for ; slots[at] != 0; at = (at + 1) & uint64(len(slots)-1) {
			if names[slots[at]-1] == name {
				return v
			}
		}
		slots[at] = uint32(v + 1)
	}
	return -1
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

// Degrees returns all at once. The slice belongs to the graph and must not be changed.
func (g *Graph) Degrees() []float64 { return g.degree }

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
