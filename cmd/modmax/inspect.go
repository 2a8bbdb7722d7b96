package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax/graphio"
)

func (a *app) inspectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "inspect FILE",
		Short:   "Show how a file is read: its format, columns, first edges and counts",
		Example: "  modmax inspect edges.csv\n  modmax inspect contacts.dat --source 2 --target 3 --json",
		Args:    operands("FILE"),
		RunE: action(func(ctx context.Context, arguments []string) error {
			// The summary would say the same again.
			a.quiet = true
			if _, err := a.readInputs(ctx, arguments[0], ""); err != nil {
				return err
			}
			if a.json {
				return cmp.Or(a.sendLabels(), json.NewEncoder(a.stdout).Encode(a.inspect()))
			}
			return a.inspect().write(a.stdout, a.input)
		}),
	}
	a.addGraphFlags(command)
	command.Flags().BoolVar(&a.json, "json", false, "write the same as JSON")
	return command
}

// inspection is also the JSON of the command.
type inspection struct {
	Schema           int               `json:"schema"`
	Format           graphio.Format    `json:"format"`
	Columns          []inspectedColumn `json:"columns"`
	FirstEdges       []inspectedEdge   `json:"first_edges"`
	Vertices         int               `json:"vertices"`
	Edges            int               `json:"edges"`
	Loops            int               `json:"loops"`
	Isolated         int               `json:"isolated"`
	Components       int               `json:"components"`
	LargestComponent int               `json:"largest_component"`
	Directed         bool              `json:"directed"`
	Sides            []int             `json:"sides"`
	Weighted         bool              `json:"weighted"`
	MinWeight        float64           `json:"min_weight"`
	MaxWeight        float64           `json:"max_weight"`
	TotalWeight      float64           `json:"total_weight"`
	Notices          []string          `json:"notices"`
}

type inspectedColumn struct {
	Heading string `json:"heading"`
	Role    string `json:"role"`
}

type inspectedEdge struct {
	Source string  `json:"source"`
	Target string  `json:"target"`
	Weight float64 `json:"weight"`
}

func (a *app) inspect() inspection {
	input := a.input
	g := input.Graph
	counts := input.Inspect()
	s := inspection{
		Schema: 1, Format: input.Format, Columns: []inspectedColumn{}, FirstEdges: []inspectedEdge{},
		Vertices: counts.Vertices, Edges: counts.Edges, Loops: counts.Loops, Isolated: counts.Isolated,
		Components: counts.Components, LargestComponent: counts.LargestComponent,
		Directed: input.Directed, Sides: counts.Sides, Weighted: input.Weight != "",
		MinWeight: counts.MinWeight, MaxWeight: counts.MaxWeight, TotalWeight: counts.TotalWeight,
		Notices: append([]string{}, a.notices...),
	}
	for _, column := range input.Columns {
		s.Columns = append(s.Columns, inspectedColumn(column))
	}
	for _, e := range input.FirstEdges {
		s.FirstEdges = append(s.FirstEdges, inspectedEdge{g.Name(int(e.U)), g.Name(int(e.V)), e.Weight})
	}
	return s
}

func (s inspection) write(w io.Writer, input *graphio.Input) error {
	var page strings.Builder
	section := func(label string, lines ...string) {
		for _, line := range lines {
			fmt.Fprintf(&page, "%-12s%s\n", label, line)
			if label != "Notice" {
				label = ""
			}
		}
	}
	var columns, edges []string
	for i, column := range input.Columns {
		columns = append(columns, describeColumn(i, column))
	}
	for _, e := range s.FirstEdges {
		edges = append(edges, fmt.Sprintf("%q  %q  %v", e.Source, e.Target, e.Weight))
	}
	section("Format", string(s.Format))
	section("Columns", columns...)
	section("First edges", edges...)
	section("Graph", describeSize(input.Graph))
	section("Components", fmt.Sprintf("%d, the largest with %s; %d isolated", s.Components, counted(s.LargestComponent, "vertex", "vertices"), s.Isolated))
	section("Weights", fmt.Sprintf("%v to %v, %v in all (%s)", s.MinWeight, s.MaxWeight, s.TotalWeight, describeWeights(input)))
	if s.Directed {
		section("Direction", "the file has directed edges")
	}
	if s.Sides != nil {
		section("Sides", fmt.Sprintf("%d and %d vertices", s.Sides[0], s.Sides[1]))
	}
	section("Notice", s.Notices...)
	_, err := io.WriteString(w, page.String())
	return err
}
