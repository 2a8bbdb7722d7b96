package flow

import (
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/problem"
)

// round is a routing of all demands.
type round struct {
	batches int
	// load has one for each edge. routed has half of the flow from and to each vertex.
	load, routed []float64
	// weight is where the search for a mixture begins.
	weight  float64
	witness *witness.Round
}

// mixture is a routing too, as long as its weights add up to at most 1.
type mixture struct {
	rounds  []*round
	weights []float64
	bound   float64
}

const mixSteps, leastWeight = 24, 0.01

// mix looks for the weights that give the least bound, by subgradient steps on their logarithms.
// The overloads of single rounds cancel in it.
func (s *Solver) mix(rounds []*round) mixture {
	weights, routed := make([]float64, len(rounds)), make([]float64, len(rounds))
	for i, r := range rounds {
		weights[i], routed[i] = r.weight*float64((i+1)*(i+1)*(len(rounds)+1-i)), sum(r.routed)
	}
	best := mixture{bound: math.Inf(1)}
	load, slopes := make([]float64, len(s.edges)), make([]float64, len(rounds))
	for step, length := 0, 0.5; step < mixSteps; step++ {
		scaleBy(weights, 1/sum(weights))
		m := mixtureOf(rounds, weights)
		m.sumLoads(load)
		scale := s.bestScale(load, m.routed())
		scaleBy(m.weights, scale)
		scaleBy(load, scale)
		if m.bound = s.boundOf(m, load); m.bound < best.bound {
			best = m
		} else {
			length *= 0.7
		}
		s.Work += int64(len(load) * (8 + 2*len(rounds)))
		for i, r := range rounds {
			slopes[i] = -routed[i]
			for e, l := range load {
				if l > s.capacity[e] {
					slopes[i] += r.load[e]
				}
			}
		}
		mean, spread := dot(weights, slopes), 0.0
		for i, slope := range slopes {
			spread += weights[i] * (slope - mean) * (slope - mean)
		}
		if !(spread > 0) {
			break
		}
		for i, slope := range slopes {
			weights[i] *= math.Exp(min(length*(mean-slope)/math.Sqrt(spread), 1))
		}
	}
	return best
}

// mixtureOf leaves out the rounds that would cost a checker more than they give.
func mixtureOf(rounds []*round, weights []float64) (m mixture) {
	for i, r := range rounds {
		if weights[i] > leastWeight {
			m.rounds, m.weights = append(m.rounds, r), append(m.weights, weights[i])
		}
	}
	scaleBy(m.weights, 1/sum(m.weights))
	return m
}

func (m mixture) routed() (routed float64) {
	for i, r := range m.rounds {
		routed += m.weights[i] * sum(r.routed)
	}
	return routed
}

func (m mixture) sumLoads(load []float64) {
	clear(load)
	for i, r := range m.rounds {
		for e, l := range r.load[:len(load)] {
			load[e] += m.weights[i] * l
		}
	}
}

// bestScale returns the factor, just below 1 at most, from which more of a flow adds as much
// overload as it routes.
func (s *Solver) bestScale(load []float64, routed float64) float64 {
	const bins = 4096
	var loadFrom [bins]float64
	lowest := bins
	for e, l := range load {
		if l > s.capacity[e] {
			bin := min(int(bins*s.capacity[e]/l), bins-1)
			loadFrom[bin] += l
			lowest = min(lowest, bin)
		}
	}
	for bin := lowest; bin < bins; bin++ {
		// Most bins of a small graph are empty.
		if loadFrom[bin] == 0 {
			continue
		}
		routed -= loadFrom[bin]
		if routed < 0 {
			return (float64(bin) + 0.5) / bins
		}
	}
	return 1 - 0x1p-40
}

// boundOf takes the mixture's loads.
//
// Loads are exact in quanta, and a demand is a few roundings off. What remains are sums over
// the rounds, the edges and the vertices. The margin has those four times, and the sums over
// the trees of a round, so that it also covers a checker's.
func (s *Solver) boundOf(m mixture, load []float64) float64 {
	filled, routed, steps := sum(s.attraction), m.routed(), len(load)+3*s.Size()+64
	for e, l := range load {
		filled += max(l, s.capacity[e])
	}
	for _, r := range m.rounds {
		steps += r.batches
	}
	return filled - routed + 4*float64(steps)*problem.Epsilon*(2*filled+routed+s.Magnitude())
}

// Duals returns a number for each vertex, such that no set is worth more than its sum, but for
// rounding. They add up to Bound.
func (s *Solver) Duals() []float64 {
	duals, load := slices.Clone(s.attraction), make([]float64, len(s.edges))
	s.best.sumLoads(load)
	for e, ends := range s.edges {
		half := max(load[e], s.capacity[e]) / 2
		duals[ends.u] += half
		duals[ends.v] += half
	}
	for i, r := range s.best.rounds {
		for v, half := range r.routed {
			duals[v] -= s.best.weights[i] * half
		}
	}
	return duals
}

func scaleBy(values []float64, factor float64) {
	for i := range values {
		values[i] *= factor
	}
}

func dot(a, b []float64) (total float64) {
	for i, x := range a {
		total += x * b[i]
	}
	return total
}
