package mip

import (
	"context"
	"fmt"

	"github.com/modmax/modmax/internal/solvelog"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/problem"
)

// describeReduction names the groups, given as reduced vertices, and the followers by
// the vertices of the graph.
func describeReduction(r *problem.Reduction, members, groups []int32) (w witness.Reduction) {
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
	if r.Ratios != nil {
		w.Ratios = make([]witness.Numbers, len(r.Passes))
		for pass, ratios := range r.Ratios {
			w.Ratios[pass] = ratios
		}
	}
	return w
}

// record hands the ledger a solved subproblem. reduced is nil if the ceiling has solved it. A
// proof that rests on a constraint, or whose witness is too large to keep or was not checked in time,
// stands uncertified.
func (s *Subproblem) record(ctx context.Context, ledger witness.Ledger, reduced *problem.Reduction) {
	w := s.witness(reduced)
	if w == nil {
		return
	}
	first, second := s.bestDivision()
	defer solvelog.Time(ctx, "checker")()
	err := ledger.Proved(ctx, first, second, w)
	if err != nil && ctx.Err() == nil {
		s.rounds.Fail(fmt.Errorf("%w: %w", ErrRejected, err))
		s.rejected = true
		s.giveUp()
	}
}

// witness returns nil if there is none.
func (s *Subproblem) witness(reduced *problem.Reduction) *witness.Division {
	if s.scale.CeilingIsEvenSplit() && (reduced == nil || s.bound >= s.scale.Ceiling()) {
		return &witness.Division{}
	}
	if reduced == nil || reduced.Size() > witness.MaxGroups || reduced.HasTies || s.rounds.Tree.Pruned || s.rounds.ByHiGHS {
		return nil
	}
	w := &witness.Division{Tree: make([]witness.Node, 1), Reduction: witness.Reduction{Groups: []int32{0}}}
	if reduced.Size() > 1 {
		w = s.rounds.Tree.Witness(reduced.Problem)
	}
	if w != nil {
		w.Reduction = describeReduction(reduced, s.members, w.Groups)
	}
	return w
}
