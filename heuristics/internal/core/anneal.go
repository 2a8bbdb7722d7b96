package core

import "math"

const (
	noiseBits = 12
	// Sweeps are cheap on coarse levels, where they move the most.
	coarseDepth, coarseSweeps = 2, 3
)

// gumbel has evenly spaced quantiles. The greatest of score/T plus such noise is a
// draw with the probabilities exp(score/T).
var gumbel = func() (table [1 << noiseBits]float64) {
	for i := range table {
		table[i] = -math.Log(-math.Log((float64(i) + 0.5) / float64(len(table))))
	}
	return table
}()

// Stir is a Leiden iteration at a temperature: on each level, every vertex draws its
// community with the probabilities exp(gain/temperature).
func (e *Engine) Stir(g *Graph, labels []int32, temperature float64) {
	e.stir(g, labels, temperature, 0)
}

func (e *Engine) stir(g *Graph, labels []int32, temperature float64, depth int) {
	e.sweep(g, labels, temperature)
	for i := 1; i < coarseSweeps && depth >= coarseDepth; i++ {
		e.sweep(g, labels, temperature)
	}
	if l := e.coarsen(g, labels, depth); l != nil {
		e.stir(&l.coarse, l.labels, temperature, depth+1)
		l.unfold(labels)
	}
}

func (e *Engine) sweep(g *Graph, labels []int32, temperature float64) {
	s, links, random := &e.state, &e.links[0], e.Random.Uint64()
	s.Reset(g, labels)
	links.Reserve(g.Size())
	sum, total := links.Weight, s.Total
	for v := range int32(g.Size()) {
		met := links.Add(g, labels, v)
		own, k := labels[v], g.Degree[v]
		pull := g.Null * k
		random = random*6364136223846793005 + 1442695040888963407
		best, top := int32(Alone), temperature*gumbel[random>>(64-noiseBits)]
		total[own] -= k
		for _, c := range met {
			random = random*6364136223846793005 + 1442695040888963407
			if score := sum[c] - pull*total[c] + temperature*gumbel[random>>(64-noiseBits)]; score > top {
				best, top = c, score
			}
			sum[c] = 0
		}
		total[own] += k
		if links.count = 0; best != own && (best != Alone || s.Members[own] > 1) {
			s.Put(v, best)
		}
	}
	e.Work += int64(g.arcs + 4*g.Size())
}
