package pricing

import (
	"math"
	"math/rand/v2"
)

// Tabu searches for sets of high surplus by adding and dropping single vertices.
type Tabu struct {
	g      *Graph
	inside []bool
	// Flipping v gains base[v] + lever[v]·degree, with the set's degree sum.
	base, lever     []float64
	degree, surplus float64
	bannedUntil     []int32
	flips           []int32
}

// NewTabu returns a workspace for one goroutine.
func NewTabu(g *Graph) *Tabu {
	n := g.Size()
	return &Tabu{g: g, inside: make([]bool, n), base: make([]float64, n), lever: make([]float64, n), bannedUntil: make([]int32, n)}
}

func (t *Tabu) flip(v int32) {
	g, k := t.g, t.g.Degree[v]
	t.surplus += t.base[v] + t.lever[v]*t.degree
	sign := 1.0
	if t.inside[v] {
		sign = -1
	}
	t.inside[v] = !t.inside[v]
	t.degree += sign * k
	t.base[v], t.lever[v] = -t.base[v]-g.Gamma*k*k, -t.lever[v]
	targets, weights := g.Row(int(v))
	for i, u := range targets {
		if t.inside[u] {
			t.base[u] -= sign * weights[i]
		} else {
			t.base[u] += sign * weights[i]
		}
	}
}

// Start is where a search begins: at Members and Anchor, without Excluded. It never
// flips those two. Excluded may be -1.
type Start struct {
	Members          []int32
	Anchor, Excluded int32
}

// patience is the number of flips without a new best that end a search.
const patience = 40

// Search returns the best set that it meets, if its surplus exceeds floor.
func (t *Tabu) Search(prices []float64, start Start, floor float64, random *rand.Rand) (Set, bool) {
	g := t.g
	t.degree, t.surplus, t.flips = 0, 0, t.flips[:0]
	for v, k := range g.Degree {
		t.inside[v], t.base[v], t.lever[v], t.bannedUntil[v] = false, -prices[v], -g.Gamma*k, 0
	}
	t.flip(start.Anchor)
	for _, v := range start.Members {
		if v != start.Anchor && v != start.Excluded {
			t.flip(v)
		}
	}
	if t.bannedUntil[start.Anchor] = math.MaxInt32; start.Excluded >= 0 {
		t.bannedUntil[start.Excluded] = math.MaxInt32
	}
	top, tenure := t.surplus, 3+random.Int32N(12)
	for now := int32(1); len(t.flips) < patience; now++ {
		chosen, best := int32(-1), math.Inf(-1)
		lever, banned, degree := t.lever[:len(t.base)], t.bannedUntil[:len(t.base)], t.degree
		for v, base := range t.base {
			if gain := base + lever[v]*degree; gain > best && banned[v] < now {
				chosen, best = int32(v), gain
			}
		}
		if chosen < 0 {
			break
		}
		t.flip(chosen)
		t.bannedUntil[chosen], t.flips = now+tenure+random.Int32N(4), append(t.flips, chosen)
		if t.surplus > top+1e-13*g.TwoM*g.TwoM {
			top, t.flips = t.surplus, t.flips[:0]
		}
	}
	if top <= floor {
		return Set{}, false
	}
	for _, v := range t.flips {
		t.inside[v] = !t.inside[v]
	}
	var members []int32
	for v, in := range t.inside {
		if in {
			members = append(members, int32(v))
		}
	}
	return g.NewSet(members), true
}
