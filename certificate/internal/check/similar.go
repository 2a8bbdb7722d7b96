package check

import (
	"errors"
	"fmt"
	"math"
)

// match checks a pass of similar pairs, and returns each group's parent. Let b be the value of a pair. If v and u
// are apart, moving v to u gains, plus α times what moving u to v gains, at least
//
//	(1 + α)·b(v,u) − Σ |b(v,x) − α·b(u,x)|,
//
// summed over the others. If that is positive, so is one of the gains.
func (p *problem) match(pass [][2]int32, ratios []float64, groupOf func(int32) (int32, error)) ([]int32, error) {
	if len(ratios) != len(pass) {
		return nil, errors.New("a pass does not have a ratio for each pair")
	}
	root, matched, difference := identity(len(p.rows)), make([]bool, len(p.rows)), make([]float64, len(p.rows))
	extent := make([]float64, len(p.Terms))
	for t, masses := range p.mass {
		for _, mass := range masses {
			extent[t] += math.Abs(mass)
		}
	}
	for i, pair := range pass {
		v, firstErr := groupOf(pair[0])
		u, secondErr := groupOf(pair[1])
		if firstErr != nil || secondErr != nil || u == v || matched[u] || matched[v] || !(ratios[i] > 0) {
			return nil, errors.New("a pass of similar pairs is no matching in the set, with positive ratios")
		}
		root[v], matched[v], matched[u] = u, true, true
		if !(p.leastGain(v, u, ratios[i], extent, difference) > 0) {
			return nil, fmt.Errorf("vertices %q and %q need not be together", p.Graph.Name(int(pair[0])), p.Graph.Name(int(pair[1])))
		}
	}
	return root, nil
}

// leastGain takes the weights and each term apart. difference is workspace, and is left at 0.
func (p *problem) leastGain(v, u int32, alpha float64, extent, difference []float64) float64 {
	var gain sum
	for _, a := range p.rows[v] {
		difference[a.to] = a.weight
		gain.addSized(0, p.Scale*math.Abs(a.weight))
	}
	gain.add((1 + alpha) * p.Scale * difference[u])
	for _, a := range p.rows[u] {
		difference[a.to] -= alpha * a.weight
		gain.addSized(0, alpha*p.Scale*math.Abs(a.weight))
	}
	difference[u], difference[v] = 0, 0
	for _, row := range [][]arc{p.rows[v], p.rows[u]} {
		for _, a := range row {
			gain.add(-p.Scale * math.Abs(difference[a.to]))
			difference[a.to] = 0
		}
	}
	for t, term := range p.Terms {
		first, second := p.mass[t][v], p.mass[t][u]
		gain.add(-(1 + alpha) * term.Coefficient * first * second)
		gain.addSized(-math.Abs(term.Coefficient*(first-alpha*second))*extent[t], math.Abs(term.Coefficient)*(math.Abs(first)+alpha*math.Abs(second))*extent[t])
	}
	gain.add(-2 * (p.noise[v] + alpha*p.noise[u]))
	return 2*gain.value - gain.above(4*p.slop())
}
