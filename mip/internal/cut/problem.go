// Package cut defines the bipartition problem that the exact engines share,
// with its reductions and its local search.
package cut

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/modmax/modmax/graph"
)

const (
	// Tolerance is the gain in Q that a proof in floating point may overlook.
	Tolerance = 1e-9

	// Epsilon is twice the unit roundoff of float64.
	Epsilon = 0x1p-52

	// A pair without an edge inherits the slack of two proofs, so each gets
	// less than half of the tolerance.
	slackInQ = 0.4 * Tolerance

	minGainInQ = 1e-12

	// Up to this 2m, whole weights keep every value a whole number below 2^53,
	// which float64 holds exactly.
	maxWholeTwoM = 1 << 26

	// Up to these sizes the engines can tell values one unit apart.
	maxExactDegree  = 1 << 16
	maxExactProduct = 1 << 40
)

// Sides puts each vertex on the side +1 or -1.
type Sides []int8

// Problem asks for the sides that maximise
//
//	γ·d₁·d₂ − 2m·cut,
//
// where d₁ and d₂ are the degree sums of the sides. That value is 2m² times the
// modularity gained by cutting the set; leaving it whole is worth 0.
type Problem struct {
	// The edges inside the set, as compressed rows in both directions.
	Start  []int32
	Target []int32
	Weight []float64
	// Degree is each vertex's degree in the whole graph.
	Degree []float64
	Scale
}

// Scale holds the constants of a problem, which reductions leave unchanged.
type Scale struct {
	Gamma, TwoM float64
	// DegreeSum is d₁ + d₂.
	DegreeSum float64
	// WholeDegrees says that every degree is a whole number.
	WholeDegrees bool
	// MinGain is the rise in value that a move must exceed.
	MinGain float64
	// Slack is how far a bound may lie above a value that it proves best.
	Slack float64
	// Exact says that no other value lies within the slack.
	Exact bool
	// Noise bounds the rounding error of a value, that of the summed weights
	// and degrees included.
	Noise float64
}

// positions lends zeroed tables from a graph's vertices to a problem's.
var positions = sync.Pool{New: func() any { return new([]int32) }}

// Extract returns the problem on the given vertices of g, in their order.
func Extract(g *graph.Graph, gamma float64, members []int32) (*Problem, error) {
	table := positions.Get().(*[]int32)
	defer positions.Put(table)
	if len(*table) < g.Vertices() {
		*table = make([]int32, g.Vertices())
	}
	position := *table
	arcs := 0
	for i, v := range members {
		if v < 0 || int(v) >= g.Vertices() || position[v] != 0 {
			clear(position)
			return nil, fmt.Errorf("vertex %d is listed twice or is not in the graph", v)
		}
		position[v] = int32(i + 1)
		targets, _ := g.Neighbors(int(v))
		arcs += len(targets)
	}

	p := newProblem(len(members), arcs)
	p.Gamma = gamma
	p.WholeDegrees = g.Integral() && 2*g.TotalWeight() <= maxWholeTwoM
	unit := 1.0
	if !p.WholeDegrees {
		// A power of two brings 2m near 1 without rounding anything.
		_, exponent := math.Frexp(2 * g.TotalWeight())
		unit = math.Ldexp(1, -exponent)
	}
	p.TwoM = 2 * g.TotalWeight() * unit
	for i, v := range members {
		p.Degree[i] = g.Degree(int(v)) * unit
		p.DegreeSum += p.Degree[i]
		targets, weights := g.Neighbors(int(v))
		for j, u := range targets {
			if position[u] != 0 {
				p.Target = append(p.Target, position[u]-1)
				p.Weight = append(p.Weight, weights[j]*unit)
			}
		}
		p.Start[i+1] = int32(len(p.Target))
	}
	for _, v := range members {
		position[v] = 0
	}
	p.setTolerances(len(members) + arcs)
	return p, nil
}

func newProblem(n, arcs int) *Problem {
	return &Problem{
		Start: make([]int32, n+1), Target: make([]int32, 0, arcs), Weight: make([]float64, 0, arcs),
		Degree: make([]float64, n),
	}
}

func (s *Scale) setTolerances(terms int) {
	oneInQ := s.TwoM * s.TwoM / 2
	s.Slack = slackInQ * oneInQ
	if s.WholeDegrees && s.Gamma == 1 {
		s.MinGain = 0.5
		if s.Exact = s.DegreeSum <= maxExactDegree && s.TwoM*s.DegreeSum <= maxExactProduct; s.Exact {
			s.Slack = 0.9
		}
		return
	}
	s.MinGain = minGainInQ * max(oneInQ, s.Gamma*s.DegreeSum*s.DegreeSum/4)
	if s.WholeDegrees {
		terms = 0
	}
	s.Noise = float64(terms+8) * Epsilon * s.Magnitude()
}

// Magnitude bounds both terms of any value.
func (s *Scale) Magnitude() float64 {
	return s.Ceiling() + s.TwoM*s.DegreeSum/2
}

// Ceiling is the value of an even split that cuts no edge.
func (s *Scale) Ceiling() float64 {
	return s.Gamma * s.DegreeSum * s.DegreeSum / 4
}

// InQ converts a value to modularity.
func (s *Scale) InQ(value float64) float64 {
	if s.TwoM == 0 {
		return 0
	}
	return 2 * value / (s.TwoM * s.TwoM)
}

// Size returns the number of vertices.
func (p *Problem) Size() int { return len(p.Degree) }

// Row returns v's neighbours and the weights of those edges.
func (p *Problem) Row(v int) ([]int32, []float64) {
	from, to := p.Start[v], p.Start[v+1]
	return p.Target[from:to], p.Weight[from:to]
}

// Heaviest returns the vertex of greatest degree. The engines fix its side,
// since mirror images have the same value.
func (p *Problem) Heaviest() int {
	return slices.Index(p.Degree, slices.Max(p.Degree))
}

// Value computes the objective from scratch.
func (p *Problem) Value(sides Sides) float64 {
	var plus, minus, cut float64
	for v, side := range sides {
		if side < 0 {
			minus += p.Degree[v]
			continue
		}
		plus += p.Degree[v]
		targets, weights := p.Row(v)
		for i, u := range targets {
			cut += weights[i] * float64((1-sides[u])>>1)
		}
	}
	return p.Gamma*plus*minus - p.TwoM*cut
}

// Incumbent is the best solution known for a problem.
type Incumbent struct {
	Sides Sides
	Value float64
}

// NewIncumbent starts from a copy of sides.
func (p *Problem) NewIncumbent(sides Sides) *Incumbent {
	return &Incumbent{Sides: slices.Clone(sides), Value: p.Value(sides)}
}

// Offer copies sides into best if they gain enough, and returns their value.
func (p *Problem) Offer(best *Incumbent, sides Sides) float64 {
	value := p.Value(sides)
	if value > best.Value+p.MinGain {
		copy(best.Sides, sides)
		best.Value = value
	}
	return value
}

// Threshold returns the bound that an engine must reach to prove best optimal.
// It leaves a little slack for a gain too small to be taken.
func (p *Problem) Threshold(best *Incumbent) float64 {
	return best.Value + 0.99*p.Slack - p.Noise
}
