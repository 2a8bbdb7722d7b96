package model

import (
	"math"
	"math/big"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

// The sums in twice the precision are shared with the solvers, so this holds them against exact fractions.
func TestGainAboveIsJustAboveTheExactDifference(t *testing.T) {
	eachModel(t, 50, func(t *testing.T, c testkit.Case, m *Model) {
		p, over := c.RandomPartition(3), c.RandomPartition(2)
		exact := c.Exact()
		want := new(big.Rat).Sub(exact.Value(p), exact.Value(over))
		got := m.GainAbove(p, over)
		excess, _ := new(big.Rat).Sub(new(big.Rat).SetFloat64(got), want).Float64()
		if excess < 0 || excess > 4*Roundoff*math.Abs(got)+1e-9*c.Precision() {
			t.Errorf("%v exceeds the exact gain by %g", got, excess)
		}
	})
}
