package sweep

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/solvelog"
)

const (
	// A batch has so many searches, on any number of threads.
	batchSize = 8
	// A level has deep searches at so many sites, each of so many rounds, which grow from level to level.
	deepSites, firstRounds, growth, mostRounds = 16, 8, 1.6, 200
	// A level has this many quick searches, times the rounds of a deep one. A quick one has about
	// quickRounds, and so has every search beside its own.
	quickEachRound, quickRounds = 8, 12
	// The search has stalled after so many levels without a gain.
	patience = 4
	// unlimitedWork, in rounds times edges, ends a search without a deadline after some minutes.
	unlimitedWork = 1e9
)

type searching struct {
	// IsWanted, unless it is nil, says whether the end of these two pieces is worth a search.
	IsWanted func(left, right Piece) bool
	visited  map[visit]bool
	rounds   float64
	// idle counts the levels since the last gain, and spent the rounds of all searches.
	idle  int
	spent float64
}

type visit struct {
	gamma       float64
	left, right *Line
}

// Search goes through so many levels, unless it stalls or ctx ends first. In each, quick searches join the
// two partitions at each crossing, and so carry a gain along the range. Deep ones look for new gains.
func (s *Sweep) Search(ctx context.Context, levels int) error {
	_, limited := ctx.Deadline()
	for ; levels > 0 && s.idle < patience && ctx.Err() == nil; levels-- {
		if !limited && s.spent*float64(s.graph.Edges()+2*s.graph.Vertices()) > unlimitedWork {
			return nil
		}
		s.idle++
		if err := s.Spread(ctx); err != nil {
			return err
		}
		for sites := range slices.Chunk(s.sample(), batchSize) {
			if err := s.searchAt(ctx, sites, int(s.rounds)); err != nil {
				return err
			}
		}
		s.rounds = min(growth*s.rounds, mostRounds)
	}
	return s.Spread(ctx)
}

// Spread makes the quick searches of one level.
func (s *Sweep) Spread(ctx context.Context) error {
	for left := int(quickEachRound * s.rounds); left > 0 && ctx.Err() == nil; {
		sites := slices.DeleteFunc(s.wantedSites(), func(at site) bool { return s.visited[at.visit()] })
		if len(sites) == 0 {
			return nil
		}
		sites = widestFirst(sites)[:min(len(sites), batchSize)]
		if err := s.searchAt(ctx, sites, 0); err != nil {
			return err
		}
		left -= len(sites)
	}
	return nil
}

func (at site) visit() visit { return visit{at.gamma, at.left.Line, at.right.Line} }

// wantedSites also forgets the visits of lines that are gone, which would keep their labels in memory.
func (s *Sweep) wantedSites() []site {
	sites, visited := s.sites(), map[visit]bool{}
	for _, at := range sites {
		visited[at.visit()] = s.visited[at.visit()]
	}
	s.visited = visited
	return slices.DeleteFunc(sites, func(at site) bool {
		return s.isProvedAt(at.gamma, at.left.Line) || s.IsWanted != nil && !s.IsWanted(at.left, at.right)
	})
}

// sample returns sites that are spread over their range.
func (s *Sweep) sample() (sample []site) {
	sites := s.wantedSites()
	if len(sites) <= deepSites {
		return sites
	}
	low, high := sites[0].gamma, sites[len(sites)-1].gamma
	for i := range deepSites {
		// The ends of the range are as likely as the sites between.
		gamma := low * math.Pow(high/low, (float64(i)+1.5*s.random.Float64()-0.25)/deepSites)
		distance := func(at site) float64 { return math.Abs(math.Log(at.gamma / gamma)) }
		nearest := slices.MinFunc(sites, func(a, b site) int { return cmp.Compare(distance(a), distance(b)) })
		if !slices.Contains(sample, nearest) {
			sample = append(sample, nearest)
		}
	}
	return sample
}

func (s *Sweep) searchAt(ctx context.Context, sites []site, rounds int) error {
	defer solvelog.Enter(ctx, "search of the profile")()
	found, errs, seed := make([]*Line, len(sites)), make([]error, len(sites)), s.random.Uint64()
	parallel.For(ctx, s.Threads, len(sites), func(i int) {
		at := sites[i]
		options := heuristics.Options{Seed: seed + uint64(i), Threads: max(1, parallel.Threads(s.Threads)/len(sites))}
		if options.Form, errs[i] = s.FormAt(at.gamma); errs[i] != nil {
			return
		}
		starts := []graph.Partition{at.left.Partition(), at.right.Partition()}
		var result *heuristics.Result
		result, errs[i] = heuristics.Improve(ctx, s.graph, starts, rounds, options)
		if errs[i] != nil {
			return
		}
		// The lines of the starts are known, and a line takes several passes over the graph.
		isStart := slices.Equal(result.Partition, starts[0]) || slices.Equal(result.Partition, starts[1])
		if !isStart {
			found[i] = s.lineOf(result.Partition)
		}
	})
	for i, line := range found {
		s.visited[sites[i].visit()] = ctx.Err() == nil
		if s.spent += float64(3*rounds + quickRounds); line != nil && s.admit(line) {
			s.idle = 0
		}
	}
	s.Changed()
	return cmp.Or(errs...)
}
