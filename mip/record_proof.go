package mip

import (
	"context"

	"github.com/modmax/modmax/internal/witness"
)

// record hands the ledger the partition, and its proof if that is complete. The error is
// the checker's.
func (w *whole) record(ctx context.Context, ledger witness.Ledger) error {
	ledger.Reached(w.labels)
	var components []*witness.Component
	for _, c := range w.components {
		if len(c.members) == 1 {
			continue
		}
		if c.prover == nil || c.prover.Witness == nil {
			return nil
		}
		component, groups := c.prover.Witness, make([]int32, c.reduced.Size())
		for g := range groups {
			groups[g] = int32(g)
		}
		component.Reduction = describeReduction(c.reduced, c.members, groups)
		components = append(components, component)
	}
	return ledger.Optimal(ctx, w.labels, components)
}
