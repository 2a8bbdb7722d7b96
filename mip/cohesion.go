package mip

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/mip/internal/bipartition/sdp"
	"github.com/modmax/modmax/mip/internal/problem"
	"github.com/modmax/modmax/objective"
)

// Cohesion tries to prove, by one factorisation, that every division of a set into S and T loses at least
// min(c(S), c(T)). The credit c has a weight for each member. It cannot where weights or the null model are
// negative. If a search finds a division that stands in the way, that is returned.
func Cohesion(ctx context.Context, f *objective.Form, members []int32, credit []float64) (holds bool, division [2][]int32) {
	p, err := problem.Extract((*form.Form)(f), members)
	if err != nil || !p.Rules.Include(problem.CreditNeeds) || len(p.Target) == 0 || len(credit) != len(members) {
		return err == nil && len(members) == 1, division
	}
	p = p.WithCredit(credit, (*form.Form)(f).Total())
	best := p.NewIncumbent(slices.Repeat(problem.Sides{1}, p.Size()))
	if sdp.Round(ctx, p, best, rand.New(rand.NewPCG(0, 0))); best.Value == 0 {
		return sdp.SpectralBound(ctx, p, best) <= p.Threshold(best), division
	}
	for i, v := range members {
		division[(best.Sides[i]+1)/2] = append(division[(best.Sides[i]+1)/2], v)
	}
	return false, division
}
