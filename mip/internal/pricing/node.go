package pricing

import (
	"math"

	"github.com/modmax/modmax/internal/witness"
)

// The states of a vertex in a node.
const (
	free int8 = iota
	in
	out
)

// node stands for the sets that agree with its states. Each has a vertex in.
type node []int8

func (n node) members(list []int32) []int32 {
	for v, state := range n {
		if state == in {
			list = append(list, int32(v))
		}
	}
	return list
}

// narrower removes from nodes the vertices that no wanted set can hold.
//
// A set is wanted if it could be a community of an optimal partition and has a reduced cost
// of at least -depth. So none of its vertices would be better alone, and, as no set has a
// positive reduced cost, dropping a vertex gains at most depth. If the null model is not
// negative, it is also connected. The search proves that premise too. If it were false, take
// a least set with a positive reduced cost: no part of it has one, so it gains by no drop and
// no cut, and it is found.
type narrower struct {
	g     *Graph
	duals []float64
	depth float64

	// inside has the masses of the vertices that are in. extent sums the sizes of the masses
	// that are not out.
	inside, extent sums

	reached  []bool
	stack    []int32
	position []int32
	pairs    []float64

	// trace is the record of the current node, and recorded the size of all.
	trace    *trace
	recorded int
}

func newNarrower(g *Graph) narrower {
	n := g.Size()
	return narrower{g: g, reached: make([]bool, n), position: make([]int32, n), pairs: make([]float64, n)}
}

// narrow reports whether a wanted set may be left.
func (w *narrower) narrow(n node) bool {
	for {
		changed, possible := w.peel(n)
		if !possible || w.g.nonNegativeNull && !w.keepConnected(n) {
			return false
		}
		if !changed {
			return true
		}
	}
}

func (w *narrower) sumMasses(n node) {
	for t, term := range w.g.Terms {
		inside, extent := 0.0, 0.0
		for v, mass := range term.Mass[:len(n)] {
			if n[v] == in {
				inside += mass
			}
			if n[v] != out {
				extent += math.Abs(mass)
			}
		}
		w.inside[t], w.extent[t] = inside, extent
	}
}

// nullWithin returns the null model of v with the other vertices that are in.
func (w *narrower) nullWithin(n node, v int) float64 {
	if n[v] != in {
		return w.g.null(v, &w.inside)
	}
	others := w.inside
	w.g.add(&others, v, -1)
	return w.g.null(v, &others)
}

// margin bounds the rounding error of any sum over v's pairs in the node, with its dual. Such
// a sum has at most n terms of a few operations each, and this allows for four times that.
func (w *narrower) margin(v int) float64 {
	magnitude := w.g.strength[v] + math.Abs(w.duals[v])
	for t, term := range w.g.Terms {
		magnitude += math.Abs(term.Coefficient*term.Mass[v]) * w.extent[t]
	}
	return float64(w.g.Size()+8) * 0x1p-51 * magnitude
}

// peel drops each vertex whose link to the rest of a set is below 0, or below its dual less
// the depth. That link is at most its pairs with those that are in, and its positive pairs
// with those that are free.
func (w *narrower) peel(n node) (changed, possible bool) {
	w.sumMasses(n)
	for v, state := range n {
		if state == out {
			continue
		}
		needed := max(w.duals[v]-w.depth, 0) + w.nullWithin(n, v) - w.margin(v)
		if w.mayReach(n, v, needed) {
			continue
		}
		w.noteGroup(witness.Peel, int32(v))
		if state == in {
			return false, false
		}
		n[v], changed = out, true
	}
	return changed, true
}

// mayReach reports whether v's weights to the vertices that are in, and its positive pairs
// with free ones, add up to what is needed. A pair without an edge can be positive only under
// a null model of either sign.
func (w *narrower) mayReach(n node, v int, needed float64) bool {
	g, most := w.g, 0.0
	first, others := g.Terms[0], g.Terms[1:]
	pull := first.Coefficient * first.Mass[v]
	targets, weights := g.Row(v)
	for i, u := range targets {
		switch n[u] {
		case in:
			most += weights[i]
		case free:
			pair := weights[i] - pull*first.Mass[u]
			for _, term := range others {
				pair -= term.Coefficient * term.Mass[v] * term.Mass[u]
			}
			if pair > 0 {
				most += pair
			}
		}
	}
	if most < needed && !g.nonNegativeNull {
		most += w.attraction(n, v)
	}
	return !(most < needed)
}

// attraction sums v's positive pairs with the free vertices that are not its neighbours.
func (w *narrower) attraction(n node, v int) (total float64) {
	clear(w.pairs)
	for _, term := range w.g.Terms {
		pull := term.Coefficient * term.Mass[v]
		for u, mass := range term.Mass {
			w.pairs[u] -= pull * mass
		}
	}
	w.pairs[v] = 0
	targets, _ := w.g.Row(v)
	for _, u := range targets {
		w.pairs[u] = 0
	}
	for u, pair := range w.pairs {
		if pair > 0 && n[u] == free {
			total += pair
		}
	}
	return total
}

// keepConnected drops the vertices that the set cannot reach.
func (w *narrower) keepConnected(n node) bool {
	clear(w.reached)
	stack := w.stack[:0]
	for v, state := range n {
		if state == in {
			stack, w.reached[v] = append(stack, int32(v)), true
			break
		}
	}
	for i := 0; i < len(stack); i++ {
		targets, _ := w.g.Row(int(stack[i]))
		for _, u := range targets {
			if n[u] != out && !w.reached[u] {
				stack, w.reached[u] = append(stack, u), true
			}
		}
	}
	w.stack = stack
	if w.trace != nil {
		w.note(witness.Step{Rule: witness.Connect})
	}
	for v, reached := range w.reached {
		if !reached && n[v] == in {
			return false
		} else if !reached {
			n[v] = out
		}
	}
	return true
}
