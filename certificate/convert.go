package certificate

import (
	"math"
	"slices"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/internal/witness"
)

func (f *file) pricings() (all []*witness.Pricing) {
	for _, c := range f.Components {
		all = append(all, &c.Pricing)
	}
	for _, b := range f.Bounds {
		if b.Pricing != nil {
			all = append(all, b.Pricing)
		}
	}
	return all
}

// rescale converts the witnesses to the units of a model, without rounding. The multipliers of
// leaves are in units of weight, tangents in those of mass, and all else in those of value. Unfinished
// proofs are dropped here and in swapSides, since the solver would not know their problem again.
func (f *file) rescale(to *model.Model) {
	shift := to.Power - f.Scale
	weight, mass, value := math.Ldexp(1, shift), math.Ldexp(1, shift*to.MassDegree), math.Ldexp(1, shift*to.ValueDegree)
	multiply := func(by float64, lists ...witness.Numbers) {
		for _, list := range lists {
			for i := range list {
				list[i] *= by
			}
		}
	}
	for _, s := range f.Subproblems {
		for _, node := range s.Tree {
			multiply(weight, node.Multipliers)
		}
	}
	multiplyAll := func(w *witness.Semidefinite) {
		if w != nil {
			multiply(value, w.Diagonal)
			w.Unit *= value
		}
	}
	for _, b := range f.Bounds {
		multiplyAll(b.Semidefinite)
	}
	for _, c := range f.pricings() {
		multiply(value, c.Duals)
		c.Depth *= value
		for i := range c.Steps {
			step := &c.Steps[i]
			multiply(value, step.Diagonal, step.Edges, step.Pairs)
			multiplyAll(step.Semidefinite)
			multiply(mass, step.Tangents)
			step.Tangent *= mass
			if step.Limit != nil {
				*step.Limit *= mass
			}
		}
	}
	f.Scale, f.Unfinished = to.Power, nil
}

// swapSides converts the witnesses to a model whose balances have the opposite sign. Only the
// tangents and limits of flows depend on that.
func (f *file) swapSides(to *model.Model) {
	limitsBalance := slices.ContainsFunc(to.Terms, func(t model.Term) bool { return t.IsBalance && t.Coefficient < 0 })
	opposite := map[string]string{witness.Above: witness.Below, witness.Below: witness.Above}
	for _, c := range f.pricings() {
		for i := range c.Steps {
			step := &c.Steps[i]
			// The first term, whose point is Tangent, is never a balance.
			for t, term := range to.Terms[1:] {
				if term.IsBalance && t < len(step.Tangents) {
					step.Tangents[t] = -step.Tangents[t]
				}
			}
			if limitsBalance && step.Limit != nil && opposite[step.Rule] != "" {
				step.Rule, *step.Limit = opposite[step.Rule], -*step.Limit
			}
		}
	}
	f.sidesAreSwapped, f.Unfinished = false, nil
}
