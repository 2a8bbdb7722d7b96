package check

import (
	"context"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// attraction is at least the sum, over all pairs, of what each gains from the null model.
//
// The null model is that of the positive edges less that of the negative ones, and neither is negative. So a
// pair can gain only if both of its groups have a negative edge.
func (p *problem) attraction(ctx context.Context) (total float64) {
	first := p.FirstAttracting()
	if first == len(p.Terms) {
		return 0
	}
	attracted := slices.DeleteFunc(identity(len(p.rows)), func(v int32) bool { return p.mass[first][v] == 0 })
	if len(attracted) > witness.MaxAttracted {
		return p.wholeAttraction(first)
	}
	for i := 0; i < len(attracted) && ctx.Err() == nil; i++ {
		own := 0.0
		for _, u := range attracted[:i] {
			own += max(0, -p.null(u, attracted[i]))
		}
		total += own
	}
	return total
}

// wholeAttraction is for too many pairs to visit. It lets each gain all of the negative edges' null model,
// whose terms begin at first. That is Σ −c·mass(u)·mass(v) over the pairs, which takes one pass for a term.
func (p *problem) wholeAttraction(first int) float64 {
	var pairs sum
	for t := first; t < len(p.Terms); t++ {
		var before sum
		for _, mass := range p.mass[t] {
			pairs.addTimes(-p.Terms[t].Coefficient*mass, before)
			before.add(mass)
		}
	}
	return pairs.above(p.slop())
}
