package mip

import (
	"context"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/cut"
)

// describeReduction names the groups, given as reduced vertices, and the followers by
// the vertices of the graph.
func describeReduction(r *cut.Reduction, members, groups []int32) (w witness.Reduction) {
	for _, g := range groups {
		w.Groups = append(w.Groups, members[r.Leader[g]])
	}
	for _, pass := range r.Passes {
		named := make([][2]int32, len(pass))
		for i, pair := range pass {
			named[i] = [2]int32{members[pair[0]], members[pair[1]]}
		}
		w.Passes = append(w.Passes, named)
	}
	return w
}

// record hands the ledger a solved subproblem. reduced is nil if the degrees alone
// have solved it.
func (s *Subproblem) record(ctx context.Context, ledger witness.Ledger, reduced *cut.Reduction) {
	w := &witness.Division{}
	if reduced != nil && s.bound < s.scale.Ceiling() {
		w = &witness.Division{Tree: make([]witness.Node, 1), Reduction: witness.Reduction{Groups: []int32{0}}}
		if reduced.Size() > 1 {
			if w = s.effort.tree.Witness(reduced.Problem); w == nil {
				return
			}
		}
		w.Reduction = describeReduction(reduced, s.members, w.Groups)
	}
	first, second := s.bestDivision()
	_ = ledger.Proved(ctx, first, second, w)
}
