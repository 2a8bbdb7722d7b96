package model

import (
	"errors"
	"math"
)

// signed is (m⁺Q⁺ − m⁻Q⁻)/(m⁺ + m⁻), with the modularity Q of each layer (Gómez, Jensen and
// Arenas 2009). A pair is worth w − γ·null⁺/2m⁺ + γ·null⁻/2m⁻, which Scale clears of fractions.
func (m *Model) signed(plus, minus layer) error {
	gamma := m.Resolution
	if plus.isEmpty {
		m.Scale = 2 * minus.total
		m.Terms = minus.terms(-gamma)
		return nil
	}
	m.Scale = 2 * plus.total * minus.total
	m.ValueDegree = 3
	m.roundedCoefficients = productRounds(gamma, plus.total) || productRounds(gamma, minus.total)
	return m.takeLayers(plus, gamma*minus.total, minus, gamma*plus.total)
}

func productRounds(a, b float64) bool { return math.FMA(a, b, -float64(a*b)) != 0 }

// leastShare keeps Scale and the coefficients far from underflow. It is below the solvers'.
const leastShare = 0.5e-60

// mostResolution is the greatest γ at which a signed null model may count as not negative.
const mostResolution = 1000

// takeLayers makes the null model cost·null⁺ − refund·null⁻.
func (m *Model) takeLayers(plus layer, cost float64, minus layer, refund float64) error {
	if min(plus.total, minus.total) < leastShare*max(plus.total, minus.total) {
		return errors.New("the edges of one sign weigh less than 1e-60 of the others")
	}
	m.Terms = append(plus.terms(cost), minus.terms(-refund)...)
	// Rounding may hide that the null model is negative by 20·2⁻⁵³ of its second term. All
	// pairs then gain at most 20·2⁻⁵³·γ, which mostResolution keeps within 0.003 of the tolerance.
	isOutweighed := cost >= refund && dominates(plus.degree, minus.degree)
	m.NonNegative = plus.balance == nil && isOutweighed && m.Resolution <= mostResolution
	return nil
}

func dominates(greater, less []float64) bool {
	for v := range greater {
		if greater[v] < less[v] {
			return false
		}
	}
	return true
}
