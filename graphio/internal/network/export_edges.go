package network

import (
	"iter"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/heading"
)

// Edge is an edge as it is written.
type Edge struct {
	// Source and Target are numbers in the graph.
	Source, Target int
	// Weight is 0 for an edge that the file lists and the graph has not.
	Weight   float64
	Directed bool
	// Attributes are valid until the next edge. An id is the attribute "id".
	Attributes []Property
}

// Edges come in the file's order if they are Listed, and else in that of EachEdge.
func (x *Export) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		c := x.content
		if !x.Listed {
			wanted := true
			EachEdge(c.Graph, func(u, v int, weight float64) {
				wanted = wanted && yield(Edge{Source: u, Target: v, Weight: weight, Directed: x.Directed})
			})
			return
		}
		propertiesOf := func(int) []Property { return nil }
		if len(x.EdgeFields) > 0 {
			propertiesOf = c.EdgeAttributes.ByOwner(len(c.Listed))
		}
		var list []Property
		for i, e := range c.Listed {
			list = x.edgeFields.appendKept(list[:0], propertiesOf(i))
			if !yield(Edge{int(e.U), int(e.V), e.Weight, x.keepsArcs && c.IsArc(i), list}) {
				return
			}
		}
	}
}

func (x *Export) planEdges() {
	c := x.content
	// The attribute that gave the weights is written as the weight.
	keys := slices.DeleteFunc(c.EdgeAttributes.AllKeys(), func(key string) bool {
		return key == c.WeightKey && c.Weight != "" && (heading.Is(key, weightKey) || !x.capacity.EdgeAttributes)
	})
	hasArcs, allArcs := c.HasArcs(), c.hasOnlyArcs()
	canKeepArcs := hasArcs && x.capacity.Arcs && (allArcs || x.capacity.Mixed)
	x.Weighted = true
	// A directed graph has arcs of its own, which serve where the file's do not.
	isDirected := c.Graph.Kind().Directed
	if canKeepArcs || len(keys) > 0 && x.capacity.EdgeAttributes && c.Listed != nil && !isDirected {
		x.chooseListing()
	}
	x.keepsArcs = canKeepArcs && x.Listed || isDirected && x.capacity.Arcs
	x.Directed = x.keepsArcs && (allArcs || !x.Listed)
	x.Parallel = x.Listed && hasParallel(c.Listed, x.Directed)
	if hasArcs && !x.keepsArcs {
		x.lost = append(x.lost, "the direction of edges")
	}
	if !x.Listed || !x.capacity.EdgeAttributes {
		x.loseAttributes("edge", slices.DeleteFunc(keys, func(key string) bool { return key == c.WeightKey && c.Weight != "" }))
		return
	}
	x.edgeFields = newFieldSet(x.capacity.EdgeKey)
	kinds := c.EdgeAttributes.settledKinds()
	for _, key := range keys {
		wanted := key
		if heading.Is(key, weightKey) || !x.Weighted && heading.Is(key, heading.Weights...) {
			wanted = "unused_" + key
		}
		x.keep(&x.edgeFields, key, wanted, kinds[key])
	}
}

// chooseListing takes the file's edges if they give the graph, with weights or without.
func (x *Export) chooseListing() {
	c := x.content
	allOnes := !slices.ContainsFunc(c.Listed, func(e graph.Edge) bool { return e.Weight != 1 })
	choices := []bool{true}
	switch {
	case !allOnes || x.capacity.NeedsWeights:
	case c.Weight == "":
		choices = []bool{false, true}
	default:
		choices = []bool{true, false}
	}
	for _, weighted := range choices {
		if c.listingGivesGraph(weighted) {
			x.Listed, x.Weighted = true, weighted
			return
		}
	}
	c.Tell("the output has each pair once, since the edges as listed would be read as another graph")
}

// listingGivesGraph reads the listed edges again, by the usual rule for repeated pairs and as
// the same kind of graph.
func (n *Network) listingGivesGraph(weighted bool) bool {
	kind := n.Graph.Kind()
	if n.Graph.Edges()+n.Graph.Loops() == len(n.Listed) && !kind.Directed {
		return true
	}
	b := NewBuilder(0, Options{Directed: kind.Directed})
	b.SetEdges(n.VertexNames(), slices.Clone(n.Listed), weighted)
	b.Directed, b.directions = n.Directed, n.directions
	if kind.Directed {
		b.orient()
	}
	if b.mergeDuplicates() != nil {
		return false
	}
	g, err := graph.NewOfKind(len(b.Names), nil, b.edges, kind)
	return err == nil && haveSameEdges(g, n.Graph)
}

func haveSameEdges(g, h *graph.Graph) bool {
	if g.Edges() != h.Edges() {
		return false
	}
	weightTo := make([]float64, g.Vertices())
	for v := range g.Vertices() {
		targets, weights, _ := g.Arcs(v)
		for i, u := range targets {
			weightTo[u] = weights[i]
		}
		others, otherWeights, _ := h.Arcs(v)
		for i, u := range others {
			if weightTo[u] != otherWeights[i] {
				return false
			}
		}
		for _, u := range targets {
			weightTo[u] = 0
		}
		if g.SignedLoop(v) != h.SignedLoop(v) {
			return false
		}
	}
	return true
}

func hasParallel(edges []graph.Edge, directed bool) bool {
	pairs := make([]uint64, len(edges))
	for i, e := range edges {
		if !directed && e.U > e.V {
			e.U, e.V = e.V, e.U
		}
		pairs[i] = uint64(e.U)<<32 | uint64(e.V)
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) < len(edges)
}
