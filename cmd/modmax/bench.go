package main

import (
	"context"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax/cmd/modmax/internal/bench"
)

func (a *app) benchCommand() *cobra.Command {
	heuristics := a.benchTable("heuristics", "Set the heuristics beside their papers", 0, bench.Suite.Heuristics)
	heuristics.Flags().StringSliceVar(&a.benchMethods, "methods", nil, "measure only these `names`")
	return group("bench", "Measure modmax on a folder of benchmark graphs",
		a.benchTable("refine", "Refine each start with each solver", time.Minute, bench.Suite.Refine), heuristics,
		a.benchTable("prove", "Prove the optimum of each small graph", time.Minute, bench.Suite.Prove),
		a.benchTable("bound", "Bound each graph, and verify the certificate", time.Minute, bench.Suite.Bound),
		a.benchTable("solve", "Search and refine each graph", time.Minute, bench.Suite.Solve),
		a.benchTableOn(triangles, "cliques", "Certify each instance of CP-Lib", time.Minute, bench.Suite.Cliques))
}

// benchFiles says where a table finds its graphs.
type benchFiles struct{ folder, extension, help, example string }

var edgeLists = benchFiles{
	folder: "graphs", extension: ".edges", example: "dolphins,football",
	help: `DIR holds graphs/NAME.edges and, as far as a table needs them, graphs/INDEX.tsv,
starts/NAME.cnm.tsv and papers/results.tsv.`,
}

var triangles = benchFiles{
	folder: "cliques", extension: ".txt", example: "cars,zoo",
	help: "DIR holds cliques/NAME.txt in the format triangle, and may hold cliques/INDEX.tsv.",
}

type benchRun = func(bench.Suite, context.Context) error

func (a *app) benchTable(name, short string, limit time.Duration, table benchRun) *cobra.Command {
	return a.benchTableOn(edgeLists, name, short, limit, table)
}

func (a *app) benchTableOn(files benchFiles, name, short string, limit time.Duration, table benchRun) *cobra.Command {
	var only []string
	var set string
	command := &cobra.Command{
		Use:     name + " DIR",
		Short:   short,
		Long:    short + ", and print a Markdown table.\n\n" + files.help,
		Example: "  modmax bench " + name + " data --graphs " + files.example,
		Args:    operands("DIR"),
		RunE: action(func(ctx context.Context, arguments []string) error {
			suite, err := bench.Open(arguments[0], set, files.extension, only)
			if err != nil {
				return badInput(err)
			}
			if suite.Program, err = os.Executable(); err != nil {
				return err
			}
			suite.Limit, suite.Methods, suite.Out = limit, a.benchMethods, a.stdout
			return table(suite, ctx)
		}),
	}
	command.Flags().StringSliceVar(&only, "graphs", nil, "measure only these `names`")
	command.Flags().StringVar(&set, "folder", files.folder, "take the graphs and their index from this `folder` of DIR")
	command.Flags().Var((*timeLimit)(&limit), "time-limit", "of each run; 0 for none")
	return command
}
