// Package objective says what a partition is worth.
//
// The Kind of a graph chooses among the variants of an objective: Modularity of a directed
// graph is Leicht and Newman's, of a bipartite one Barber's, and of a signed one that of
// Gómez, Jensen and Arenas. Below, a community has the inner weight l and n vertices, and γ
// is the resolution.
package objective

import (
	"fmt"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/resolution"
)

// Objective is a measure of partitions. The empty value means Modularity.
type Objective string

// The objectives.
const (
	Modularity Objective = "modularity"
	// Asymmetric is modularity in which negative edges count for less than positive ones.
	Asymmetric Objective = "asymmetric"
	// CPM is the constant Potts model.
	CPM Objective = "cpm"
	// Sum is the weight inside the communities, as in clique partitioning and correlation clustering.
	// A pair, an arc and a loop each count once, with their signs. Its values, bounds and tolerance
	// are in units of weight, and it has no resolution.
	Sum Objective = "sum"
)

type builder func(g *graph.Graph, gamma float64) (form.Parts, error)

var builders = map[Objective]builder{
	"":         modularity,
	Modularity: modularity,
	Asymmetric: asymmetric,
	CPM:        constantPotts,
	Sum:        sumOfWeights,
}

// Check reports an unknown objective.
func (o Objective) Check() error {
	if builders[o] == nil {
		return fmt.Errorf("unknown objective %q: choose %s, %s, %s or %s", string(o), Modularity, Asymmetric, CPM, Sum)
	}
	return nil
}

// Name returns the full name of the variant for a kind of graph, as reports and
// certificates have it: "modularity", "bipartite cpm", "directed signed modularity".
func (o Objective) Name(kind graph.Kind) string {
	name := string(Modularity)
	switch {
	case o == Sum:
		// Signs are at home in a sum, and make no variant of it.
		name = string(Sum)
	case o == Asymmetric:
		name = "asymmetric signed " + name
	case o == CPM && kind.Signed:
		name = "signed " + string(CPM)
	case o == CPM:
		name = string(CPM)
	case kind.Signed:
		name = "signed " + name
	}
	switch {
	case kind.Directed:
		return "directed " + name
	case kind.Sides != nil:
		return "bipartite " + name
	}
	return name
}

// Form is an objective on one graph at one resolution, as the solvers take it. It is safe
// for concurrent use.
type Form form.Form

// On returns the form of the objective on g at the resolution γ; 0 means 1. Sum has none,
// and ignores it. It takes O(n + edges).
func (o Objective) On(g *graph.Graph, gamma float64) (*Form, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	gamma, err := resolution.OrDefault(gamma)
	if err != nil {
		return nil, err
	}
	if o == Sum {
		gamma = 1
	}
	kind := g.Kind()
	isModularity := o != CPM && o != Sum
	if isModularity && !kind.Directed && !kind.Signed && kind.Sides == nil || g.TotalWeight() == 0 {
		return (*Form)(form.Plain(g, o.Name(kind), gamma)), nil
	}
	parts, err := builders[o](g, gamma)
	if err != nil {
		return nil, err
	}
	parts.Name, parts.Resolution = o.Name(kind), gamma
	return (*Form)(form.New(g, parts)), nil
}

// Value returns that of a partition of the form's graph. A graph without edges has 0.
func (f *Form) Value(p graph.Partition) (float64, error) { return (*form.Form)(f).Value(p) }

// maxWholeTotal keeps sums of whole weights exact, and the product of two.
const maxWholeTotal = 1 << 25

// unitOf returns a power of two by which to multiply g's weights, which rounds nothing. It
// is 1 for small whole weights, and otherwise brings their total near 1, so that products of
// several stay in range.
func unitOf(g *graph.Graph) (unit float64, whole bool) {
	if g.Integral() && g.TotalWeight() <= maxWholeTotal {
		return 1, true
	}
	return form.UnitNearTotal(g), false
}

// weigh returns the weight of each adjacent pair and each loop: the sum of its arcs, each
// times the factor for its sign. Both are nil if they are the graph's own.
func weigh(g *graph.Graph, positive, negative float64) (pairs, loops []float64) {
	if !g.Kind().Signed && positive == 1 {
		return nil, nil
	}
	scaled := func(w float64) float64 { return positive*max(w, 0) + negative*min(w, 0) }
	pairs, loops = make([]float64, 0, 2*g.Edges()), make([]float64, g.Vertices())
	for v := range loops {
		loops[v] = scaled(g.SignedLoop(v))
		_, out, in := g.Arcs(v)
		for i := range out {
			if g.Kind().Directed {
				pairs = append(pairs, scaled(out[i])+scaled(in[i]))
			} else {
				pairs = append(pairs, scaled(out[i]))
			}
		}
	}
	return pairs, loops
}
