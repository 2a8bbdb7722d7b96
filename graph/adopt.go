package graph

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/wide"
)

// FromRows is the inverse of Rows, and much faster than New. It keeps the slices, which must not be changed
// afterwards. Each row must rise, and have neither its own vertex nor a weight that is not positive and
// finite. Each edge must be in the rows of both its ends, with one weight. A random fingerprint checks that.
func FromRows(start []int, target []int32, weight []float64) (*Graph, error) {
	n := len(start) - 1
	if n < 0 || n > math.MaxInt32 || start[0] != 0 || start[n] != len(target) || !slices.IsSorted(start) || weight != nil && len(weight) != len(target) {
		return nil, errors.New("the rows do not fit their starts")
	}
	g := &Graph{start: start, target: target, weight: weight, loop: make([]float64, n), degree: memory.Make[float64](n)}
	// The parts do not depend on the threads, and so neither does the total.
	parts, seed := make([]rowSums, 16), rand.Uint64()
	parallel.For(context.Background(), 0, len(parts), func(i int) { parts[i] = g.sumRows(i*n/len(parts), (i+1)*n/len(parts), seed) })
	var all rowSums
	for _, part := range parts {
		all.weight = all.weight.Add(part.weight)
		all.balance += part.balance
		all.longest = max(all.longest, part.longest)
		all.hasFault = all.hasFault || part.hasFault
		all.hasFraction = all.hasFraction || part.hasFraction
	}
	g.integral = !all.hasFraction
	switch {
	case all.hasFault:
		return nil, errors.New("a row does not rise, or has a loop, a vertex or a weight that is out of range")
	case all.balance != 0:
		return nil, errors.New("the rows are not symmetric")
	case weight == nil:
		g.ones = slices.Repeat([]float64{1}, all.longest)
	}
	if err := g.setTotal(all.weight.Mul(wide.Of(0.5))); err != nil {
		return nil, err
	}
	return g, nil
}

type rowSums struct {
	weight wide.Float
	// balance adds a hash of each edge at its lower end, and takes it away at the other.
	balance               uint64
	longest               int
	hasFault, hasFraction bool
}

// sumRows also sets the degrees.
func (g *Graph) sumRows(from, to int, seed uint64) (s rowSums) {
	for v := from; v < to; v++ {
		degree, previous := 0.0, int32(-1)
		for i := g.start[v]; i < g.start[v+1]; i++ {
			u, w := g.target[i], 1.0
			if g.weight != nil {
				w = g.weight[i]
				s.hasFraction = s.hasFraction || w != math.Trunc(w)
			}
			if u <= previous || int(u) == v || !(w > 0 && w <= math.MaxFloat64) {
				s.hasFault = true
			}
			pair := uint64(min(u, int32(v)))<<32 | uint64(max(u, int32(v)))
			s.balance += scramble(scramble(pair^seed)^math.Float64bits(w)) * uint64((int64(u)-int64(v))>>63|1)
			degree, previous = degree+w, u
		}
		g.degree[v] = degree
		s.weight = s.weight.Plus(degree)
		s.longest = max(s.longest, g.start[v+1]-g.start[v])
		s.hasFault = s.hasFault || int(previous) >= len(g.degree)
	}
	return s
}

// scramble is a bijection, every bit of whose result depends on all of x.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}
