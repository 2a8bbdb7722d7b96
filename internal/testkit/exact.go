package testkit

import (
	"math/big"

	"github.com/modmax/modmax/graph"
)

// ExactQ computes modularity from its definition in rational numbers, and returns the
// nearest double.
func ExactQ(edges []graph.Edge, p graph.Partition, gamma float64) float64 {
	var twiceInner, twoM, squares big.Rat
	degrees := map[int]*big.Rat{}
	for _, e := range edges {
		weight := new(big.Rat).SetFloat64(e.Weight)
		for _, label := range []int{p[e.U], p[e.V]} {
			if degrees[label] == nil {
				degrees[label] = new(big.Rat)
			}
			degrees[label].Add(degrees[label], weight)
			twoM.Add(&twoM, weight)
			if p[e.U] == p[e.V] {
				twiceInner.Add(&twiceInner, weight)
			}
		}
	}
	for _, degree := range degrees {
		squares.Add(&squares, degree.Mul(degree, degree))
	}
	expected := squares.Mul(&squares, new(big.Rat).SetFloat64(gamma))
	expected.Quo(expected, &twoM)
	q, _ := new(big.Rat).Quo(twiceInner.Sub(&twiceInner, expected), &twoM).Float64()
	return q
}

// DisjointEdges returns edges that share no vertex, the first half of one weight and the
// rest of another, and the partition into those edges. Plain sums over them gather
// rounding errors of one sign.
func DisjointEdges(count int, first, rest float64) ([]graph.Edge, graph.Partition) {
	edges, p := make([]graph.Edge, count), make(graph.Partition, 2*count)
	for i := range edges {
		edges[i] = graph.Edge{U: int32(2 * i), V: int32(2*i + 1), Weight: first}
		if i >= count/2 {
			edges[i].Weight = rest
		}
		p[2*i], p[2*i+1] = i, i
	}
	return edges, p
}
