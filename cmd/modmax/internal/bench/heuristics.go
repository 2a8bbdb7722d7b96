package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/parallel"
)

// comparison sets a method against a paper's rows for it.
type comparison struct {
	method heuristics.Method
	// paper is the method's name in results.tsv.
	paper   string
	seeds   int
	refined bool
}

var comparisons = []comparison{
	{heuristics.CNTS, "cnts", 20, false},
	{heuristics.CNTSML, "cnts-ml", 20, false},
	{heuristics.Louvain, "louvain", 20, false},
	{heuristics.NR, "ss+ml", 20, false},
	{heuristics.ITS, "its", 10, false},
	{heuristics.HGT, "hgt", 10, false},
	{heuristics.NR, "nr+refine", 5, true},
}

func (c comparison) name() string {
	if c.refined {
		return c.paper
	}
	return string(c.method)
}

// Heuristics runs each method on the graphs for which its paper has figures. Each
// run has one core, and is timed without reading the graph.
func (s Suite) Heuristics(ctx context.Context) error {
	if len(s.papers) == 0 {
		return errors.New("there are no figures in papers/results.tsv")
	}
	if err := s.header("method", "graph", "seeds", "mean", "paper's mean", "best", "paper's best", "s a run", "paper's s"); err != nil {
		return err
	}
	for _, c := range comparisons {
		if len(s.Methods) == 0 || slices.Contains(s.Methods, c.name()) {
			if err := s.compare(ctx, c); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s Suite) compare(ctx context.Context, c comparison) error {
	var total, paperTotal float64
	for _, name := range s.graphs {
		paper := s.paper(name, c.paper)
		if paper == nil {
			continue
		}
		g, err := s.readGraph(name)
		if err != nil {
			return err
		}
		values, elapsed, err := s.runSeeds(ctx, g, c)
		if err != nil {
			return err
		}
		mean := stat.Mean(values, nil)
		if paperMean, err := strconv.ParseFloat(paper["mean_q"], 64); err == nil {
			total, paperTotal = total+mean, paperTotal+paperMean
		}
		err = s.row(c.name(), name, strconv.Itoa(c.seeds), fmt.Sprintf("%.5f", mean), paper["mean_q"],
			fmt.Sprintf("%.5f", slices.Max(values)), paper["best_q"], seconds(elapsed), paper["seconds"])
		if err != nil {
			return err
		}
	}
	if paperTotal == 0 {
		return nil
	}
	return s.row(c.name(), "total", "", fmt.Sprintf("%.5f", total), fmt.Sprintf("%.5f", paperTotal), "", "", "", "")
}

// runSeeds returns the modularity of each run and their mean time.
func (s Suite) runSeeds(ctx context.Context, g *graph.Graph, c comparison) ([]float64, time.Duration, error) {
	values, times, errs := make([]float64, c.seeds), make([]float64, c.seeds), make([]error, c.seeds)
	call := modmax.Detect
	if c.refined {
		call = modmax.Solve
	}
	parallel.For(ctx, 0, c.seeds, func(i int) {
		run := ctx
		if s.Limit > 0 {
			var cancel context.CancelFunc
			run, cancel = context.WithTimeout(ctx, s.Limit)
			defer cancel()
		}
		started := time.Now()
		var result *modmax.Result
		if result, errs[i] = call(run, g, modmax.Options{Method: c.method, Seed: uint64(i + 1), Threads: 1}); errs[i] == nil {
			values[i], times[i] = result.Modularity, float64(time.Since(started))
		}
	})
	return values, time.Duration(stat.Mean(times, nil)), errors.Join(append(errs, ctx.Err())...)
}

func (s Suite) readGraph(name string) (*graph.Graph, error) {
	file, err := os.Open(s.graphPath(name))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	input, err := graphio.ReadGraph(file, file.Name(), graphio.Options{})
	if err != nil {
		return nil, err
	}
	return input.Graph, nil
}
