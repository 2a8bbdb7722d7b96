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
	cost := m.Resolution * m.positive
	kind := m.Graph.Kind()
	if cost > mostPairCost*m.Total {
		return errors.New("the resolution exceeds 1e60 times the weight of all edges")
	}
	if kind.Directed {
		cost *= 2
	}
	ones := slices.Repeat([]float64{1}, m.Graph.Vertices())
	m.Scale = 1
	m.Terms = []Term{{Coefficient: cost, Mass: ones, Size: ones}}
	m.NonNegative = true
	m.ValueDegree = 1
	m.MassDegree = 0
	m.selfPairs = false
	if kind.Sides != nil {
		// With signs s for the sides, 1 − s(u)·s(v) is 2 across and 0 within.
		signs := slices.Clone(ones)
		for v, side := range kind.Sides {
			if side == 2 {
				signs[v] = -1
			}
		}
		m.Scale = 2
		m.Terms = append(m.Terms, Term{Coefficient: -cost, Mass: signs, Size: ones, IsBalance: true})
	}
	return nil
}
