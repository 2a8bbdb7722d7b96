package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/modmax/modmax/mip/highs"
)

const (
	// A short run is repeated, and the median counts.
	repeats    = 5
	shortRun   = 3 * time.Second
	pairProved = "pair-optimal"
	// Unless they are asked for, larger graphs are left out: they would only use
	// up the time limit.
	maxRefinedEdges = 12_000
)

// Refine times each solver as a whole command, from the starts.
func (s Suite) Refine(ctx context.Context) error {
	solvers := []string{"auto", "builtin", "highs"}
	if _, err := highs.Load(); err != nil {
		solvers = solvers[:2]
	}
	if err := s.header("graph", "start", "paper", "Q", "status", "MB", "auto, s", "builtin, s", "highs, s", "highs / auto"); err != nil {
		return err
	}
	measured := 0
	for _, name := range s.graphs {
		start := filepath.Join(s.root, "starts", name+".cnm.tsv")
		edges, _ := strconv.Atoi(s.index[name]["edges"])
		if _, err := os.Stat(start); !s.chosen && (err != nil || edges > maxRefinedEdges) {
			continue
		}
		runs, err := s.refineByEach(ctx, solvers, s.graphPath(name), start)
		if err != nil {
			return err
		}
		if err := s.row(refineRow(name, s.paper(name, "cnm+refine")["best_q"], runs)...); err != nil {
			return err
		}
		measured++
	}
	if measured == 0 {
		return errors.New("no graph has a start in starts/NAME.cnm.tsv")
	}
	return nil
}

// refineByEach takes turns among the solvers, so that noise falls on all alike.
func (s Suite) refineByEach(ctx context.Context, solvers []string, graph, start string) ([]outcome, error) {
	all := make([][]outcome, len(solvers))
	for range repeats {
		for i, solver := range solvers {
			if len(all[i]) > 0 && all[i][0].elapsed > shortRun {
				continue
			}
			o, err := s.command(ctx, "refine", graph, start, "--solver", solver)
			if err != nil {
				return nil, err
			}
			all[i] = append(all[i], o)
		}
	}
	var medians []outcome
	for _, runs := range all {
		slices.SortFunc(runs, func(a, b outcome) int { return cmp.Compare(a.elapsed, b.elapsed) })
		medians = append(medians, runs[len(runs)/2])
	}
	return medians, nil
}

func refineRow(name, paper string, runs []outcome) []string {
	auto := runs[0]
	cells := []string{
		name, fmt.Sprintf("%.5f", auto.Initial), paper, fmt.Sprintf("%.6f", auto.Modularity),
		auto.Status, strconv.FormatInt(auto.megabytes, 10),
	}
	more := ""
	for _, o := range runs {
		if more = ""; o.Status != pairProved {
			more = "> "
		}
		cells = append(cells, more+seconds(o.elapsed))
	}
	if len(runs) < 3 {
		return append(cells, "not installed", "")
	}
	return append(cells, fmt.Sprintf("%s%.0f", more, runs[2].elapsed.Seconds()/auto.elapsed.Seconds()))
}
