package check

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// beyondRadius is the distance of a group that the present tree has not reached.
const beyondRadius = math.MaxInt16

// hop is an arc with its length in a batch.
type hop struct{ to, length, edge int32 }

// router sends flows along the trees of one batch after another.
type router struct {
	*network
	load   []float64
	routed float64

	// hops has each group's by rising length.
	hops     []hop
	distance []int16
	// back leads from a group to its parent.
	back []hop
	// buckets has the groups at each distance, and filled a bit for each that has any.
	buckets [][]int32
	filled  [maxRadius / 64]uint64
	ball    []int32
	// carried has the flow through each group of a tree, and batchLoad that of a batch on each edge.
	carried, batchLoad []float64
}

func newRouter(n *network) *router {
	groups, edges := len(n.rows), len(n.ends)
	return &router{
		network:   n,
		load:      make([]float64, edges),
		hops:      make([]hop, 2*edges),
		distance:  slices.Repeat([]int16{beyondRadius}, groups),
		back:      make([]hop, groups),
		carried:   make([]float64, groups),
		batchLoad: make([]float64, edges),
	}
}

// route sends the flow of one batch. A counter for each group s starts at s and gains its visits in each batch,
// and s is a source whenever that passes a multiple of the number of batches. In a round this happens exactly as
// often as its visits say.
func (r *router) route(ctx context.Context, b batch) {
	r.sortHops(b)
	clear(r.batchLoad)
	routed := 0.0
	batches := int64(len(b.round.Lengths))
	for s, visits := range b.visits {
		counter := (int64(b.index)*int64(visits) + int64(s)) % batches
		if counter+int64(visits) >= batches && ctx.Err() == nil {
			r.grow(int32(s), b.round.Radius)
			routed += r.send(b.visits)
		}
	}
	r.routed += b.round.Weight * routed
	for e, load := range r.batchLoad {
		r.load[e] += b.round.Weight * load
	}
}

// sortHops orders the arcs of each group by their lengths in a batch. It leaves the buckets empty again.
func (r *router) sortHops(b batch) {
	for len(r.buckets) <= int(b.round.Radius) {
		r.buckets = append(r.buckets, nil)
	}
	for e, length := range b.lengths {
		r.buckets[length] = append(r.buckets[length], int32(e))
	}
	next := slices.Clone(r.first)
	for length, edges := range r.buckets {
		for _, e := range edges {
			for side, v := range r.ends[e] {
				r.hops[next[v]] = hop{r.ends[e][1-side], int32(length), e}
				next[v]++
			}
		}
		r.buckets[length] = edges[:0]
	}
}

// grow finds the groups nearer than the radius, by Dijkstra's method with buckets (Dial 1969). Each has as its
// parent the lowest group before it on a shortest path.
func (r *router) grow(source, radius int32) {
	r.ball = r.ball[:0]
	r.distance[source] = 0
	r.buckets[0] = append(r.buckets[0], source)
	r.filled[0] = 1
	for word := int32(0); word*64 < radius; {
		if r.filled[word] == 0 {
			word++
			continue
		}
		at := word*64 + int32(bits.TrailingZeros64(r.filled[word]))
		r.filled[word] &^= 1 << (at % 64)
		for _, u := range r.buckets[at] {
			if int32(r.distance[u]) == at {
				r.settle(u, at, radius)
			}
		}
		r.buckets[at] = r.buckets[at][:0]
	}
}

func (r *router) settle(u, at, radius int32) {
	r.ball = append(r.ball, u)
	for _, h := range r.hops[r.first[u]:r.first[u+1]] {
		reached := at + h.length
		known := int32(r.distance[h.to])
		switch {
		case reached >= radius:
			return
		case reached < known:
			r.distance[h.to] = int16(reached)
			r.buckets[reached] = append(r.buckets[reached], h.to)
			r.filled[reached/64] |= 1 << (reached % 64)
		case reached > known || u > r.back[h.to].to:
			continue
		}
		r.back[h.to] = hop{to: u, edge: h.edge}
	}
}

// send routes, from the source to each group of the ball, their demand divided by the visits of both. The pair
// gets such a part at most once for each visit of either, so a round routes no demand more than once.
func (r *router) send(visits []int32) (routed float64) {
	source := r.ball[0]
	for _, a := range r.rows[source] {
		if a.weight < 0 && r.distance[a.to] != beyondRadius {
			r.carried[a.to] = -r.Scale * a.weight / (float64(visits[source]) + float64(visits[a.to]))
			routed += r.carried[a.to]
		}
	}
	for _, v := range slices.Backward(r.ball[1:]) {
		flow := r.carried[v]
		if demand := r.null(source, v); demand > 0 {
			part := demand / (float64(visits[source]) + float64(visits[v]))
			flow += part
			routed += part
		}
		r.batchLoad[r.back[v].edge] += flow
		r.carried[r.back[v].to] += flow
		r.carried[v] = 0
		r.distance[v] = beyondRadius
	}
	r.carried[source] = 0
	r.distance[source] = beyondRadius
	return routed
}
