package its

import (
	"math"

	"github.com/modmax/modmax/heuristics/internal/core"
)

// bisection has the moves between the sides 0 and 1. Moving v gains
// base[v] ± degree·tilt, with the sign of its side.
type bisection struct {
	*core.Graph
	sides []int32
	base  []float64
	// tilt is Null times the degree sum of side 0 less that of side 1.
	tilt   float64
	banned []bool
	free   [2]*tournament
}

func newBisection(g *core.Graph) *bisection {
	return &bisection{
		Graph: g, base: make([]float64, g.Size()), banned: make([]bool, g.Size()),
		free: [2]*tournament{newTournament(g), newTournament(g)},
	}
}

func sign(side int32) float64 { return float64(1 - 2*side) }

func (b *bisection) reset(sides []int32) {
	b.sides, b.tilt = sides, 0
	for v := range int32(len(sides)) {
		k := b.Degree[v]
		b.tilt += sign(sides[v]) * b.Null * k
		b.base[v] = -b.Null * k * k
		targets, weights := b.Row(v)
		for i, u := range targets {
			b.base[v] -= sign(sides[u]^sides[v]) * weights[i]
		}
		b.free[1-sides[v]].set(v, math.Inf(-1))
		b.lift(v)
	}
}

func (b *bisection) bestOf(v int32) step {
	return step{v, 1 - b.sides[v], b.base[v] + sign(b.sides[v])*b.tilt*b.Degree[v]}
}

func (b *bisection) best() step {
	best := noStep
	for side := range int32(2) {
		b.free[side].search(sign(side)*b.tilt, best.gain, func(v int32, gain float64) float64 {
			best = step{v, 1 - side, gain}
			return gain
		})
	}
	return best
}

func (b *bisection) move(v, to int32) {
	k := b.Degree[v]
	b.ban(v)
	b.sides[v] = to
	b.tilt += 2 * sign(to) * b.Null * k
	b.base[v] = -b.base[v] - 2*b.Null*k*k
	targets, weights := b.Row(v)
	for i, u := range targets {
		if b.base[u] -= 2 * sign(b.sides[u]^to) * weights[i]; !b.banned[u] {
			b.free[b.sides[u]].set(u, b.base[u])
		}
	}
}

func (b *bisection) lift(v int32) {
	b.banned[v] = false
	b.free[b.sides[v]].set(v, b.base[v])
}

func (b *bisection) ban(v int32) {
	b.banned[v] = true
	b.free[b.sides[v]].set(v, math.Inf(-1))
}

func (b *bisection) ceiling(v int32) float64 { return b.bestOf(v).gain }
