package cnts

import "github.com/modmax/modmax/heuristics/internal/core"

// reverseMove is the reverse vertex mover: each vertex in turn draws into its own
// community the neighbour whose move gains most. It ends when a tour raises
// modularity by epsilon or less.
func reverseMove(e *core.Engine, g *core.Graph, singletons, order []int32, epsilon float64) {
	r := newReverser(g, singletons)
	for {
		tour := 0.0
		for i, v := range order {
			if i%16 == 0 && e.Stopped() {
				return
			}
			tour += r.draw(v)
		}
		if tour <= epsilon*g.M {
			return
		}
	}
}

type reverser struct {
	core.State
	// own and strength are the weights of a vertex's edges into its community and
	// of all of them.
	own, strength []float64
	// changed is when a vertex or a neighbour of it last moved, and rejected when
	// it last found none to draw. Those unchanged since need no second look.
	changed, rejected []int
	clock             int
}

func newReverser(g *core.Graph, singletons []int32) *reverser {
	n := g.Size()
	r := &reverser{own: make([]float64, n), strength: make([]float64, n), changed: make([]int, n), rejected: make([]int, n), clock: 1}
	r.Reset(g, singletons)
	for v := range r.strength {
		_, weights := g.Row(int32(v))
		for _, w := range weights {
			r.strength[v] += w
		}
	}
	return r
}

// draw returns the gain.
func (r *reverser) draw(v int32) float64 {
	home := r.Labels[v]
	best, top := core.Move{}, 0.0
	targets, weights := r.Row(v)
	for i, u := range targets {
		if r.changed[u] < r.rejected[v] {
			continue
		}
		// A bound on the weight of u's edges that lead here often spares counting them.
		most := min(r.strength[u]-r.own[u], weights[i]+r.Total[home]-r.Degree[v])
		move := core.Move{Vertex: u, To: home, Link: most - r.own[u]}
		if r.Labels[u] == home || r.Gain(move) <= top {
			continue
		}
		move.Link = r.weightInto(u, home) - r.own[u]
		if gain := r.Gain(move); gain > top && r.Improves(move) {
			best, top = move, gain
		}
	}
	if top == 0 {
		r.clock++
		r.rejected[v] = r.clock
		return 0
	}
	u, from := best.Vertex, r.Labels[best.Vertex]
	r.own[u] += best.Link
	r.changed[u] = r.clock
	targets, weights = r.Row(u)
	for i, other := range targets {
		r.changed[other] = r.clock
		switch r.Labels[other] {
		case from:
			r.own[other] -= weights[i]
		case home:
			r.own[other] += weights[i]
		}
	}
	r.Put(u, home)
	return top
}

func (r *reverser) weightInto(v, community int32) (sum float64) {
	targets, weights := r.Row(v)
	for i, u := range targets {
		if r.Labels[u] == community {
			sum += weights[i]
		}
	}
	return sum
}
