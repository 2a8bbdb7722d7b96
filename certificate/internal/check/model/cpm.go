package model

import (
	"errors"
	"slices"
)

// mostPairCost keeps the null model far from overflow. It is above the solvers'.
const mostPairCost = 2e60

// constantPotts is Σ(l − γ·pairs)/Σ|w| (Traag, Van Dooren and Nesterov 2011). Two vertices
// are one pair, with direction two, and on the same side none.
func (m *Model) constantPotts() error {
	cost, kind := m.Resolution*m.positive, m.Graph.Kind()
	if cost > mostPairCost*m.Total {
		return errors.New("the resolution exceeds 1e60 times the weight of all edges")
	}
	if kind.Directed {
		cost *= 2
	}
	ones := slices.Repeat([]float64{1}, m.Graph.Vertices())
	m.Scale, m.Terms, m.NonNegative = 1, []Term{{Coefficient: cost, Mass: ones, Size: ones}}, true
	m.ValueDegree, m.MassDegree, m.selfPairs = 1, 0, false
	if kind.Sides != nil {
		// With signs s for the sides, 1 − s(u)·s(v) is 2 across and 0 within.
		signs := slices.Clone(ones)
		for v, side := range kind.Sides {
			if side == 2 {
				signs[v] = -1
			}
		}
		m.Scale, m.Terms = 2, append(m.Terms, Term{Coefficient: -cost, Mass: signs, Size: ones, IsBalance: true})
	}
	return nil
}
