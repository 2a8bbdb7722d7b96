package check

import (
	"context"
	"errors"
	"fmt"

	"github.com/modmax/modmax/internal/witness"
)

// bound checks that no partition of a component adds more than the stated value to singletons. It uses no
// tolerance: the doubt and all rounding count against the witness.
func (c *Checker) bound(ctx context.Context, members []int32, w *witness.Bound) error {
	original, position := c.extract(members)
	p, group, err := original.reduce(ctx, &w.Reduction, position)
	if err != nil {
		return err
	}
	// target is the most that a partition of the groups may be worth. Twins add to the doubt, so it is
	// known only after the witness has been read.
	target := func() float64 {
		var most sum
		most.add(w.Value*c.Scale*c.Divisor, -original.value(group), -p.doubt)
		return most.below(8 * unit)
	}

	hasRounds := w.Rounds != nil
	hasMatrix := w.Semidefinite != nil
	hasPricing := w.Pricing != nil
	var shown float64
	switch {
	case hasRounds && !hasMatrix && !hasPricing:
		shown, err = p.routedBound(ctx, w.Rounds)
	case hasMatrix && !hasRounds && !hasPricing:
		shown, err = p.semidefiniteBound(ctx, w.Semidefinite)
	case hasPricing && !hasRounds && !hasMatrix:
		tree, err := walkPricing(ctx, p, w.Pricing)
		if err != nil {
			return err
		}
		return tree.excludes(ctx, w.Pricing, target())
	default:
		return errors.New("a bound must have just one of rounds, semidefinite and pricing")
	}
	if err != nil {
		return err
	}
	if !(shown <= target()) {
		excess := (shown - target()) / (c.Scale * c.Divisor)
		return fmt.Errorf("the witness shows a bound that is higher than the stated one by %.3g", excess)
	}
	return nil
}
