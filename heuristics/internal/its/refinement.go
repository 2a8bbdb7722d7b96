package its

import (
	"math"
	"slices"

	"github.com/modmax/modmax/heuristics/internal/core"
)

// refinement has the moves of each vertex to the communities that it touches.
//
// A vertex's key is its best gain at the degree sums of some earlier time. How far
// those have drifted since bounds how much any gain can have risen, so few
// vertices need a second look.
type refinement struct {
	core.State
	graph *core.Graph
	keys  *tournament

	// touches lists, for each vertex, the communities of its neighbours.
	touches [][]touch
	banned  []bool
	key     []float64

	// keyed has the degree sums on which the keys rest. The sums have risen and
	// fallen from those by at most rise and fall.
	keyed      []float64
	rise, fall float64
	// looks counts the vertices examined since, which pays for renewing the keys.
	looks int
}

type touch struct {
	community, edges int32
	weight           float64
}

func newRefinement(g *core.Graph) *refinement {
	n := g.Size()
	return &refinement{
		graph: g, keys: newTournament(g), touches: make([][]touch, n),
		banned: make([]bool, n), key: make([]float64, n),
	}
}

func (r *refinement) reset(labels []int32) {
	r.Reset(r.graph, labels)
	for v := range int32(len(labels)) {
		r.touches[v], r.banned[v] = r.touches[v][:0], false
		targets, weights := r.Row(v)
		for i, u := range targets {
			r.addEdge(v, labels[u], weights[i])
		}
	}
	r.renewKeys()
}

func (r *refinement) addEdge(v, community int32, weight float64) {
	list := r.touches[v]
	for i := range list {
		if list[i].community == community {
			list[i].edges++
			list[i].weight += weight
			return
		}
	}
	r.touches[v] = append(list, touch{community, 1, weight})
}

func (r *refinement) removeEdge(v, community int32, weight float64) {
	list := r.touches[v]
	i := slices.IndexFunc(list, func(t touch) bool { return t.community == community })
	list[i].weight -= weight
	if list[i].edges--; list[i].edges == 0 {
		list[i] = list[len(list)-1]
		r.touches[v] = list[:len(list)-1]
	}
}

func (r *refinement) renewKeys() {
	r.keyed, r.rise, r.fall, r.looks = append(r.keyed[:0], r.Total...), 0, 0, 0
	for v := range int32(r.Size()) {
		r.rekey(v)
	}
}

func (r *refinement) rekey(v int32) {
	if r.key[v] = r.bestAt(v, r.keyed).gain; !r.banned[v] {
		r.keys.set(v, r.key[v])
	}
}

func (r *refinement) slope() float64 { return r.Null * (r.rise + r.fall) }

func (r *refinement) ceiling(v int32) float64 { return r.key[v] + r.slope()*r.Degree[v] }

func (r *refinement) bestAt(v int32, total []float64) step {
	home, pull := r.Labels[v], r.Null*r.Degree[v]
	to, top := int32(0), math.Inf(-1)
	own := 0.0
	for _, t := range r.touches[v] {
		switch t.community {
		case home:
			own = t.weight
		default:
			if score := t.weight - pull*total[t.community]; score > top {
				to, top = t.community, score
			}
		}
	}
	if math.IsInf(top, -1) {
		return noStep
	}
	return step{v, to, top - own + pull*(total[home]-r.Degree[v])}
}

func (r *refinement) bestOf(v int32) step { return r.bestAt(v, r.Total) }

func (r *refinement) best() step {
	if r.looks > r.Size() {
		r.renewKeys()
	}
	best := noStep
	r.keys.search(r.slope(), best.gain, func(v int32, _ float64) float64 {
		r.looks++
		if candidate := r.bestOf(v); candidate.gain > best.gain {
			best = candidate
		}
		return best.gain
	})
	return best
}

func (r *refinement) move(v, to int32) {
	from := r.Labels[v]
	r.Put(v, to)
	r.rise, r.fall = max(r.rise, r.Total[to]-r.keyed[to]), max(r.fall, r.keyed[from]-r.Total[from])
	r.ban(v)
	r.rekey(v)
	targets, weights := r.Row(v)
	for i, u := range targets {
		r.removeEdge(u, from, weights[i])
		r.addEdge(u, to, weights[i])
		r.rekey(u)
	}
}

func (r *refinement) lift(v int32) {
	r.banned[v] = false
	r.keys.set(v, r.key[v])
}

func (r *refinement) ban(v int32) {
	r.banned[v] = true
	r.keys.set(v, math.Inf(-1))
}
