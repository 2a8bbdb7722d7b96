package certificate

import "github.com/modmax/modmax/graph"

// origin is what the certificate proves from which a ledger was resumed.
type origin struct {
	claim     string
	partition graph.Partition
	// These count the witnesses of each kind.
	subproblems, components, bounds int
}

func originOf(f *file) *origin {
	return &origin{f.Claim, f.Labels, len(f.Subproblems), len(f.Components), len(f.Bounds)}
}

// wouldWeaken reports whether a file proves less than the resumed one that it is to replace.
//
// A ledger only ever lowers a component's bound, or puts a proof in its place, so it is enough to count
// those. A better partition is progress, although the subproblems of the old one go with that.
func (l *ledger) wouldWeaken(f *file) bool {
	l.Lock()
	defer l.Unlock()
	old := l.origin
	switch {
	case !l.keepsStronger || old == nil || f.Claim == optimal:
		return false
	case old.claim == optimal:
		return true
	case len(f.Components) < old.components || len(f.Components)+len(f.Bounds) < old.components+old.bounds:
		return true
	case l.GainAbove(old.partition, f.Labels) < 0:
		return false
	case l.GainAbove(f.Labels, old.partition) < -l.tolerance/100:
		return true
	case old.claim == pairOptimal:
		return f.Claim != pairOptimal
	}
	return f.Claim == partial && len(f.Subproblems) < old.subproblems
}
