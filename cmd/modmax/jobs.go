package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/resolution"
	"github.com/modmax/modmax/mip/highs"
)

// job is the library call of a command. start is nil if it takes no partition.
type job func(ctx context.Context, g *graph.Graph, start graph.Partition) (*modmax.Result, error)

func (a *app) solveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "solve GRAPH",
		Short: "Search for a partition, then refine it and prove what can be proved",
		Example: `  modmax solve instance:dolphins
  modmax solve graph.txt --time-limit 5m --require-proof -o communities.csv`,
		Args: operands("GRAPH"),
	}
	a.addSearchFlags(command)
	a.addRefineFlags(command)
	return a.withJob(command, defaultTimeLimit, func(ctx context.Context, g *graph.Graph, _ graph.Partition) (*modmax.Result, error) {
		return modmax.Solve(ctx, g, a.options)
	})
}

func (a *app) detectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "detect GRAPH",
		Short: "Run one heuristic alone",
		Example: `  modmax detect instance:football --method leiden
  modmax detect graph.txt --method cnm | modmax refine graph.txt -`,
		Args: operands("GRAPH"),
	}
	a.addSearchFlags(command)
	return a.withJob(command, 0, func(ctx context.Context, g *graph.Graph, _ graph.Partition) (*modmax.Result, error) {
		return modmax.Detect(ctx, g, a.options)
	})
}

func (a *app) refineCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "refine GRAPH PARTITION",
		Short: "Polish a partition from any tool until no split, merge or re-division gains",
		Example: `  modmax refine graph.txt partition.tsv -o better.tsv
  modmax refine graph.txt partition.tsv --single-pass --json`,
		Args: operands("GRAPH", "PARTITION"),
	}
	a.addPartitionFlags(command)
	a.addRefineFlags(command)
	return a.withJob(command, defaultTimeLimit, func(ctx context.Context, g *graph.Graph, start graph.Partition) (*modmax.Result, error) {
		return modmax.Refine(ctx, g, start, a.options)
	})
}

func (a *app) proveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "prove GRAPH",
		Short: "Find the global optimum, or a partition with a bound and a gap",
		Example: `  modmax prove instance:dolphins
  modmax prove graph.txt --start partition.tsv --gap 1% --time-limit 10m`,
		Args: operands("GRAPH"),
	}
	a.addSearchFlags(command)
	a.addPartitionFlags(command)
	a.addSolverFlag(command)
	command.Flags().StringVar(&a.start, "start", "", "begin with this `partition` in place of a search")
	command.Flags().Var((*proportion)(&a.options.Gap), "gap", "stop when the bound is this close, such as 1% or 0.01")
	return a.withJob(command, defaultTimeLimit, func(ctx context.Context, g *graph.Graph, start graph.Partition) (*modmax.Result, error) {
		return modmax.Prove(ctx, g, start, a.options)
	})
}

func (a *app) scoreCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "score GRAPH PARTITION",
		Short:   "Print the modularity of a partition",
		Example: "  modmax score graph.txt partition.tsv --resolution 2",
		Args:    operands("GRAPH", "PARTITION"),
		RunE: action(func(ctx context.Context, arguments []string) error {
			a.scoring = true
			return a.perform(ctx, arguments, 0, writeModularity, func(_ context.Context, g *graph.Graph, p graph.Partition) (*modmax.Result, error) {
				return modmax.Score(g, p, a.options)
			})
		}),
	}
	a.addGraphFlags(command)
	a.addPartitionFlags(command)
	a.addResultFlags(command)
	return command
}

func operands(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, arguments []string) error {
		switch {
		case len(arguments) < len(names):
			return fmt.Errorf("%s is missing", names[len(arguments)])
		case len(arguments) > len(names):
			return fmt.Errorf("unexpected argument %q", arguments[len(names)])
		}
		return nil
	}
}

// withJob completes a command whose result is a partition.
func (a *app) withJob(command *cobra.Command, defaultLimit time.Duration, do job) *cobra.Command {
	a.addGraphFlags(command)
	a.addResultFlags(command)
	limit := a.addRunFlags(command, defaultLimit)
	command.RunE = action(func(ctx context.Context, arguments []string) error {
		a.usesSolver = command.Flags().Lookup("solver") != nil
		if a.start != "" {
			arguments = append(arguments, a.start)
		}
		return a.perform(ctx, arguments, *limit, writePlainPartition, do)
	})
	return command
}

// perform finds every fault that it can before the work begins. The time limit
// counts from the start of the command.
func (a *app) perform(ctx context.Context, arguments []string, limit time.Duration, plain view, do job) error {
	if err := a.checkOptions(); err != nil {
		return err
	}
	if threads := a.options.Threads; threads > 0 && threads < runtime.GOMAXPROCS(0) {
		// Reading and the garbage collector keep to the limit too.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	}
	noticeSolver := a.lookForHiGHS()
	outputs, err := a.planOutputs(arguments[0], plain)
	if err != nil {
		return err
	}
	g, start, err := a.readInputs(ctx, arguments)
	if err != nil {
		return err
	}
	work := ctx
	if limit > 0 {
		var cancel context.CancelFunc
		work, cancel = context.WithDeadline(ctx, a.started.Add(limit))
		defer cancel()
	}
	stopProgress := a.showProgress()
	began := time.Now()
	result, err := do(work, g, start)
	a.working = time.Since(began)
	stopProgress()
	if err != nil {
		return err
	}
	noticeSolver()
	if err := a.deliver(g, result, outputs); err != nil {
		return err
	}
	if ctx.Err() != nil {
		return exitError{exitInterrupted, errors.New("interrupted; the best result so far was written")}
	}
	if a.requireProof && result.Status != modmax.PairOptimal && result.Status != modmax.Optimal {
		return exitError{exitNotProved, fmt.Errorf("--require-proof is not met: the status is %s", result.Status)}
	}
	return nil
}

func (a *app) checkOptions() error {
	// The library would take 0 for the default.
	if err := resolution.Check(a.options.Resolution); err != nil {
		return badInput(err)
	}
	if err := a.reading.Check(); err != nil {
		return badInput(err)
	}
	err := a.options.Check()
	if errors.Is(err, highs.ErrUnavailable) {
		return err
	}
	return badInput(err)
}
