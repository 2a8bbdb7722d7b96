package witness

import (
	"context"

	"github.com/modmax/modmax/graph"
)

// Ledger takes the witnesses of one graph at one resolution. It is safe for
// concurrent use. Communities are in rising order, and a second one may be empty.
type Ledger interface {
	Serves(g *graph.Graph, gamma float64) bool
	// Reached tells of the current partition, and keeps it.
	Reached(p graph.Partition)
	// Proved tells that two communities are the best division of their vertices.
	Proved(first, second []int32, w *Division)
	// Holds reports whether it has checked a witness of that, and to what tolerance.
	Holds(first, second []int32) (tolerance float64, held bool)
	// Optimal has a witness for each component of more than one vertex.
	Optimal(p graph.Partition, components []*Component)
}

type key struct{}

// With has the solvers below ctx write to a ledger. The context carries it so that
// no exported name has to.
func With(ctx context.Context, ledger Ledger) context.Context {
	return context.WithValue(ctx, key{}, ledger)
}

// From returns the ledger for this graph and resolution, or nil.
func From(ctx context.Context, g *graph.Graph, gamma float64) Ledger {
	if ledger, ok := ctx.Value(key{}).(Ledger); ok && ledger.Serves(g, gamma) {
		return ledger
	}
	return nil
}
