// Package master solves the dual of the set-partitioning program over the known
// sets: each must cost at least its value, and the sum of the duals is least.
//
// That program has a great many optima. The one nearest to a good centre needs few
// more sets, and is easy to prove.
package master

import (
	"context"

	"github.com/modmax/modmax/mip/internal/partition/colgen/pricing"
)

// Dual is shared by Count vertices. A set lists it once for each of them that it holds.
type Dual struct {
	Count float64
	// Freedom is how far it leaves its Centre to lower the sum.
	Centre, Freedom float64
}

// Master chooses duals. No proof rests on their being feasible or optimal.
type Master interface {
	// Solve takes all sets of the earlier calls, and more. The duals are of no
	// use if ctx has ended. work is in about nanoseconds.
	Solve(ctx context.Context, sets []pricing.Set) (duals []float64, work int64, err error)
}
