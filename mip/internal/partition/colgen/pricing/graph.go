// Package pricing finds the sets of vertices that are worth more than their duals, or proves
// that there are none.
//
// The value of a set is the sum of Scale·w − Σ coefficient·mass·mass over its pairs, and its
// reduced cost is that less the duals of its vertices.
package pricing

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/mip/internal/partition/setbound"
	"github.com/modmax/modmax/mip/internal/problem"
)

const (
	// maxTerms is the most that a form has.
	maxTerms = 4
	// A graph is dense from this many neighbours a vertex. A strong pair is worth this share
	// of the lighter end's degree.
	denseFrom, strongShare = 64, 0.05
)

// sums has a number for each term.
type sums [maxTerms]float64

// Graph is a whole problem in the form of the relaxation.
type Graph struct {
	setbound.Problem
	// DegreeSum is that of all vertices.
	DegreeSum float64
	// Capacity is the most that a set may hold, if the vertices have loads.
	Capacity form.Load

	// strength bounds Σ|Weight| of a vertex.
	strength []float64
	rules    form.Rules
	// isDense says that flows bound little, and that triangle inequalities on all edges would cost
	// the vectors more than they gain.
	isDense bool
	// concave is the one term with a negative coefficient, or -1 if there are none or several.
	concave int
	// leastGain is more than a local search can seem to gain by rounding alone.
	leastGain float64
	// marks lends lists that are false for each vertex, so that a set costs only as much as its own edges.
	marks sync.Pool
}

// NewGraph multiplies p's weights by its scale and sorts its rows.
func NewGraph(p *problem.Problem) *Graph {
	g := &Graph{
		Problem: setbound.Problem{Start: p.Start, Scale: p.WeightScale, Load: p.Load}, Capacity: p.Capacity, rules: p.Rules,
		isDense: len(p.Target) >= denseFrom*p.Size(),
		concave: onlyConcave(p.Terms), leastGain: 1e-13 * max(2*p.WeightScale*p.Total*p.ValueScale, p.Magnitude()),
	}
	g.marks.New = func() any { return new(make([]bool, p.Size())) }
	g.Degree, g.DegreeSum = degrees(p)
	for _, term := range p.Terms {
		g.Terms = append(g.Terms, form.Term{Coefficient: term.Coefficient, Mass: term.Mass})
	}
	arcs := make([]int32, len(p.Target))
	for arc := range arcs {
		arcs[arc] = int32(arc)
	}
	for v, strength := range p.Strength {
		slices.SortFunc(arcs[p.Start[v]:p.Start[v+1]], func(a, b int32) int { return cmp.Compare(p.Target[a], p.Target[b]) })
		g.strength = append(g.strength, p.WeightScale*strength)
	}
	for _, arc := range arcs {
		g.Target, g.Weight = append(g.Target, p.Target[arc]), append(g.Weight, p.WeightScale*p.Weight[arc])
	}
	g.LinkArcs()
	g.Penalty = g.Weight
	if g.isDense {
		g.Penalty = g.strongPairs()
	}
	return g
}

// SuitsFlows says that flows alone may well close a search tree. With two concave terms no span is
// trimmed, and a flow closes only the smallest nodes.
func (g *Graph) SuitsFlows() bool {
	return !g.isDense && (g.concave >= 0 || g.rules.Include(form.NonNegativeNull))
}

// strongPairs has the value of each arc's pair, or 0 if that matters little to both ends.
func (g *Graph) strongPairs() []float64 {
	values := make([]float64, len(g.Target))
	for v := range g.Size() {
		for arc := g.Start[v]; arc < g.Start[v+1]; arc++ {
			u, masses := int(g.Target[arc]), sums{}
			g.add(&masses, u, 1)
			// Both arcs of an edge must agree, also in their rounding.
			if value := g.Weight[arc] - g.null(v, &masses); v < u && value >= strongShare*g.Scale*min(g.Degree[v], g.Degree[u]) {
				values[arc], values[g.Reverse[arc]] = value, value
			}
		}
	}
	return values
}

func onlyConcave(terms []problem.Term) int {
	isConcave := func(term problem.Term) bool { return term.Coefficient < 0 }
	first := slices.IndexFunc(terms, isConcave)
	if slices.ContainsFunc(terms[first+1:], isConcave) {
		return -1
	}
	return first
}

// degrees mixes each vertex's strength, which may be 0, with its influence. They add up to
// about what can be gained. That is the weight, unless the null model attracts too.
func degrees(p *problem.Problem) (degree []float64, total float64) {
	if p.Plain {
		return p.Strength, p.InfluenceSum
	}
	gain := 0.0
	for _, strength := range p.Strength {
		gain += strength
	}
	if gain == 0 || !p.Rules.Include(form.NonNegativeNull) {
		gain = max(gain, p.InfluenceSum/2)
	}
	degree = make([]float64, p.Size())
	for v, strength := range p.Strength {
		degree[v] = (strength + gain*(p.Influence[v]/p.InfluenceSum)) / 2
		total += degree[v]
	}
	return degree, total
}

// null returns the null model of v with vertices that have these masses.
func (g *Graph) null(v int, masses *sums) (null float64) {
	for t, term := range g.Terms {
		null += term.Coefficient * term.Mass[v] * masses[t]
	}
	return null
}

// add adds a multiple of v's masses.
func (g *Graph) add(masses *sums, v int, multiple float64) {
	for t, term := range g.Terms {
		masses[t] += multiple * term.Mass[v]
	}
}

// Set is a possible community.
type Set struct {
	// Members is in rising order.
	Members []int32
	Value   float64
}

// NewSet computes the value from scratch. It keeps members.
func (g *Graph) NewSet(members []int32) Set {
	marks := g.marks.Get().(*[]bool)
	defer g.marks.Put(marks)
	inside := *marks
	value, masses := 0.0, sums{}
	for _, v := range members {
		link := 0.0
		targets, weights := g.Row(int(v))
		for i, u := range targets {
			if inside[u] {
				link += weights[i]
			}
		}
		value += link - g.null(int(v), &masses)
		inside[v] = true
		g.add(&masses, int(v), 1)
	}
	for _, v := range members {
		inside[v] = false
	}
	return Set{members, value}
}

// ReducedCost returns the set's value less its duals.
func (s Set) ReducedCost(duals []float64) float64 {
	cost := 0.0
	for _, v := range s.Members {
		cost += duals[v]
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
