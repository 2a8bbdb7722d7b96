package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/instances"
)

func (a *app) instancesCommand() *cobra.Command {
	var communities bool
	command := &cobra.Command{
		Use:   "instances [NAME]",
		Short: "List the built-in graphs, or print the edges of one",
		Long: `List the built-in graphs, or print the edges of one.

The names planted and lfr draw random graphs, and take settings after commas: n,
degree, mixing and seed; for planted also groups; for lfr also max-degree, min-size,
max-size, degree-exponent and size-exponent.`,
		Example: "  modmax instances\n  modmax instances karate > karate.tsv\n  modmax instances lfr,n=10000,mixing=0.4 > lfr.tsv",
		Args:    cobra.MaximumNArgs(1),
		RunE: action(func(_ context.Context, arguments []string) error {
			if len(arguments) == 0 {
				return a.listInstances()
			}
			name := strings.TrimPrefix(arguments[0], instancePrefix)
			if communities {
				g, planted, err := instances.Generate(name)
				if err != nil {
					return badInput(err)
				}
				return (&graphio.Input{Graph: g}).WritePartition(a.stdout, graphio.Plain, planted)
			}
			g, err := instances.Load(name)
			if err != nil {
				return badInput(err)
			}
			return (&graphio.Input{Graph: g}).WriteGraph(a.stdout, graphio.Plain)
		}),
	}
	command.Flags().BoolVar(&a.json, "json", false, "write the list as JSON")
	command.Flags().BoolVar(&communities, "communities", false, "print the planted partition of a random graph")
	return command
}

func (a *app) listInstances() error {
	type entry struct {
		Name        string `json:"name"`
		Vertices    int    `json:"vertices"`
		Edges       int    `json:"edges"`
		Description string `json:"description"`
		Credit      string `json:"credit"`
	}
	var entries []entry
	for _, instance := range instances.List() {
		g, err := instances.Load(instance.Name)
		if err != nil {
			return err
		}
		entries = append(entries, entry{instance.Name, g.Vertices(), g.Edges(), instance.Description, instance.Credit})
	}
	if a.json {
		return json.NewEncoder(a.stdout).Encode(entries)
	}
	out := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(out, "name\tvertices\tedges\tdescription\tcredit")
	for _, e := range entries {
		_, _ = fmt.Fprintf(out, "%s\t%d\t%d\t%s\t%s\n", e.Name, e.Vertices, e.Edges, e.Description, e.Credit)
	}
	return out.Flush()
}
