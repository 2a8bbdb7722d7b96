package flow

import (
	"math"
	"math/bits"
)

const unreached = math.MaxUint16

// label is how a search has reached a vertex, and the flow that it passes on to its parent.
type label struct {
	parent, arc int32
	flow        int64
}

// entry is a vertex in a bucket. It is stale if the vertex has come nearer since.
type entry struct{ vertex, next int32 }

// router is the workspace in which one goroutine routes along trees of shortest paths.
type router struct {
	*network
	*metric
	// visits has the number of trees from each vertex in the round.
	visits []float64

	// load has the flow on each arc, and routed that from each vertex and to it, in quanta.
	load, routed []int64
	// work counts about nanoseconds.
	work int64

	distance []uint16
	labels   []label
	// ball has the vertices within the radius, nearest first.
	ball []int32
	// The queue has a bucket for each distance (Dial 1969), and a bit for each that is in use.
	buckets [maxRadius]int32
	inUse   [maxRadius / 64]uint64
	entries []entry
}

func newRouter(w *network, m *metric, visits []float64) *router {
	r := &router{
		network: w, metric: m, visits: visits, load: make([]int64, len(m.arcs)), routed: make([]int64, w.Size()),
		distance: make([]uint16, w.Size()), labels: make([]label, w.Size()),
	}
	for v := range r.distance {
		r.distance[v] = unreached
	}
	return r
}

// search finds the ball around source. Of several parents on shortest paths a vertex takes the
// lowest, so the lengths alone tell a checker the tree.
func (r *router) search(source int32) {
	distance, labels, arcs, first, radius := r.distance, r.labels, r.arcs, r.Start, r.radius
	ball, entries := r.ball[:0], append(r.entries[:0], entry{}, entry{vertex: source})
	distance[source], r.buckets[0], r.inUse[0] = 0, 1, 1
	scanned := 0
	for word := range radius / 64 {
		for r.inUse[word] != 0 {
			at := word*64 + int32(bits.TrailingZeros64(r.inUse[word]))
			r.inUse[word] &= r.inUse[word] - 1
			for i := r.buckets[at]; i != 0; i = entries[i].next {
				u := entries[i].vertex
				if int32(distance[u]) != at {
					continue
				}
				ball = append(ball, u)
				for a := first[u]; a < first[u+1]; a++ {
					v, d := arcs[a].head, at+arcs[a].length
					if d >= radius {
						break
					}
					scanned++
					if known := int32(distance[v]); d < known {
						distance[v], labels[v] = uint16(d), label{parent: u, arc: a}
						entries = append(entries, entry{v, r.buckets[d]})
						r.buckets[d] = int32(len(entries) - 1)
						r.inUse[d/64] |= 1 << (d % 64)
					} else if d == known && u < labels[v].parent {
						labels[v] = label{parent: u, arc: a}
					}
				}
			}
			r.buckets[at] = 0
		}
	}
	r.ball, r.entries = ball, entries
	r.work += int64(50 + 16*len(ball) + 4*scanned)
}

// route sends from source to each vertex in its ball a part of their demand: one for each tree
// that either has in the round. Loads are rounded up, and the routed flow down.
func (r *router) route(source int32) {
	r.search(source)
	labels, own := r.labels, r.visits[source]
	labels[source].flow = 0
	if r.repulsions != nil {
		for _, e := range r.repulsions[source] {
			if r.distance[e.other] != unreached {
				amount := int64(e.demand / r.quantum / (own + r.visits[e.other]))
				labels[e.other].flow += amount + 1
				r.routed[e.other] += amount
				r.routed[source] += amount
			}
		}
	}
	// With a single term, the source's part of every demand is computed once.
	isSimple := len(r.Terms) == 1
	var pull float64
	var mass []float64
	if isSimple {
		mass = r.Terms[0].Mass
		pull = r.Terms[0].Coefficient * mass[source] / r.quantum
	}
	sent := int64(0)
	for i := len(r.ball) - 1; i > 0; i-- {
		v := r.ball[i]
		var demand float64
		if isSimple {
			demand = pull * mass[v]
		} else {
			demand = r.null(source, v) / r.quantum
		}
		amount := max(0, int64(demand/(own+r.visits[v])))
		sent += amount
		r.routed[v] += amount
		l := &labels[v]
		flow := l.flow + amount + 1
		labels[l.parent].flow += flow
		r.load[l.arc] += flow
		r.distance[v] = unreached
	}
	r.routed[source] += sent
	r.distance[source] = unreached
}
