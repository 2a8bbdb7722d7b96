package core

import (
	"math"
	"sync"
)

const (
	noiseBits = 12
	// Sweeps are cheap on coarse levels, where they move the most.
	coarseDepth, coarseSweeps = 2, 3
)

// gumbel has evenly spaced quantiles. The greatest of score/T plus such noise is a
// draw with the probabilities exp(score/T).
var gumbel [1 << noiseBits]float64

// fillGumbel waits for the first use, since its logarithms would slow the start of every program.
var fillGumbel = sync.OnceFunc(func() {
	for i := range gumbel {
		gumbel[i] = -math.Log(-math.Log((float64(i) + 0.5) / float64(len(gumbel))))
	}
})

// noise draws from the Gumbel distribution, by a generator that the compiler can inline. It must come from newNoise.
type noise uint64

func (e *Engine) newNoise() noise {
	fillGumbel()
	return noise(e.Random.Uint64())
}

func (n *noise) next() float64 {
	*n = *n*6364136223846793005 + 1442695040888963407
	return gumbel[*n>>(64-noiseBits)]
}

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
	// Hot levels hardly shrink. None is swept again on the way back, so this one borrows the
	// memory of the last but one.
	if depth >= 2 {
		lender, borrower := &e.levels[depth-2].coarse, &e.level(depth, g.Size()).coarse
		*lender, *borrower = *borrower, *lender
		defer func() { *lender, *borrower = *borrower, *lender }()
	}
	if l := e.coarsen(g, labels, depth); l != nil {
		e.stir(&l.coarse, l.labels, temperature, depth+1)
		l.unfold(labels)
	}
}

func (e *Engine) sweep(g *Graph, labels []int32, temperature float64) {
	s, links, random := &e.state, &e.links[0], e.newNoise()
	s.Reset(g, labels)
	links.Reserve(g.Size())
	e.Work += int64(g.arcs + 4*g.Size())
	if g.model != nil {
		s.generalSweep(links, temperature, random)
		return
	}
	sum, total := links.Weight, s.Total
	for v := range int32(g.Size()) {
		met := links.Add(g, labels, v)
		own, k := labels[v], g.Degree[v]
		pull := g.Null * k
		best, top := int32(Alone), temperature*random.next()
		total[own] -= k
		for _, c := range met {
			if score := sum[c] - pull*total[c] + temperature*random.next(); score > top {
				best, top = c, score
			}
			sum[c] = 0
		}
		total[own] += k
		links.count = 0
		if best != own && (best != Alone || s.Members[own] > 1) {
			s.Put(v, best)
		}
	}
}
