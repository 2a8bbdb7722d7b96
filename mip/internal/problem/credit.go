package problem

import (
	"slices"

	"github.com/modmax/modmax/internal/form"
)

// CreditNeeds are the rules under which WithCredit holds.
const CreditNeeds = form.NonNegativeNull | form.NonNegativeWeights

// WithCredit returns a problem whose values, where they are all below its Slack, show that each division of
// p into S and T loses at least min(c(S), c(T)), for this credit c in the form's units of weight. p must obey
// CreditNeeds. total is the form's.
//
// With C = c(S) + c(T), that minimum is at most 2·c(S)·c(T)/C, which is one more term of rank one. Before
// that, a vertex with much credit for its edges passes some to its neighbours. A flow f on an edge changes
// c(S) by at most f if the edge is cut, so it is paid for by lowering the weight by f.
func (p *Problem) WithCredit(credit []float64, total float64) *Problem {
	const (
		// A vertex keeps at most this much credit for each unit of its weight.
		mostKept = 0.15
		// spare is far above the rounding errors here, and goes to the safe side.
		spare = 1e-9
	)
	n := p.Size()
	mass, passed, meanWeight := make([]float64, n), make([]float64, n), 0.0
	for v := range mass {
		_, weights := p.Row(v)
		inner := 0.0
		for _, w := range weights {
			inner += w
		}
		mass[v], meanWeight = credit[v]*(p.Total/total), meanWeight+inner/float64(len(p.Target)+1)
		if mass[v] > mostKept*inner && inner > 0 {
			passed[v] = min(1, (mass[v]/inner-mostKept)/(1-mostKept))
		}
	}
	// Every division has a vertex on each side, so this much more credit on each pays for the slack.
	slack := 1e-3 * meanWeight
	q, sum := *p, 0.0
	q.Weight, q.Constraints = slices.Clone(p.Weight), Constraints{}
	for v := range mass {
		moved := mass[v]
		for i := p.Start[v]; i < p.Start[v+1]; i++ {
			flow := p.Weight[i] * (passed[v] - passed[p.Target[i]])
			q.Weight[i] = max(0, p.Weight[i]*(1-spare)-max(flow, -flow))
			moved -= flow
		}
		mass[v] = max(0, moved) + spare*(mass[v]+p.Strength[v]) + slack
		sum += mass[v]
	}
	q.Terms = append(slices.Clone(p.Terms), Term{Coefficient: 2 * p.WeightScale / sum * (1 + spare), Mass: mass, Sum: sum, AbsSum: sum})
	q.Rules = q.Rules.With(form.ConvexNull, false)
	q.Plain, q.Whole, q.Exact = false, false, false
	q.Slack = p.WeightScale * slack
	q.NullMagnitude = 0
	q.measure()
	q.Roundoff = float64(n+len(p.Target)+16) * Epsilon
	q.Noise = p.Noise + q.Roundoff*q.Magnitude()
	return &q
}
