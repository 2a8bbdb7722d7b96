package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/mip/internal/bipartition/sdp"
	"github.com/modmax/modmax/mip/internal/milp"
	"github.com/modmax/modmax/mip/internal/problem"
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

	minThinVertices = 200
)

// effort is the plan of rounds for one subproblem, and how far it has come.
type effort struct {
	round int
	// spent says that no engine has anything left to try.
	spent     bool
	tree      sdp.Tree
	highsDone bool
	// byHiGHS says that HiGHS has given the proof, which so has no witness.
	byHiGHS bool
	// firstSides are those with which the proof began. staysHere says that no worker gets it again.
	firstSides problem.Sides
	staysHere  bool
	// failures has those that no caller has taken yet. failed says that there ever was one.
	failures []error
	failed   bool
}

func (e *effort) fail(failures ...error) {
	e.failures, e.failed = append(e.failures, failures...), e.failed || len(failures) > 0
}

// spend runs the next round on the reduced problem and returns a valid bound.
func (e *effort) spend(ctx context.Context, solver Solver, p *problem.Problem, best *problem.Incumbent, random *rand.Rand) (float64, error) {
	round := e.round
	e.round++
	switch {
	case p.Size() == 1:
		e.spent = true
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
	return e.search(ctx, solver != Builtin && round > firstProofRound && (isThin(p) || p.Load != nil), p, best, budget, random), nil
}

// isThin finds sets that are little more than long cycles. Without constraints they are the only ones
// on which HiGHS has measured faster: the ascent spreads a change along a chain
// one vertex a sweep, while their linear relaxation is small.
func isThin(p *problem.Problem) bool {
	edges := len(p.Target) / 2
	return p.Size() >= minThinVertices && edges <= p.Size()+p.Size()/10
}

func (e *effort) search(ctx context.Context, share bool, p *problem.Problem, best *problem.Incumbent, budget int64, random *rand.Rand) float64 {
	bound, highsMayHelp := math.Inf(1), false
	if share && !e.highsDone {
		if library, err := highs.Load(); err == nil {
			if bound = e.runHiGHS(ctx, library, p, best, budget); bound <= p.Threshold(best) {
				e.byHiGHS = true
				return bound
			}
			highsMayHelp = !e.highsDone
		}
	}
	if !e.tree.BrokeDown {
		bound = min(bound, e.tree.Search(ctx, p, best, budget, random))
		if e.tree.BrokeDown {
			e.fail(errBreakdown)
		}
	}
	e.spent = e.tree.Exhausted() && !highsMayHelp
	return bound
}

func moveVertices(ctx context.Context, p *problem.Problem, best *problem.Incumbent) {
	searcher, start := problem.NewSearcher(p), slices.Clone(best.Sides)
	p.Offer(best, slices.Repeat(problem.Sides{1}, p.Size()))
	p.Offer(best, p.AlongComponents())
	searcher.Improve(ctx, best, start, patience)
}

// runHiGHS starts anew in each round. A large model waits for a later one, since
// its root alone would hold up the others.
func (e *effort) runHiGHS(ctx context.Context, library *highs.Library, p *problem.Problem, best *problem.Incumbent, budget int64) float64 {
	size := int64(p.Size() + len(p.Target)/2)
	checks := budget / (4 * size)
	if checks < size {
		return math.Inf(1)
	}
	outcome := milp.Solve(ctx, library, p, best, checks)
	e.highsDone = outcome.Final
	e.fail(outcome.Failures...)
	return outcome.Bound
}
