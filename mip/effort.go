package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/cut"
	"github.com/modmax/modmax/mip/internal/milp"
	"github.com/modmax/modmax/mip/internal/sdp"
)

// The first rounds look for gains; the later ones prove.
const (
	moveRound = iota
	roundingRound
	firstProofRound
)

const (
	// patience is the number of losing moves that a local search tries.
	patience = 24

	// firstBudget is about 20 ms. Each round has four times the one before.
	firstBudget = 20_000_000
	maxRaises   = 16
)

// effort is the plan of rounds for one subproblem, and how far it has come.
type effort struct {
	round int
	// spent says that no engine has anything left to try.
	spent     bool
	tree      sdp.Tree
	highsDone bool
}

// spend runs the next round on the reduced problem and returns a valid bound.
func (e *effort) spend(ctx context.Context, solver Solver, p *cut.Problem, best *cut.Incumbent, random *rand.Rand) (float64, error) {
	round := e.round
	e.round++
	switch {
	case p.Size() == 1:
		return p.Noise, nil
	case round == moveRound:
		moveVertices(ctx, p, best)
		return math.Inf(1), nil
	case round == roundingRound:
		sdp.Round(ctx, p, best, random)
		return math.Inf(1), nil
	}
	budget := int64(firstBudget) << (2 * min(round-firstProofRound, maxRaises))
	if solver == HiGHS {
		library, err := highs.Load()
		if err != nil {
			return math.Inf(1), err
		}
		if round == firstProofRound {
			if bound := sdp.SpectralBound(ctx, p, best); bound <= p.Threshold(best) {
				return bound, nil
			}
		}
		bound := e.runHiGHS(ctx, library, p, best, budget)
		e.spent = e.highsDone
		return bound, nil
	}
	bound := e.tree.Search(ctx, p, best, budget, random)
	e.spent = e.tree.Exhausted()
	return bound, nil
}

func moveVertices(ctx context.Context, p *cut.Problem, best *cut.Incumbent) {
	searcher, start := cut.NewSearcher(p), slices.Clone(best.Sides)
	p.Offer(best, slices.Repeat(cut.Sides{1}, p.Size()))
	p.Offer(best, p.AlongComponents())
	searcher.Improve(ctx, best, start, patience)
}

func (e *effort) runHiGHS(ctx context.Context, library *highs.Library, p *cut.Problem, best *cut.Incumbent, budget int64) (bound float64) {
	bound, e.highsDone = milp.Solve(ctx, library, p, best, 0)
	return bound
}
