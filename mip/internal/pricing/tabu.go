package pricing

import (
	"math"
	"math/rand/v2"
)

// Tabu searches for sets of high reduced cost by adding and dropping single vertices.
type Tabu struct {
	g      *Graph
	inside []bool
	// Flipping v gains base[v] + Σ slope[t][v]·mass[t], with the set's mass in each term.
	base        []float64
	slope       [][]float64
	mass        sums
	reducedCost float64
	// partial has the gains but for the first term.
	partial     []float64
	bannedUntil []int32
	flips       []int32
}

// NewTabu returns a workspace for one goroutine.
func NewTabu(g *Graph) *Tabu {
	n := g.Size()
	t := &Tabu{g: g, inside: make([]bool, n), base: make([]float64, n), partial: make([]float64, n), bannedUntil: make([]int32, n)}
	for range g.Terms {
		t.slope = append(t.slope, make([]float64, n))
	}
	return t
}

func (t *Tabu) empty(duals []float64) {
	t.mass, t.reducedCost, t.flips = sums{}, 0, t.flips[:0]
	clear(t.inside)
	clear(t.bannedUntil)
	for v, dual := range duals {
		t.base[v] = -dual
	}
	for i, term := range t.g.Terms {
		slope := t.slope[i][:len(term.Mass)]
		for v, mass := range term.Mass {
			slope[v] = -term.Coefficient * mass
		}
	}
}

func (t *Tabu) flip(v int32) {
	sign := 1.0
	if t.inside[v] {
		sign = -1
	}
	gain, reverse := t.base[v], -t.base[v]
	for i, term := range t.g.Terms {
		mass, slope := term.Mass[v], t.slope[i]
		gain += slope[v] * t.mass[i]
		reverse -= term.Coefficient * mass * mass
		t.mass[i] += sign * mass
		slope[v] = -slope[v]
	}
	t.reducedCost += gain
	t.inside[v], t.base[v] = !t.inside[v], reverse
	targets, weights := t.g.Row(int(v))
	for i, u := range targets {
		if t.inside[u] {
			t.base[u] -= sign * weights[i]
		} else {
			t.base[u] += sign * weights[i]
		}
	}
}

// bestFlip returns the vertex that gains most and is not banned, or -1.
func (t *Tabu) bestFlip(now int32) int32 {
	gains := t.base
	for i := 1; i < len(t.slope); i++ {
		partial, slope, mass := t.partial[:len(gains)], t.slope[i][:len(gains)], t.mass[i]
		for v, gain := range gains {
			partial[v] = gain + slope[v]*mass
		}
		gains = partial
	}
	chosen, best := int32(-1), math.Inf(-1)
	slope, banned, mass := t.slope[0][:len(gains)], t.bannedUntil[:len(gains)], t.mass[0]
	for v, partial := range gains {
		if gain := partial + slope[v]*mass; gain > best && banned[v] < now {
			chosen, best = int32(v), gain
		}
	}
	return chosen
}

// Start is where a search begins: at Members and Anchor, without Excluded. It never
// flips those two. Excluded may be -1.
type Start struct {
	Members          []int32
	Anchor, Excluded int32
}

// patience is the number of flips without a new best that end a search.
const patience = 40

// Search returns the best set that it meets, if its reduced cost exceeds floor.
func (t *Tabu) Search(duals []float64, start Start, floor float64, random *rand.Rand) (Set, bool) {
	t.empty(duals)
	t.flip(start.Anchor)
	for _, v := range start.Members {
		if v != start.Anchor && v != start.Excluded {
			t.flip(v)
		}
	}
	t.bannedUntil[start.Anchor] = math.MaxInt32
	if start.Excluded >= 0 {
		t.bannedUntil[start.Excluded] = math.MaxInt32
	}
	top, tenure := t.reducedCost, 3+random.Int32N(12)
	for now := int32(1); len(t.flips) < patience; now++ {
		chosen := t.bestFlip(now)
		if chosen < 0 {
			break
		}
		t.flip(chosen)
		t.bannedUntil[chosen], t.flips = now+tenure+random.Int32N(4), append(t.flips, chosen)
		if t.reducedCost > top+t.g.leastGain {
			top, t.flips = t.reducedCost, t.flips[:0]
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
	return t.g.NewSet(members), true
}
