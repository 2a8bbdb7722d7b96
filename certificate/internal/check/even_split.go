package check

import (
	"errors"
	"fmt"
)

// extent has the sums over a community of the strengths, and of the masses in the first term.
type extent struct{ strength, mass float64 }

func (c *Checker) extentOf(members []int32) (e extent) {
	for _, v := range members {
		e.strength += c.Strength[v]
		if len(c.Terms) > 0 {
			e.mass += c.Terms[0].Mass[v]
		}
	}
	return e
}

// evenSplit checks a subproblem by the masses of its communities and the weight between them.
//
// With one term c and no negative weight, no division does better than halves of equal mass that cut no edge.
// That is worth c·(M₁ + M₂)²/4, and the present one c·M₁·M₂ − Scale·between. So the gain is at most
//
//	c·(M₁ − M₂)²/4 + Scale·between.
func (c *Checker) evenSplit(first, second extent, edges edgeSum) (exact bool, err error) {
	if c.Total == 0 {
		// Without edges every partition is worth 0.
		return true, nil
	}
	if !c.Convex() {
		return false, fmt.Errorf("it has no tree, and an even split is no bound for %s", c.Name)
	}
	if edges.hasNegative {
		return false, errors.New("it has no tree, and an even split is no bound beside a negative weight")
	}
	// Without a null model no division saves anything, and all that can be gained is the edges between.
	coefficient := 0.0
	if len(c.Terms) > 0 {
		coefficient = c.Terms[0].Coefficient
	}
	excess := first.mass - second.mass
	mass := first.mass + second.mass
	noise := c.noise(first.strength+second.strength, coefficient*mass*mass)
	return c.accept(coefficient*excess*excess/4+c.Scale*edges.between, c.doubtOf(noise), divisionShare)
}
