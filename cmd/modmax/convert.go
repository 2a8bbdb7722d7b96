package main

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
)

func (a *app) convertCommand() *cobra.Command {
	var to string
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a graph in another format",
		Example: `  modmax convert instance:karate karate.graphml
  modmax convert edges.xlsx - --to gml
  modmax convert graph.txt for-gephi.gexf --partition communities.tsv`,
		Args: operands("IN", "OUT"),
		RunE: action(func(ctx context.Context, arguments []string) error {
			format := cmp.Or(graphio.Format(to), graphio.FormatOf(arguments[1]), graphio.TSV)
			if to == "" && arguments[1] == standardStream {
				format = graphio.Plain
			}
			if to == "" {
				a.noticeExtension(arguments[1], tabSeparated)
			}
			return a.convert(ctx, arguments[0], arguments[1], format)
		}),
	}
	a.addGraphFlags(command)
	a.addPartitionFlags(command)
	command.Flags().StringVar(&to, "to", "", "`format` of OUT, if its extension does not tell")
	command.Flags().StringVar(&a.start, "partition", "", "write this partition `file` along with the graph, or alone in a table")
	return command
}

func (a *app) convert(ctx context.Context, from, to string, format graphio.Format) error {
	outliveReaders()
	if to == "" {
		return badInput(errors.New("a path is empty"))
	}
	if err := a.checkFiles(from, destination{theResult, to, thePartition}); err != nil {
		return err
	}
	start, err := a.readInputs(ctx, from, a.start)
	if err != nil {
		return err
	}
	if err := a.noticeLosses(to, format, start != nil); err != nil {
		return err
	}
	if format == graphio.METIS || format == graphio.MatrixMarket {
		a.notice("this format has no names, so the vertices are numbered from 1 in their order")
	}
	write := func(w io.Writer) error { return a.writeInput(w, format, start) }
	if err := a.send(ctx, to, write); err != nil {
		return err
	}
	return a.checkPipes()
}

func (a *app) writeInput(w io.Writer, format graphio.Format, p graph.Partition) error {
	if p == nil {
		return a.input.WriteGraph(w, format)
	}
	return a.input.WritePartition(w, format, p.Canonical())
}
