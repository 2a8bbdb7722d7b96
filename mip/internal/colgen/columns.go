package colgen

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/mip/internal/master"
	"github.com/modmax/modmax/mip/internal/pricing"
)

const (
	// freedom times scale·degree is so far that the master's sum of duals is least.
	freedom = 10
	// A round of heuristic pricing has a search for each vertex, in this many jobs.
	searchJobs = 8
	// firstPatience is the number of rounds without a find that end the generation.
	firstPatience = 3
	// roundWork times n² is about the work of such a round.
	roundWork = 1000
	maxSets   = 200_000
	// coverBudget limits the search for a better partition among the known sets.
	coverBudget = 20_000_000
)

// columns is the pool of known sets and their duals.
type columns struct {
	*Prover
	master master.Master
	// reach is each dual's freedom to leave the centre.
	reach []float64
	sets  []pricing.Set
	known map[string]bool
	duals []float64
	// tight lists the sets that cost about their value.
	tight    []pricing.Set
	patience int
	// cumulative has the partial sums of the degrees.
	cumulative []float64
}

func newColumns(v *Prover) *columns {
	g := v.graph
	c := &columns{Prover: v, known: map[string]bool{}, patience: firstPatience}
	c.reach = make([]float64, g.Size())
	total := 0.0
	for i, k := range g.Degree {
		// The floor keeps the master well conditioned under any weights.
		c.reach[i] = freedom * g.Scale * (k + 1e-3*g.DegreeSum/float64(g.Size()))
		total += k
		c.cumulative = append(c.cumulative, total)
		c.keep(g.NewSet([]int32{int32(i)}))
	}
	c.master = c.builtinMaster()
	if v.Library != nil {
		c.master = master.NewLinear(v.Library, v.centre, c.reach)
	}
	return c
}

func (c *columns) builtinMaster() master.Master {
	return master.NewProjection(c.centre, c.reach, c.tolerance())
}

// tolerance is a reduced cost that the shift of an attempt covers.
func (c *columns) tolerance() float64 { return c.slack / float64(16*c.graph.Size()) }

func (c *columns) keep(s pricing.Set) (isNew bool) {
	key := s.Key()
	if c.known[key] {
		return false
	}
	c.known[key], c.sets = true, append(c.sets, s)
	return true
}

// add takes the sets that refuted an attempt, and reports whether any is new. The
// work that they wasted is worth spending on the search for their like.
func (c *columns) add(violators []pricing.Set, wasted int64) (anyNew bool) {
	for _, s := range violators {
		anyNew = c.keep(s) || anyNew
	}
	n := int64(c.graph.Size())
	c.patience = max(c.patience, int(wasted/(roundWork*n*n)))
	return anyNew
}

// generate alternates the master and heuristic pricing until that finds nothing. It
// reports whether it has duals.
func (c *columns) generate(ctx context.Context) bool {
	for _, s := range c.best {
		c.keep(s)
	}
	for idle := 0; idle < c.patience; idle++ {
		if idle == 0 && !c.solveMaster(ctx) || ctx.Err() != nil {
			return false
		}
		if len(c.sets) > maxSets {
			c.Obstacle = TooManySets
			return false
		}
		for _, s := range c.search(ctx) {
			if c.keep(s) && s.ReducedCost(c.duals) > c.tolerance() {
				idle = -1
			}
		}
	}
	better, _ := cover(ctx, c.sets, c.duals, c.goal(), coverBudget, nil)
	c.offer(better)
	return true
}

func (c *columns) solveMaster(ctx context.Context) bool {
	duals, err := c.master.Solve(ctx, c.sets)
	if ctx.Err() != nil {
		return false
	}
	_, isBuiltin := c.master.(*master.Projection)
	if err != nil && !isBuiltin {
		c.Failures = append(c.Failures, fmt.Errorf("the built-in solver took over the master problem: %w", err))
		c.master = c.builtinMaster()
		return c.solveMaster(ctx)
	}
	if err != nil {
		c.Failures, c.Obstacle = append(c.Failures, err), Breakdown
		return false
	}
	c.duals, c.tight = duals, append(c.tight[:0], c.best...)
	for _, s := range c.sets {
		reducedCost := s.ReducedCost(duals)
		if reducedCost > 0 {
			// The master's rounding is repaired here.
			duals[s.Members[0]] += reducedCost
		}
		if reducedCost > -c.nearly() && len(s.Members) > 1 {
			c.tight = append(c.tight, s)
		}
	}
	return true
}

// nearly is a shortfall so small that the next duals may well turn it around.
func (c *columns) nearly() float64 {
	return 0.01 * c.graph.Scale * c.graph.DegreeSum / float64(c.graph.Size())
}

// search is one round of heuristic pricing.
func (c *columns) search(ctx context.Context) []pricing.Set {
	found, seed, floor := make([][]pricing.Set, searchJobs), c.random.Uint64(), -c.nearly()
	parallel.For(ctx, c.Threads, searchJobs, func(job int) {
		tabu, random := pricing.NewTabu(c.graph), rand.New(rand.NewPCG(seed, uint64(job)))
		for v := job; v < c.graph.Size() && ctx.Err() == nil; v += searchJobs {
			if s, ok := tabu.Search(c.duals, c.randomStart(int32(v), random), floor, random); ok {
				found[job] = append(found[job], s)
			}
		}
	})
	return slices.Concat(found...)
}

// randomStart forces heavy vertices in and out, since single flips rarely move them.
func (c *columns) randomStart(v int32, random *rand.Rand) pricing.Start {
	heavy := func() int32 {
		return int32(sort.SearchFloat64s(c.cumulative, random.Float64()*c.cumulative[len(c.cumulative)-1]))
	}
	neighbor := func(v int32) int32 {
		targets, _ := c.graph.Row(int(v))
		if len(targets) == 0 {
			// A null model that attracts can join what no edge does.
			return heavy()
		}
		return targets[random.IntN(len(targets))]
	}
	base := c.tight[random.IntN(len(c.tight))].Members
	member := func() int32 { return base[random.IntN(len(base))] }
	start := pricing.Start{Members: base, Anchor: neighbor(member()), Excluded: neighbor(member())}
	switch random.IntN(6) {
	case 0:
		start = pricing.Start{Anchor: v, Excluded: -1}
	case 1:
		start.Anchor = heavy()
		start.Members, _ = c.graph.Row(int(start.Anchor))
	case 2:
		start.Anchor = member()
	case 3:
		other := c.tight[random.IntN(len(c.tight))].Members
		start.Members = slices.Compact(slices.Sorted(slices.Values(slices.Concat(base, other))))
	}
	if start.Excluded == start.Anchor {
		start.Excluded = -1
	}
	return start
}
