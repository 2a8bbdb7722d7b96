package graph

import "github.com/modmax/modmax/internal/resolution"

// Modularity returns Q = Σ l/m − γ(d/2m)² over the communities of p, with inner
// weight l, degree sum d, total weight m and resolution γ > 0 (Newman and Girvan
// 2004). A graph without edges has Q = 0. It takes O(n + edges), and the result
// does not depend on how the communities are labelled.
func (g *Graph) Modularity(p Partition, gamma float64) (float64, error) {
	if err := g.checkPartition(p); err != nil {
		return 0, err
	}
	if err := resolution.Check(gamma); err != nil {
		return 0, err
	}
	if g.total == 0 {
		return 0, nil
	}
	labels, count := p.compact()
	twiceInner := make([]float64, count)
	degree := make([]float64, count)
	for v, c := range labels {
		inner := 2 * g.loop[v]
		targets, weights := g.Neighbors(v)
		for i, u := range targets {
			// In this form the test needs no branch.
			inside := 0
			if labels[u] == c {
				inside = 1
			}
			inner += weights[i] * float64(inside)
		}
		twiceInner[c] += inner
		degree[c] += g.degree[v]
	}
	q := 0.0
	for c := range count {
		share := degree[c] / (2 * g.total)
		q += twiceInner[c]/(2*g.total) - gamma*share*share
	}
	return q, nil
}
