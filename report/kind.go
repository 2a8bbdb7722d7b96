package report

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graph"
)

const negativeColour = "#b3261e"

// positiveCommunities leaves out the negative edges, which should pull nothing together.
func (v *view) positiveCommunities() *graph.Graph {
	if !v.Graph.Kind().Signed {
		return v.communities
	}
	var edges []graph.Edge
	for _, l := range links(v.Graph, v.Graph.Vertices(), 1) {
		edges = append(edges, graph.Edge{U: int32(v.Result.Partition[l.From]), V: int32(v.Result.Partition[l.To]), Weight: l.Strength})
	}
	positive, err := graph.New(len(v.members), edges)
	if err != nil {
		// The positive edges alone weigh too little to be drawn.
		return v.communities
	}
	return positive
}

// showKind adds signs and sides to a picture of the vertices.
func (p *picture) showKind(g *graph.Graph, width float64) {
	kind := g.Kind()
	if kind.Directed {
		p.Caption += " Direction counts in the value, but is not drawn."
	}
	if kind.Sides != nil {
		p.Caption += " Those of the second side are hollow."
		for v, side := range kind.Sides {
			p.Discs[v].Hollow = side == 2
		}
	}
	if !kind.Signed {
		return
	}
	var path strings.Builder
	for _, l := range links(g, g.Vertices(), -1) {
		path.WriteString(p.segment(l))
	}
	p.Caption += " Negative edges are red and dashed."
	p.Lines = slices.Insert(p.Lines, 0, line{Path: path.String(), Colour: negativeColour, Width: width, Opacity: rounded(width / 3), Dashed: true})
}
