package colgen

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/pricing"
)

// piece is a set with its loss: its duals less its value.
type piece struct {
	pricing.Set
	index int
	loss  float64
	bits  []uint64
}

// coverSearch looks for the pieces of least total loss that hold each vertex once.
type coverSearch struct {
	ctx    context.Context
	budget int64
	// limit is the total loss that a partition must stay below.
	limit        float64
	chosen, best []pricing.Set
	covered      []bool
	holders      []int
	share        []float64
}

// cover returns the best partition into the given sets that is worth more than
// floor, or nil. complete says that neither ctx nor the budget ended the search. No
// set may have a positive reduced cost. tree, unless it is nil, gets a record of the search.
func cover(ctx context.Context, sets []pricing.Set, duals []float64, floor float64, budget int64, tree *witness.Cover) (best []pricing.Set, complete bool) {
	n := len(duals)
	s := &coverSearch{
		ctx: ctx, budget: budget, limit: sum(duals) - floor,
		covered: make([]bool, n), holders: make([]int, n), share: make([]float64, n),
	}
	var pieces []*piece
	for i, set := range sets {
		p := &piece{Set: set, index: i, loss: max(0, -set.ReducedCost(duals))}
		if p.loss < s.limit {
			p.bits = make([]uint64, (n+63)/64)
			for _, v := range set.Members {
				p.bits[v/64] |= 1 << (v % 64)
			}
			pieces = append(pieces, p)
		}
	}
	slices.SortStableFunc(pieces, func(a, b *piece) int { return cmp.Compare(a.loss, b.loss) })
	s.extend(pieces, 0, tree)
	return s.best, !s.stopped()
}

func (s *coverSearch) stopped() bool { return s.budget < 0 || s.ctx.Err() != nil }

// extend takes the pieces that fit beside those chosen, in order of loss.
func (s *coverSearch) extend(pieces []*piece, loss float64, node *witness.Cover) {
	vertex, least := s.scarcest(pieces)
	if loss+least >= s.limit {
		return
	}
	if vertex < 0 {
		s.best, s.limit = slices.Clone(s.chosen), loss
		return
	}
	var fitting []*piece
	for _, p := range pieces {
		if loss+p.loss >= s.limit || s.stopped() {
			return
		}
		if p.bits[vertex/64]>>(vertex%64)&1 == 0 {
			continue
		}
		affordable := pieces[:sort.Search(len(pieces), func(i int) bool { return loss+p.loss+pieces[i].loss >= s.limit })]
		fitting = fitting[:0]
		for _, other := range affordable {
			if disjoint(p.bits, other.bits) {
				fitting = append(fitting, other)
			}
		}
		s.budget -= int64(len(affordable))
		s.mark(p, true)
		s.chosen = append(s.chosen, p.Set)
		var child *witness.Cover
		if node != nil {
			node.Group, node.Children = int32(vertex), append(node.Children, witness.Cover{Set: p.index})
			child = &node.Children[len(node.Children)-1]
		}
		s.extend(fitting, loss+p.loss, child)
		s.chosen = s.chosen[:len(s.chosen)-1]
		s.mark(p, false)
	}
}

func (s *coverSearch) mark(p *piece, covered bool) {
	for _, v := range p.Members {
		s.covered[v] = covered
	}
}

// scarcest returns the uncovered vertex that the fewest pieces hold, or -1, and a
// lower bound on the loss of covering all of them.
func (s *coverSearch) scarcest(pieces []*piece) (vertex int, least float64) {
	clear(s.holders)
	for v := range s.share {
		s.share[v] = math.Inf(1)
	}
	for _, p := range pieces {
		share := p.loss / float64(len(p.Members))
		for _, v := range p.Members {
			s.holders[v]++
			if share < s.share[v] {
				s.share[v] = share
			}
		}
		s.budget -= int64(len(p.Members))
	}
	s.budget -= int64(len(s.share))
	vertex = -1
	for v, covered := range s.covered {
		if covered {
			continue
		}
		least += s.share[v]
		if vertex < 0 || s.holders[v] < s.holders[vertex] {
			vertex = v
		}
	}
	return vertex, least
}

func disjoint(a, b []uint64) bool {
	for i, word := range a {
		if word&b[i] != 0 {
			return false
		}
	}
	return true
}
