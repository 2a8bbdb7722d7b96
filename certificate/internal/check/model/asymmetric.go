package model

// asymmetric is Q⁺ − m⁻Q⁻/m with m = m⁺ + m⁻ (Rubinov and Sporns 2011). In units of 1/2m², a
// pair is worth 2m·(w⁺·m/m⁺ − w⁻) − γ(m/m⁺)²·null⁺ + γ(m/m⁻)·null⁻.
func (m *Model) asymmetric(plus, minus layer) error {
	gamma := m.Resolution
	boost := m.Total / plus.total
	m.Scale = 2 * m.Total
	m.positive = m.positive * boost
	m.isAsymmetric = true
	m.roundedWeights = true
	m.roundedCoefficients = true
	return m.takeLayers(plus, gamma*boost*boost, minus, gamma*m.Total/minus.total)
}
