// Package pricing finds the sets of vertices that are worth more than their
// prices, or proves that there are none.
//
// The value of a set is the sum of 2m·w − γ·k·k over its pairs, and its surplus is
// that less the prices of its vertices.
package pricing

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/modmax/modmax/mip/internal/cut"
	"github.com/modmax/modmax/mip/internal/dnn"
)

// Graph is a whole problem in the form of the relaxation.
type Graph struct{ dnn.Problem }

// NewGraph scales p's weights by 2m and sorts its rows.
func NewGraph(p *cut.Problem) *Graph {
	g := &Graph{dnn.Problem{Start: p.Start, Degree: p.Terms[0].Mass, Gamma: p.Terms[0].Coefficient, TwoM: p.WeightScale}}
	arcs := make([]int32, len(p.Target))
	for arc := range arcs {
		arcs[arc] = int32(arc)
	}
	for v := range p.Size() {
		slices.SortFunc(arcs[p.Start[v]:p.Start[v+1]], func(a, b int32) int { return cmp.Compare(p.Target[a], p.Target[b]) })
	}
	for _, arc := range arcs {
		g.Target, g.Weight = append(g.Target, p.Target[arc]), append(g.Weight, p.WeightScale*p.Weight[arc])
	}
	g.LinkArcs()
	return g
}

// Set is a possible community.
type Set struct {
	// Members is in rising order.
	Members []int32
	Value   float64
}

// NewSet computes the value from scratch. It keeps members.
func (g *Graph) NewSet(members []int32) Set {
	inside := make([]bool, g.Size())
	value, degree := 0.0, 0.0
	for _, v := range members {
		link := 0.0
		targets, weights := g.Row(int(v))
		for i, u := range targets {
			if inside[u] {
				link += weights[i]
			}
		}
		value += link - g.Gamma*g.Degree[v]*degree
		inside[v], degree = true, degree+g.Degree[v]
	}
	return Set{members, value}
}

// Surplus returns the set's value less its prices.
func (s Set) Surplus(prices []float64) float64 {
	cost := 0.0
	for _, v := range s.Members {
		cost += prices[v]
	}
	return s.Value - cost
}

// Key is the same for sets with the same members.
func (s Set) Key() string {
	key := make([]byte, 0, 2*len(s.Members))
	for _, v := range s.Members {
		key = binary.AppendUvarint(key, uint64(v))
	}
	return string(key)
}
