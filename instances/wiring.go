package instances

import (
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/graph"
)

// maxSwaps is the number of edges with which a pair tries to swap ends before it is
// dropped.
const maxSwaps = 100

// wiring draws a simple graph with about the given degrees.
type wiring struct {
	edges     []graph.Edge
	neighbors [][]int32
	random    *rand.Rand
}

func newWiring(inner, outer []int, random *rand.Rand) *wiring {
	w := &wiring{neighbors: make([][]int32, len(inner)), random: random}
	ends := 0
	for v := range inner {
		w.neighbors[v] = make([]int32, 0, inner[v]+outer[v])
		ends += inner[v] + outer[v]
	}
	w.edges = make([]graph.Edge, 0, ends/2)
	return w
}

// connect pairs the members' ends at random.
func (w *wiring) connect(members []int32, degrees []int, allowed func(u, v int32) bool) {
	var ends []int32
	for _, v := range members {
		for range degrees[v] {
			ends = append(ends, v)
		}
	}
	w.random.Shuffle(len(ends), func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	isNew := func(u, v int32) bool { return allowed(u, v) && !slices.Contains(w.neighbors[u], v) }
	first := len(w.edges)
	for pair := range slices.Chunk(ends[:len(ends)&^1], 2) {
		u, v := pair[0], pair[1]
		if isNew(u, v) {
			w.edges = append(w.edges, w.link(u, v))
			continue
		}
		for range min(maxSwaps, len(w.edges)-first) {
			old := &w.edges[first+w.random.IntN(len(w.edges)-first)]
			if x, y := old.U, old.V; u != y && isNew(u, x) && isNew(v, y) {
				w.neighbors[x] = slices.DeleteFunc(w.neighbors[x], func(z int32) bool { return z == y })
				w.neighbors[y] = slices.DeleteFunc(w.neighbors[y], func(z int32) bool { return z == x })
				*old = w.link(u, x)
				w.edges = append(w.edges, w.link(v, y))
				break
			}
		}
	}
}

func (w *wiring) link(u, v int32) graph.Edge {
	w.neighbors[u], w.neighbors[v] = append(w.neighbors[u], v), append(w.neighbors[v], u)
	return graph.Edge{U: u, V: v, Weight: 1}
}
