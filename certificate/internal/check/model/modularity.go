package model

// modularity is Σ l/m − γ(d/2m)² (Newman and Girvan 2004), with direction Σ l/m − γ·out·in/m²
// (Leicht and Newman 2008), and with sides Σ l/m − γ·d₁·d₂/m² (Barber 2007). In units of
// 1/2m², a pair is worth 2m·w less γ times its part of the layer's null model.
func (m *Model) modularity(edges layer) {
	m.Scale = 2 * edges.total
	m.Terms = edges.terms(m.Resolution)
	m.NonNegative = true
}
