package pricing

import (
	"math"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/dnn"
)

// The states of a vertex in a node.
const (
	free int8 = iota
	in
	out
)

// node stands for the sets that agree with its states. Each has a vertex in.
type node []int8

// narrower removes from nodes the vertices that no wanted set can hold.
//
// A set is wanted if it could be a community of an optimal partition and has a
// surplus of at least -depth. So it is connected, none of its vertices would be
// better alone, and, as no set has a positive surplus, dropping a vertex gains at
// most depth. The search also proves that premise. If it were false, take the last
// first vertex for which a set has a positive surplus, and its best set: that set
// is connected and gains by no drop, so it is found.
type narrower struct {
	g      *Graph
	prices []float64
	depth  float64

	reached  []bool
	stack    []int32
	position []int32

	// trace is the record of the current node, and recorded the size of all.
	trace    *trace
	recorded int
}

// narrow reports whether a wanted set may be left.
func (w *narrower) narrow(n node) bool {
	for changed := true; changed; {
		var possible bool
		if changed, possible = w.peel(n); !possible || !w.keepConnected(n) {
			return false
		}
	}
	return true
}

func (w *narrower) degreeIn(n node) (degree float64) {
	for v, state := range n {
		if state == in {
			degree += w.g.Degree[v]
		}
	}
	return degree
}

func (w *narrower) peel(n node) (changed, possible bool) {
	g, degree := w.g, w.degreeIn(n)
	for v, state := range n {
		if state == out {
			continue
		}
		k := g.Degree[v]
		most := -g.Gamma * k * degree
		if state == in {
			most += g.Gamma * k * k
		}
		targets, weights := g.Row(v)
		for i, u := range targets {
			if n[u] == in {
				most += weights[i]
			} else if pair := weights[i] - g.Gamma*k*g.Degree[u]; n[u] == free && pair > 0 {
				most += pair
			}
		}
		doubt := w.rounding() * (g.TwoM*k*(1+g.Gamma) + math.Abs(w.prices[v]))
		if most+doubt < max(w.prices[v]-w.depth, 0) {
			if w.noteGroup(witness.Peel, int32(v)); state == in {
				return false, false
			}
			n[v], changed = out, true
		}
	}
	return changed, true
}

func (w *narrower) rounding() float64 { return float64(w.g.Size()+8) * 0x1p-51 }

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
	if w.stack = stack; w.trace != nil {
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

// extract makes p the problem of the node's free vertices.
func (w *narrower) extract(n node, p *dnn.Problem) {
	g, degree := w.g, w.degreeIn(n)
	*p = dnn.Problem{
		Start: append(p.Start[:0], 0), Target: p.Target[:0], Weight: p.Weight[:0], Reverse: p.Reverse, Arc: p.Arc[:0],
		Vertex: p.Vertex[:0], Degree: p.Degree[:0], Linear: p.Linear[:0], Gamma: g.Gamma, TwoM: g.TwoM,
	}
	for v, state := range n {
		if state == free {
			w.position[v] = int32(len(p.Vertex))
			p.Vertex = append(p.Vertex, int32(v))
		}
	}
	for v, state := range n {
		if state == out {
			continue
		}
		k, link := g.Degree[v], 0.0
		for arc := g.Start[v]; arc < g.Start[v+1]; arc++ {
			if u := g.Target[arc]; n[u] == in {
				link += g.Weight[arc]
			} else if n[u] == free && state == free {
				p.Target, p.Weight, p.Arc = append(p.Target, w.position[u]), append(p.Weight, g.Weight[arc]), append(p.Arc, arc)
			}
		}
		p.Doubt += w.rounding() * (g.TwoM*k*(1+g.Gamma) + math.Abs(w.prices[v]))
		if state == in {
			p.Constant += (link-g.Gamma*k*(degree-k))/2 - w.prices[v]
			continue
		}
		p.Start, p.Degree = append(p.Start, int32(len(p.Target))), append(p.Degree, k)
		p.Linear = append(p.Linear, link-g.Gamma*k*degree-w.prices[v])
	}
}
