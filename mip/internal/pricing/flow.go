package pricing

import (
	"math"

	"github.com/modmax/modmax/mip/internal/dnn"
)

const overRelaxation = 1.6

// flowBound is the linear relaxation, which is cheap, and strong on sparse graphs.
//
// Each edge's weight is shared between its ends, and a tangent at a degree sum t
// replaces the square. The value of a set is then at most a constant plus the
// excess of each member, load − γ·t·degree, whatever the shares and t. The best
// shares level the loads per degree, for every t at once.
type flowBound struct {
	// share is the part of each edge of the whole graph that its lower end has.
	share []float64

	p     *dnn.Problem
	edges []flowEdge
	// level is each vertex's load over its degree.
	level, excess []float64
	tangent       float64
}

type flowEdge struct {
	u, v                int32
	arc                 int32
	share, weight, gain float64
	perU, perV          float64
}

func (f *flowBound) reset(g *Graph) {
	f.share, f.tangent = append(f.share[:0], g.Weight...), 0
	for arc := range f.share {
		f.share[arc] /= 2
	}
}

func (f *flowBound) load(p *dnn.Problem) {
	f.p, f.edges = p, f.edges[:0]
	for u := range int32(p.Size()) {
		for arc := p.Start[u]; arc < p.Start[u+1]; arc++ {
			if v := p.Target[arc]; u < v {
				e := flowEdge{u: u, v: v, arc: p.Arc[arc], share: f.share[p.Arc[arc]], weight: p.Weight[arc], perU: 1 / p.Degree[u], perV: 1 / p.Degree[v]}
				e.gain = overRelaxation / (e.perU + e.perV)
				f.edges = append(f.edges, e)
			}
		}
	}
	f.sumLoads()
}

// sumLoads computes the levels from scratch, so that no drift enters a bound.
func (f *flowBound) sumLoads() {
	p := f.p
	f.level = append(f.level[:0], p.Linear...)
	for _, e := range f.edges {
		f.level[e.u] += e.share
		f.level[e.v] += e.weight - e.share
		f.share[e.arc] = e.share
	}
	for v, k := range p.Degree {
		f.level[v] = f.level[v]/k + p.Gamma*k/2
	}
}

// improve levels the loads and returns a valid bound.
func (f *flowBound) improve(sweeps int) float64 {
	level := f.level
	for range sweeps {
		for i := range f.edges {
			e := &f.edges[i]
			// Like min and max, but these instructions need no branch for NaN.
			share := e.share + e.gain*(level[e.v]-level[e.u])
			share = (math.Abs(share) - math.Abs(share-e.weight) + e.weight) / 2
			level[e.u] += (share - e.share) * e.perU
			level[e.v] -= (share - e.share) * e.perV
			e.share = share
		}
	}
	for i := range f.edges {
		e := &f.edges[i]
		if e.share < 0 {
			e.share = 0
		} else if e.share > e.weight {
			e.share = e.weight
		}
	}
	f.sumLoads()
	f.placeTangent()
	p := f.p
	bound := p.Constant + p.Gamma*f.tangent*f.tangent/2 + 4*p.Doubt
	f.excess = f.excess[:0]
	for v, k := range p.Degree {
		excess := k * (f.level[v] - p.Gamma*f.tangent)
		if f.excess = append(f.excess, excess); !(excess <= 0) {
			bound += excess
		}
	}
	return bound
}

// placeTangent finds the t that equals the degree sum of the vertices with excess.
// That sum falls as t rises, so each trial narrows t from both sides.
func (f *flowBound) placeTangent() {
	p := f.p
	low, high := 0.0, math.Inf(1)
	for range 30 {
		sum, at := 0.0, p.Gamma*f.tangent
		for v, level := range f.level {
			if level > at {
				sum += p.Degree[v]
			}
		}
		low, high = max(low, min(sum, f.tangent)), min(high, max(sum, f.tangent))
		if f.tangent = (low + high) / 2; high-low <= 1e-4*high {
			if sum == low || sum == high {
				f.tangent = sum
			}
			return
		}
	}
}
