package testkit

import (
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
)

// TwinCase is VariantCase with each vertex of a smaller graph made into twins, adjacent or not, up to
// most vertices in all. Half of the cases have a resolution that is a simple fraction.
func TwinCase(t testing.TB, seed uint64, most int) Case {
	t.Helper()
	c := VariantCase(t, seed, max(2, most/2))
	kind, copies, n := c.Kind(), make([][]int32, c.Vertices()), int32(c.Vertices())
	kind.Sides = slices.Clone(kind.Sides)
	for v := range copies {
		copies[v] = []int32{int32(v)}
	}
	for ; int(n) < most; n++ {
		v := c.Random.IntN(1 + c.Random.IntN(len(copies)))
		if copies[v] = append(copies[v], n); kind.Sides != nil {
			kind.Sides = append(kind.Sides, kind.Sides[v])
		}
	}
	var edges []graph.Edge
	for _, e := range c.List {
		for _, u := range copies[e.U] {
			for _, v := range copies[e.V] {
				// A loop becomes a clique with loops.
				if e.U != e.V || u <= v || kind.Directed {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: e.Weight})
				}
			}
		}
	}
	if c.Random.IntN(2) == 0 && c.Variant.HasResolution() {
		c.Gamma = []float64{0.5, 1.01, 1.5, 2, 1.0 / 3, 0.1}[c.Random.IntN(6)]
	}
	c.List, c.Graph = edges, Must(graph.NewOfKind(int(n), nil, edges, kind))
	return c
}

// Ring returns a cycle of n vertices.
func Ring(t testing.TB, n int32) *graph.Graph {
	t.Helper()
	var ends []int32
	for v := range n {
		ends = append(ends, v, (v+1)%n)
	}
	return Build(t, int(n), Pairs(ends...))
}

// CompleteBipartite returns K(a,b), all of whose edges have one weight.
func CompleteBipartite(t testing.TB, a, b int32, weight float64) *graph.Graph {
	t.Helper()
	var edges []graph.Edge
	for u := range a {
		for v := range b {
			edges = append(edges, graph.Edge{U: u, V: a + v, Weight: weight})
		}
	}
	return Build(t, int(a+b), edges)
}
