package colgen

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/partition/colgen/master"
	"github.com/modmax/modmax/mip/internal/partition/colgen/pricing"
	"github.com/modmax/modmax/mip/internal/partition/colgen/symmetry"
	"github.com/modmax/modmax/mip/internal/partition/task"
)

const (
	// freedom times scale·degree is so far that the master's sum of duals is least.
	freedom = 10
	// A round of heuristic pricing has a search for each vertex, in this many jobs.
	searchJobs = 8
	// firstPatience is the number of rounds without a find that end the generation.
	firstPatience = 3
	// firstWorkEachVertex is a guess at the work of a round, until one has been made.
	firstWorkEachVertex = 30_000
	// maxSets is the most columns. The master goes through all of them in each of its passes.
	maxSets = 200_000
	// inheritedShare is the part of the centre that comes from the duals of a Start.
	inheritedShare = 0.5
	// The search for a better partition among the known sets is only a heuristic. It has the work of
	// coverRounds rounds of pricing, and at most coverBudget.
	coverRounds, coverBudget = 4, task.Second / 20
)

// columns is the pool of known sets and their duals.
type columns struct {
	g     *Generator
	graph *pricing.Graph
	// The vertices of a class share a dual. isCoarse says that those are not just twins. That saves
	// a symmetric graph a set for each of its rotations, but may leave the sum too high.
	classes  symmetry.Classes
	isCoarse bool
	master   master.Master
	unknowns []master.Dual
	// centre has the duals that the master stays near.
	centre []float64
	// sets have the first of all twins. rows has the same with a class for each member.
	sets, rows []pricing.Set
	known      map[string]bool
	duals      []float64
	// tight lists the sets that cost about their value.
	tight []pricing.Set
	// idle counts the rounds of the heuristic since the last that found a set.
	idle, patience int
	roundWork      int64
	// cumulative has the partial sums of the degrees.
	cumulative []float64
	// packed has the first so many sets, as they are saved.
	packed     witness.Integers
	packedSets int
}

func newColumns(generator *Generator, mayBeCoarse bool) *columns {
	g, twins := generator.now.Graph, generator.twins
	c := &columns{
		g: generator, graph: g, classes: twins, centre: generator.now.Centre, known: map[string]bool{},
		patience: firstPatience, roundWork: firstWorkEachVertex * int64(g.Size()),
	}
	if c.centre == nil {
		// A gap that was small from the start has needed no relaxation.
		c.centre = make([]float64, g.Size())
	}
	if colors, found := symmetry.Colors(&g.Problem, len(twins.Members)/2); found && mayBeCoarse {
		c.classes, c.isCoarse = colors, true
	}
	total := 0.0
	for i, k := range g.Degree {
		total += k
		c.cumulative = append(c.cumulative, total)
		c.keep(g.NewSet([]int32{int32(i)}))
	}
	for _, members := range generator.Start.Sets {
		c.keep(g.NewSet(members))
	}
	for _, members := range c.classes.Members {
		c.unknowns = append(c.unknowns, c.dualFor(members))
	}
	c.master = c.builtinMaster()
	if generator.Library != nil {
		c.master = master.NewLinear(generator.Library, c.unknowns)
	}
	return c
}

func (c *columns) dualFor(members []int32) master.Dual {
	g, d := c.graph, master.Dual{Count: float64(len(members))}
	mostGain := c.g.now.Problem.Strength
	if !c.g.now.Problem.NonNegativeNull {
		mostGain = c.g.now.Problem.Influence
	}
	for _, v := range members {
		// A dual is at least 0, the value of a vertex alone. A least one is at most what the
		// vertex's pairs can add to a set.
		centre := c.centre[v]
		if c.g.Start.Duals != nil {
			centre += inheritedShare * (c.g.Start.Duals[v]/c.g.now.Problem.InQ(1) - centre)
		}
		d.Centre += min(max(centre, 0), g.Scale*mostGain[v]) / d.Count
		// The floor keeps the master well conditioned under any weights.
		d.Freedom += freedom * g.Scale * (g.Degree[v] + 1e-3*g.DegreeSum/float64(g.Size())) / d.Count
	}
	return d
}

func (c *columns) basis() (b Basis) {
	for _, dual := range c.duals {
		b.Duals = append(b.Duals, c.g.now.Problem.InQ(dual))
	}
	for _, s := range c.tight {
		b.Sets = append(b.Sets, s.Members)
	}
	return b
}

func (c *columns) builtinMaster() master.Master {
	return master.NewProjection(c.unknowns, c.tolerance())
}

// tolerance is a reduced cost that the shift of an attempt covers.
func (c *columns) tolerance() float64 { return c.g.now.Slack / float64(16*c.graph.Size()) }

func (c *columns) keep(s pricing.Set) (isNew bool) {
	s.Members = c.g.twins.Canonical(s.Members)
	key := s.Key()
	if c.known[key] {
		return false
	}
	row := s
	if len(c.classes.Members) < len(c.classes.Of) {
		row.Members = make([]int32, len(s.Members))
		for i, v := range s.Members {
			row.Members[i] = c.classes.Of[v]
		}
	}
	c.known[key], c.sets, c.rows = true, append(c.sets, s), append(c.rows, row)
	return true
}

// add takes the sets that refuted an attempt, and reports whether any is new. The work that
// they wasted in a search tree is worth spending on the search for their like.
func (c *columns) add(violators []pricing.Set, wasted int64, byTree bool) (anyNew bool) {
	for _, s := range violators {
		anyNew = c.keep(s) || anyNew
	}
	c.idle = 0
	if byTree {
		c.patience = max(firstPatience, int(wasted/c.roundWork/4))
	} else {
		c.patience = int(min(1+wasted/c.roundWork/8, firstPatience))
	}
	return anyNew
}

// generate makes one step in alternating the master and heuristic pricing. It reports whether
// that has stopped finding sets, or was not wanted, so that the duals are fit for an attempt.
func (c *columns) generate(ctx context.Context, useHeuristic bool) (done bool) {
	g := c.g
	if c.idle == 0 {
		for _, s := range g.now.Best {
			c.keep(s)
		}
		if !c.solveMaster(ctx) {
			return false
		}
	}
	if len(c.sets) > maxSets {
		g.Obstacle = TooManySets
		return false
	}
	if useHeuristic {
		c.idle++
		for _, s := range c.search(ctx) {
			if c.keep(s) && s.ReducedCost(c.duals) > c.tolerance() {
				c.idle = 0
			}
		}
		g.result.Work += c.roundWork
		if c.idle < c.patience {
			return false
		}
	}
	search := newCoverSearch(g.now.Slack, g.twins, c.duals, g.now.Goal())
	better, _ := search.run(ctx, c.sets, min(coverBudget, coverRounds*c.roundWork), false)
	g.result.Work += search.work
	g.offer(better)
	return true
}

func (c *columns) solveMaster(ctx context.Context) (solved bool) {
	shared, work, err := c.master.Solve(ctx, c.rows)
	_, isBuiltin := c.master.(*master.Projection)
	if err != nil && !isBuiltin && ctx.Err() == nil {
		c.g.fail(fmt.Errorf("the built-in solver took over the master problem: %w", err))
		c.master = c.builtinMaster()
		return c.solveMaster(ctx)
	}
	c.g.result.Work += work
	if ctx.Err() != nil {
		return false
	}
	if err != nil {
		c.g.fail(err)
		c.g.Obstacle = Breakdown
		return false
	}
	c.tight = append(c.tight[:0], c.g.now.Best...)
	for i, row := range c.rows {
		reducedCost := row.ReducedCost(shared)
		if reducedCost > 0 {
			// The master's rounding is repaired here.
			shared[row.Members[0]] += reducedCost
		}
		if reducedCost > -c.nearly() && len(row.Members) > 1 {
			c.tight = append(c.tight, c.sets[i])
		}
	}
	c.duals = make([]float64, c.graph.Size())
	for v, class := range c.classes.Of {
		c.duals[v] = shared[class]
	}
	return true
}

// nearly is a shortfall so small that the next duals may well turn it around.
func (c *columns) nearly() float64 {
	return 0.01 * c.graph.Scale * c.graph.DegreeSum / float64(c.graph.Size())
}

// search is one round of heuristic pricing.
func (c *columns) search(ctx context.Context) []pricing.Set {
	found, seed, floor := make([][]pricing.Set, searchJobs), c.g.now.Random.Uint64(), -c.nearly()
	var work atomic.Int64
	parallel.For(ctx, c.g.now.Threads, searchJobs, func(job int) {
		tabu, random := pricing.NewTabu(c.graph), rand.New(rand.NewPCG(seed, uint64(job)))
		for v := job; v < c.graph.Size() && ctx.Err() == nil; v += searchJobs {
			if s, ok := tabu.Search(c.duals, c.randomStart(int32(v), random), floor, random); ok {
				found[job] = append(found[job], s)
			}
		}
		work.Add(tabu.Work)
	})
	c.roundWork = max(1, work.Load())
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
