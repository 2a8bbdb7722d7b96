// Package gonumgraph converts to and from gonum's graphs.
//
// gonum's modularity counts the weight of a loop once in a degree, where modmax
// counts it twice. So a loop weighs twice as much on gonum's side, and both agree
// on modularity.
package gonumgraph

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/modmax/modmax/graph"
)

// From returns the graph and the node of each vertex, in the order of their IDs,
// which become the names. If g is directed, the weights of opposite edges add up, or
// without weights they are one edge.
func From(g gonum.Graph) (*graph.Graph, []gonum.Node, error) {
	nodes := gonum.NodesOf(g.Nodes())
	slices.SortFunc(nodes, byID)
	names, vertex := make([]string, len(nodes)), index(nodes)
	weighted, hasWeights := g.(gonum.Weighted)
	_, directed := g.(gonum.Directed)
	var edges []graph.Edge
	for u, node := range nodes {
		id := node.ID()
		names[u] = strconv.FormatInt(id, 10)
		// Simple graphs keep a loop's weight without an edge.
		targets := append(gonum.NodesOf(g.From(id)), node)
		slices.SortFunc(targets, byID)
		for _, target := range slices.CompactFunc(targets, func(a, b gonum.Node) bool { return a.ID() == b.ID() }) {
			other, weight := target.ID(), 0.0
			if hasWeights {
				weight, _ = weighted.Weight(id, other)
			} else if g.Edge(id, other) != nil {
				weight = 1
			}
			if other == id {
				weight /= 2
			}
			if other >= id || directed && (hasWeights || g.Edge(other, id) == nil) {
				edges = append(edges, graph.Edge{U: int32(u), V: int32(vertex[other]), Weight: weight})
			}
		}
	}
	converted, err := graph.NewNamed(names, edges)
	return converted, nodes, err
}

func byID(a, b gonum.Node) int { return cmp.Compare(a.ID(), b.ID()) }

func index(nodes []gonum.Node) map[int64]int {
	vertex := make(map[int64]int, len(nodes))
	for v, node := range nodes {
		vertex[node.ID()] = v
	}
	return vertex
}

// looped adds the weights of loops, which a simple graph cannot hold.
type looped struct {
	*simple.WeightedUndirectedGraph
	original *graph.Graph
}

func (l looped) Weight(x, y int64) (weight float64, ok bool) {
	if x == y && l.Node(x) != nil {
		return 2 * l.original.Loop(int(x)), true
	}
	return l.WeightedUndirectedGraph.Weight(x, y)
}

// To returns a copy in which each vertex's number is its ID, and those nodes.
func To(g *graph.Graph) (gonum.WeightedUndirected, []gonum.Node) {
	copied, nodes := simple.NewWeightedUndirectedGraph(0, 0), make([]gonum.Node, g.Vertices())
	for v := range nodes {
		nodes[v] = simple.Node(v)
		copied.AddNode(nodes[v])
		targets, weights := g.Neighbors(v)
		for i, u := range targets {
			if int(u) < v {
				copied.SetWeightedEdge(simple.WeightedEdge{F: nodes[u], T: nodes[v], W: weights[i]})
			}
		}
	}
	return looped{copied, g}, nodes
}

// Communities lists p's communities as gonum does. nodes comes from From or To.
func Communities(p graph.Partition, nodes []gonum.Node) ([][]gonum.Node, error) {
	if len(p) != len(nodes) {
		return nil, fmt.Errorf("the partition has %d vertices, but there are %d nodes", len(p), len(nodes))
	}
	var communities [][]gonum.Node
	for _, members := range p.Communities() {
		var community []gonum.Node
		for _, v := range members {
			community = append(community, nodes[v])
		}
		communities = append(communities, community)
	}
	return communities, nil
}

// Partition is the inverse of Communities. Each node must appear once.
func Partition(communities [][]gonum.Node, nodes []gonum.Node) (graph.Partition, error) {
	p, unseen := make(graph.Partition, len(nodes)), index(nodes)
	for label, community := range communities {
		for _, node := range community {
			v, ok := unseen[node.ID()]
			if !ok {
				return nil, fmt.Errorf("node %d is repeated or is not in the graph", node.ID())
			}
			p[v] = label
			delete(unseen, node.ID())
		}
	}
	if len(unseen) > 0 {
		return nil, fmt.Errorf("%d nodes are in no community", len(unseen))
	}
	return p, nil
}
