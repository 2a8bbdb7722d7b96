package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Kind says what a graph has beyond undirected edges with positive weights.
type Kind struct {
	// Directed says that each edge runs from U to V.
	Directed bool
	// Signed allows negative weights.
	Signed bool
	// Sides has 1 or 2 for each vertex of a bipartite graph, and is nil otherwise.
	Sides []uint8
}

// arcs has the weights of a directed or signed graph. forward and backward parallel the
// rows: the arc to a neighbour, and the one from it. Without direction they are one slice.
type arcs struct {
	forward, backward, loop []float64
}

// NewOfKind is NewNamed for a directed, signed or bipartite graph; names may be nil. Edges
// that join the same pair, in the same direction if they have one, add up.
//
// All methods but Arcs and SignedLoop see the underlying undirected graph, in which a pair
// weighs the sum of the sizes of its weights.
func NewOfKind(n int, names []string, edges []Edge, kind Kind) (*Graph, error) {
	if err := kind.check(n, names, edges); err != nil {
		return nil, err
	}
	var pairs []pair
	if kind.Directed || kind.Signed {
		pairs = mergePairs(n, edges, kind.Directed)
		edges = make([]Edge, len(pairs))
		for i, p := range pairs {
			edges[i] = Edge{p.u, p.v, math.Abs(p.forward) + math.Abs(p.backward)}
		}
	}
	var g *Graph
	var err error
	if names == nil {
		g, err = New(n, edges)
	} else {
		g, err = NewNamed(names, edges)
	}
	if err != nil {
		return nil, err
	}
	g.kind = Kind{kind.Directed, kind.Signed, slices.Clone(kind.Sides)}
	if kind.Directed || kind.Signed {
		g.fillArcs(pairs)
	}
	return g, nil
}

func (k Kind) check(n int, names []string, edges []Edge) error {
	switch {
	case n < 0 || n > math.MaxInt32:
		return fmt.Errorf("a graph has between 0 and %d vertices, not %d", math.MaxInt32, n)
	case names != nil && len(names) != n, k.Sides != nil && len(k.Sides) != n:
		return fmt.Errorf("names and sides must be given for all %d vertices", n)
	case k.Directed && k.Sides != nil:
		return errors.New("a graph cannot be both directed and bipartite")
	case slices.ContainsFunc(k.Sides, func(side uint8) bool { return side != 1 && side != 2 }):
		return errors.New("a side is 1 or 2")
	}
	for i, e := range edges {
		switch {
		case e.U < 0 || int(e.U) >= n || e.V < 0 || int(e.V) >= n:
			return fmt.Errorf("edge %d joins %d and %d, but the graph has %d vertices", i, e.U, e.V, n)
		case math.IsNaN(e.Weight) || math.IsInf(e.Weight, 0):
			return fmt.Errorf("edge %d has weight %v, but a weight must be finite", i, e.Weight)
		case e.Weight < 0 && !k.Signed:
			return fmt.Errorf("edge %d has weight %v, but the graph is not signed", i, e.Weight)
		case k.Sides != nil && e.Weight != 0 && k.Sides[e.U] == k.Sides[e.V]:
			return fmt.Errorf("edge %d joins %d and %d, which are on the same side", i, e.U, e.V)
		}
	}
	return nil
}

// pair has the weights from u to v and back. Without direction, and in a loop, backward is 0.
type pair struct {
	u, v              int32
	forward, backward float64
}

// mergePairs returns each pair that has a weight once, in O(n + edges).
func mergePairs(n int, edges []Edge, directed bool) []pair {
	start := make([]int, n+2)
	for _, e := range edges {
		start[min(e.U, e.V)+2]++
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	byLowerEnd := make([]Edge, len(edges))
	for _, e := range edges {
		next := &start[min(e.U, e.V)+1]
		byLowerEnd[*next] = e
		*next++
	}
	pairs := make([]pair, 0, len(edges))
	slot := slices.Repeat([]int{-1}, n)
	for u := range int32(n) {
		first := len(pairs)
		for _, e := range byLowerEnd[start[u]:start[u+1]] {
			v := max(e.U, e.V)
			if slot[v] < first {
				slot[v], pairs = len(pairs), append(pairs, pair{u: u, v: v})
			}
			if directed && e.U != u {
				pairs[slot[v]].backward += e.Weight
			} else {
				pairs[slot[v]].forward += e.Weight
			}
		}
	}
	return slices.DeleteFunc(pairs, func(p pair) bool { return p.forward == 0 && p.backward == 0 })
}

// fillArcs relies on the rows having the pairs in their order.
func (g *Graph) fillArcs(pairs []pair) {
	a := &arcs{forward: make([]float64, len(g.target)), loop: make([]float64, g.Vertices())}
	a.backward = a.forward
	if g.kind.Directed {
		a.backward = make([]float64, len(g.target))
	}
	next := slices.Clone(g.start)
	for _, p := range pairs {
		g.integral = g.integral && p.forward == math.Trunc(p.forward) && p.backward == math.Trunc(p.backward)
		if p.u == p.v {
			a.loop[p.u] = p.forward
			continue
		}
		atU, atV := next[p.u], next[p.v]
		next[p.u], next[p.v] = atU+1, atV+1
		a.forward[atU], a.backward[atV] = p.forward, p.forward
		if g.kind.Directed {
			a.backward[atU], a.forward[atV] = p.backward, p.backward
		}
	}
	g.arcs = a
}

// Kind returns what the graph has. Its Sides belong to the graph and must not be changed.
func (g *Graph) Kind() Kind { return g.kind }

// Arcs is Neighbors with direction and sign: out has the weight of the arc to each
// neighbour and in that of the arc from it, or 0. Without direction both have the weights of
// the edges.
func (g *Graph) Arcs(v int) (neighbors []int32, out, in []float64) {
	neighbors, weights := g.Neighbors(v)
	if g.arcs == nil {
		return neighbors, weights, weights
	}
	from, to := g.start[v], g.start[v+1]
	return neighbors, g.arcs.forward[from:to:to], g.arcs.backward[from:to:to]
}

// SignedLoop is Loop with its sign.
func (g *Graph) SignedLoop(v int) float64 {
	if g.arcs == nil {
		return g.loop[v]
	}
	return g.arcs.loop[v]
}
