// Package moves searches for a good bipartition of a problem by moving single vertices.
package moves

import (
	"context"
	"math"

	"github.com/modmax/modmax/mip/internal/problem"
)

// maxPasses keeps a local search short; the caller tries again after a gain.
const maxPasses = 16

// Searcher improves sides by moving single vertices. It does not allocate.
type Searcher struct {
	p     *problem.Problem
	sides problem.Sides
	// Moving v gains base[v] plus slope[v]·tilt for each term.
	base  []float64
	terms []termState
	// self is Σ coefficient·mass², which a tilt counts although v does not part from itself.
	self  []float64
	moved []int32
}

// termState has M₁ − M₂ as its tilt, and coefficient·mass·side as each vertex's slope.
type termState struct {
	slope []float64
	tilt  float64
}

// NewSearcher returns a Searcher for p.
func NewSearcher(p *problem.Problem) *Searcher {
	n := p.Size()
	s := &Searcher{
		p: p, sides: make(problem.Sides, n), base: make([]float64, n), terms: make([]termState, len(p.Terms)),
		self: make([]float64, n), moved: make([]int32, 0, n),
	}
	for i, t := range p.Terms {
		s.terms[i].slope = make([]float64, n)
		for v, mass := range t.Mass {
			s.self[v] += t.Coefficient * mass * mass
		}
	}
	return s
}

// Improve climbs from start and offers the result to best. After the plain
// descent come passes in the manner of Kernighan and Lin (1970), which go on
// for up to patience losing moves in the hope of a net gain.
func (s *Searcher) Improve(ctx context.Context, best *problem.Incumbent, start problem.Sides, patience int) {
	copy(s.sides, start)
	if s.p.Load != nil {
		s.improveWithin(ctx, patience)
		s.p.Offer(best, s.sides)
		return
	}
	s.refresh()
	s.descend()
	for range maxPasses {
		if patience == 0 || !s.pass(ctx, patience) {
			break
		}
		s.refresh()
	}
	s.p.Offer(best, s.sides)
}

func (s *Searcher) refresh() {
	p := s.p
	for v, side := range s.sides {
		s.base[v] = -p.WeightScale*float64(side)*p.Field(s.sides, v) - s.self[v]
	}
	for i, t := range p.Terms {
		slope, tilt := s.terms[i].slope, 0.0
		for v, side := range s.sides {
			signed := float64(side) * t.Mass[v]
			tilt += signed
			slope[v] = t.Coefficient * signed
		}
		s.terms[i].tilt = tilt
	}
}

func (s *Searcher) move(v int) {
	p := s.p
	side := float64(s.sides[v])
	for i := range s.terms {
		t := &s.terms[i]
		t.tilt -= 2 * side * p.Terms[i].Mass[v]
		t.slope[v] = -t.slope[v]
	}
	s.base[v] = -s.base[v] - 2*s.self[v]
	s.sides[v] = -s.sides[v]
	step := 2 * p.WeightScale * side
	targets, weights := p.Row(v)
	for i, u := range targets {
		s.base[u] += step * weights[i] * float64(s.sides[u])
	}
}

func (s *Searcher) gain(v int) float64 {
	gain := s.base[v]
	for i := range s.terms {
		gain += s.terms[i].slope[v] * s.terms[i].tilt
	}
	return gain
}

func (s *Searcher) descend() {
	minGain := s.p.MinGain
	for pass, moved := 0, true; moved && pass < maxPasses; pass++ {
		moved = false
		for v := range s.base {
			if s.gain(v) > minGain {
				s.move(v)
				moved = true
			}
		}
	}
}

// pass moves each vertex at most once, always the best, and keeps the best
// prefix of those moves. It reports a gain, and leaves the gains stale.
func (s *Searcher) pass(ctx context.Context, patience int) bool {
	s.moved = s.moved[:0]
	total, bestTotal, kept := 0.0, 0.0, 0
	for len(s.moved) < min(kept+patience, len(s.sides)) && ctx.Err() == nil {
		v, gain := s.bestMove()
		s.move(v)
		s.base[v] = math.Inf(-1)
		s.moved = append(s.moved, int32(v))
		if total += gain; total > bestTotal+s.p.MinGain {
			bestTotal, kept = total, len(s.moved)
		}
	}
	for _, v := range s.moved[kept:] {
		s.sides[v] = -s.sides[v]
	}
	return kept > 0
}

func (s *Searcher) bestMove() (int, float64) {
	best, bestGain := 0, math.Inf(-1)
	if len(s.terms) != 1 {
		for v := range s.base {
			if gain := s.gain(v); gain > bestGain {
				best, bestGain = v, gain
			}
		}
		return best, bestGain
	}
	slope, tilt := s.terms[0].slope[:len(s.base)], s.terms[0].tilt
	for v, base := range s.base {
		if gain := base + slope[v]*tilt; gain > bestGain {
			best, bestGain = v, gain
		}
	}
	return best, bestGain
}
