package problem

import (
	"context"
	"math"

	"github.com/modmax/modmax/internal/form"
)

// similarPairs matches adjacent vertices that some optimum has together, such as the authors of one paper.
//
// Let b(u,x) be the value of a pair. If u and v are apart, move u to v's side, or else v to u's. For any
// α > 0, the gain of the first move plus α times that of the second is at least
//
//	(1 + α)·b(u,v) − Σ |b(u,x) − α·b(v,x)|,
//
// summed over the other vertices (Lange, Andres and Swoboda 2019 have the case α = 1). If that is not
// negative, one of the moves loses nothing. Neither parts another pair of a matching.
func (p *Problem) similarPairs(ctx context.Context) (pairs [][2]int32, ratios []float64) {
	if !p.Rules.Include(form.AllSetsAllowed) {
		return nil, nil
	}
	matched, weightToV, inner := make([]bool, p.Size()), make([]float64, p.Size()), make([]float64, p.Size())
	for v := range inner {
		_, weights := p.Row(v)
		for _, w := range weights {
			inner[v] += math.Abs(w)
		}
	}
	for v := range int32(p.Size()) {
		if ctx.Err() != nil {
			return nil, nil
		}
		targets, weights := p.Row(int(v))
		for i, u := range targets {
			weightToV[u] = weights[i]
		}
		for i, u := range targets {
			// Only the shorter row is read, so that a hub costs no more than its neighbours do.
			if matched[v] || matched[u] || weights[i] <= 0 || p.Start[u+1]-p.Start[u] > int32(len(targets)) {
				continue
			}
			// Under the first ratio the null models cancel, and under the second the weights may.
			for _, alpha := range [2]float64{p.Influence[u] / p.Influence[v], (inner[u] - weights[i]) / (inner[v] - weights[i])} {
				if !matched[u] && p.areSimilar(alpha, u, v, weightToV, inner) {
					matched[u], matched[v], pairs, ratios = true, true, append(pairs, [2]int32{u, v}), append(ratios, alpha)
				}
			}
		}
		for _, u := range targets {
			weightToV[u] = 0
		}
	}
	return pairs, ratios
}

func (p *Problem) areSimilar(alpha float64, u, v int32, weightToV, inner []float64) bool {
	between := weightToV[u]
	if !(alpha > 1e-3 && alpha < 1e3) || (1+alpha)*between < math.Abs(inner[u]-between-alpha*(inner[v]-between)) {
		return false
	}
	unlike := alpha * (inner[v] - between)
	targets, weights := p.Row(int(u))
	for i, x := range targets {
		if x != v {
			unlike += math.Abs(weights[i]-alpha*weightToV[x]) - alpha*math.Abs(weightToV[x])
		}
	}
	gain := p.WeightScale * ((1+alpha)*between - unlike)
	for _, t := range p.Terms {
		gain -= (1+alpha)*t.Coefficient*t.Mass[u]*t.Mass[v] + math.Abs(t.Coefficient*(t.Mass[u]-alpha*t.Mass[v]))*t.AbsSum
	}
	// The margin is far above the rounding errors, here and in the checker.
	margin := 1e-6 * p.WeightScale * (p.Influence[u] + alpha*p.Influence[v])
	for _, t := range p.Terms {
		margin += 1e-6 * math.Abs(t.Coefficient) * (math.Abs(t.Mass[u]) + alpha*math.Abs(t.Mass[v])) * t.AbsSum
	}
	return gain >= margin+p.followerMargin(int(u))+alpha*p.followerMargin(int(v))
}

// ReduceFurther contracts similar pairs too, and the followers that this brings about. Project may then
// lose value. If ctx ends, it stops at another problem than it otherwise would.
func (r *Reduction) ReduceFurther(ctx context.Context) {
	for {
		pairs, ratios := r.similarPairs(ctx)
		if len(pairs) <= r.Size()/128 {
			return
		}
		into := identity(r.Size())
		for i, pair := range pairs {
			into[max(pair[0], pair[1])], pairs[i] = min(pair[0], pair[1]), [2]int32{r.Leader[pair[0]], r.Leader[pair[1]]}
		}
		if r.Ratios == nil {
			r.Ratios = map[int][]float64{}
		}
		r.Ratios[len(r.Passes)], r.Passes = ratios, append(r.Passes, pairs)
		r.join(into)
		r.contractFollowers()
	}
}
