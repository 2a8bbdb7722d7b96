package check

import (
	"errors"
	"fmt"
	"math"
)

// This file decides whether a bound on a gain is small enough.
//
// The tolerance is spent in these parts, which add up to less than 1:
//
//   - 0.99 on the witnesses, each by its share;
//   - 0.003 on a signed null model that rounding has made look not negative (see package model);
//   - 0.005 on the tie between a piece of a profile and the partition of a proof;
//   - less than 0.001 on the error of the shares and of the allowance itself.
const (
	witnessPart = 0.99
	tiePart     = 0.005
	// provedPart is all that the proof of a component may have overlooked.
	provedPart = 0.995
)

// underflowDoubt covers all underflow. Each operation loses less than 1e-307 by it, and the model keeps
// the factors that may follow far below 1e200.
const underflowDoubt = 1e-100

// noise bounds the rounding error in the values of all pairs of a vertex. null is
// Σ|coefficient|·size·size over the terms and those pairs.
func (c *Checker) noise(strength, null float64) float64 {
	return c.WeightDrift*c.Scale*strength + c.NullDrift*null
}

// doubtOf bounds the error of the three values that a proof compares: the best, the present one, and that inside
// the groups. Each has a pair at most once, and the noise of all vertices of the set has each pair twice.
func (c *Checker) doubtOf(noise float64) float64 {
	if c.Exact() {
		return 0
	}
	return 3*noise/2 + underflowDoubt
}

// accept takes a bound on a gain in the computed numbers, what the true gain may exceed that by, and the share of
// the tolerance that it may use. Between whole numbers, a gain below 1 is at most 0. A gain that is no number fails.
func (c *Checker) accept(gain, doubt, share float64) (exact bool, err error) {
	if c.Whole && gain < 1 {
		gain = math.Min(gain, 0)
	}
	gain += doubt
	switch {
	case gain <= 0:
		return c.Exact(), nil
	case gain <= c.allowance(share):
		return false, nil
	case !(gain < math.Inf(1)):
		return false, errors.New("the witness leaves room for a gain of any size")
	}
	return false, fmt.Errorf("the witness leaves room for a gain of %.3g in %s", gain/(c.Scale*c.Divisor), c.Name)
}

// allowance is the gain, in units, that a witness with this share may overlook.
func (c *Checker) allowance(share float64) float64 {
	return witnessPart * share * c.tolerance * c.Scale * c.Divisor
}
