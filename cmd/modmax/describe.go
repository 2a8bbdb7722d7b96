package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
)

// describe begins the summary with how the graph was read.
func (a *app) describe(input *graphio.Input) {
	a.inform("Graph", "%s (%s, %s)", describeSize(input.Graph), input.Format, describeWeights(input))
	var used []string
	for i, column := range input.Columns {
		if column.Role != "other" {
			used = append(used, describeColumn(i, column))
		}
	}
	if used != nil {
		a.inform("Columns", "%s", strings.Join(used, ", "))
	}
	a.tell(input.Messages...)
}

func describeSize(g *graph.Graph) string {
	size := counted(g.Vertices(), "vertex", "vertices") + ", " + counted(g.Edges(), "edge", "edges")
	if g.Kind().Directed {
		size += " of " + counted(countArcs(g), "arc", "arcs")
	}
	if loops := g.Loops(); loops > 0 {
		size += ", " + counted(loops, "loop", "loops")
	}
	return size
}

func countArcs(g *graph.Graph) (arcs int) {
	for v := range g.Vertices() {
		_, out, _ := g.Arcs(v)
		for _, w := range out {
			if w != 0 {
				arcs++
			}
		}
	}
	return arcs
}

func describeWeights(input *graphio.Input) string {
	if input.Weight == "" {
		return "no weights"
	}
	return "weights from " + input.Weight
}

func describeColumn(index int, column graphio.Column) string {
	if column.Heading == "" {
		return fmt.Sprintf("%d: %s", index+1, column.Role)
	}
	return fmt.Sprintf("%d %q: %s", index+1, column.Heading, column.Role)
}

func counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return strconv.Itoa(count) + " " + many
}
