package certificate

import (
	"errors"
	"fmt"
	"math"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/wide"
)

// unit is a little more than the unit roundoff, which covers errors of second order.
const unit = 1.01 * 0x1p-53

// checker counts in values: 2m² times modularity. With whole weights and γ = 1 they
// are whole numbers.
type checker struct {
	graph              *graph.Graph
	gamma, scale, twoM float64
	// degrees are scaled. Unlike the graph's, they do not depend on the order of its edges.
	degrees []float64
	// upward has each edge once, scaled, at the end with fewer neighbours. No row is then
	// longer than √(2·edges), so a hub costs little in each of its many subproblems.
	upward [][]arc
	// whole says that every value is a whole number that a double holds exactly.
	whole bool
	// drift bounds the relative error of any sum of weights or degrees, times another.
	drift float64
}

const maxWholeTwoM = 1 << 26

func newChecker(g *graph.Graph, gamma float64, scale int) (*checker, error) {
	c := &checker{graph: g, gamma: gamma, scale: math.Ldexp(1, scale)}
	c.takeWeights()
	if !(c.twoM >= 0.25 && c.twoM <= maxWholeTwoM || g.TotalWeight() == 0 && scale == 0) {
		return nil, errors.New("its scale does not suit the weights")
	}
	c.whole = g.Integral() && gamma == 1 && scale == 0
	if !c.whole {
		c.drift = 32 * unit
	}
	if !g.Integral() || scale != 0 {
		c.drift += 4 * unit * float64(g.Edges()+g.Vertices())
	}
	return c, nil
}

func (c *checker) takeWeights() {
	g := c.graph
	c.degrees, c.upward = make([]float64, g.Vertices()), make([][]arc, g.Vertices())
	arcs := make([]arc, 0, g.Edges())
	var twoM wide.Float
	for v := range g.Vertices() {
		degree, start := wide.Of(2*g.Loop(v)), len(arcs)
		targets, weights := g.Neighbors(v)
		for i, u := range targets {
			degree = degree.Plus(weights[i])
			others, _ := g.Neighbors(int(u))
			if len(targets) < len(others) || len(targets) == len(others) && v < int(u) {
				arcs = append(arcs, arc{u, weights[i] * c.scale})
			}
		}
		c.degrees[v], c.upward[v] = degree.Float64()*c.scale, arcs[start:]
		twoM = twoM.Add(degree)
	}
	c.twoM = twoM.Float64() * c.scale
}

// doubtOf bounds the rounding error of the values in a set with this degree sum.
func (c *checker) doubtOf(total float64) float64 {
	if c.whole {
		return 0
	}
	// The constant covers underflow.
	return 3*c.drift*total*(c.twoM+c.gamma*total)/2 + 1e-100
}

// accept takes a bound on a gain with its doubt, and the share of the tolerance that it
// may use.
func (c *checker) accept(gain, share float64) (exact bool, err error) {
	switch {
	case c.whole && gain < 1, gain <= 0:
		return true, nil
	case gain <= c.allowance(share):
		return false, nil
	}
	return false, fmt.Errorf("the witness leaves room for a gain of %.3g in modularity", 2*gain/(c.twoM*c.twoM))
}

func (c *checker) allowance(share float64) float64 {
	return 0.99 * share * tolerance * c.twoM * c.twoM / 2
}

// statedError bounds how far a file's modularity may lie from the true one. A writer
// may have used plain sums, in any order: one over the communities, and unless the
// weights are whole, others over the edges and vertices. No proof rests on that number.
func (c *checker) statedError(communities int) float64 {
	g, terms := c.graph, float64(communities+8)
	if !g.Integral() || g.TotalWeight() >= 1<<52 {
		terms += 4 * float64(g.Edges()+g.Vertices())
		// A graph that was built from many repeats of its edges has summed more terms.
		strayed := math.Abs(2*g.TotalWeight()*c.scale - c.twoM)
		for v, degree := range c.degrees {
			strayed += math.Abs(g.Degree(v)*c.scale - degree)
		}
		terms += 2 * strayed / c.twoM / unit
	}
	return max(1e-12, 2*unit*terms) * max(1, c.gamma)
}
