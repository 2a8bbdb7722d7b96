package certificate

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// ledger keeps the methods of witness.Ledger from being exported.
type ledger struct {
	*checker
	// header has the fields of the file that never change.
	header file

	sync.Mutex
	partition graph.Partition
	divisions map[divisionKey]checked
	// components is set if they prove the partition optimal.
	components       []*witness.Component
	isOptimal, exact bool
	changes          int
}

type checked struct {
	*witness.Division
	exact bool
}

// adopt takes over the proofs of a file that has been verified.
func (l *ledger) adopt(f *file, p graph.Partition) {
	l.partition, l.tolerance = p, max(l.tolerance, f.Tolerance)
	// Whether a proof is exact depends on the scale. A total weight next to a power of two
	// can get either of two scales, as the order of the edges has it, and neither is exact.
	if f.Scale != l.Power {
		if l.Graph.Integral() && l.Power == 0 {
			return
		}
		f.rescale(l.Model)
	}
	if f.Claim == optimal {
		l.components, l.isOptimal, l.exact = f.Components, true, f.Tolerance == 0
		return
	}
	prints := fingerprints(l.outline(f.Labels))
	for _, s := range f.Subproblems {
		l.divisions[keyOf(sides(prints, s.pair()))] = checked{&s.Division, f.Tolerance == 0}
	}
}

func (l *ledger) snapshot() (f file, total int, err error) {
	l.Lock()
	defer l.Unlock()
	if l.partition == nil {
		return f, 0, errors.New("no run has reached a partition yet")
	}
	f = l.header
	f.Labels = l.partition
	exact := l.exact
	if l.isOptimal {
		f.Claim, f.Components, total = optimal, l.components, len(l.components)
	} else {
		total, exact = l.addDivisions(&f)
	}
	if !exact {
		f.Tolerance = l.tolerance
	}
	f.Modularity, err = l.value(f.Labels)
	return f, total, err
}

// addDivisions goes through the witnesses, since the subproblems may be far more.
func (l *ledger) addDivisions(f *file) (total int, exact bool) {
	o := l.outline(f.Labels)
	labelOf := map[fingerprint]int{}
	for label, mark := range fingerprints(o) {
		labelOf[mark] = label
	}
	exact = l.Exact()
	for key, w := range l.divisions {
		pair, isCurrent := key.pair(labelOf)
		if isCurrent && o.has(pair) {
			f.Subproblems, exact = append(f.Subproblems, subproblem{slices.Compact(pair[:]), *w.Division}), exact && w.exact
		}
	}
	slices.SortFunc(f.Subproblems, func(a, b subproblem) int { return comparePairs(a.pair(), b.pair()) })
	f.Claim, total = pairOptimal, o.count()
	if len(f.Subproblems) < total {
		f.Claim = partial
	}
	return total, exact
}

func (l *ledger) update(change func()) {
	l.Lock()
	defer l.Unlock()
	change()
	l.changes++
}

func (l *ledger) Serves(g *graph.Graph, name string, gamma float64) bool {
	return g == l.Graph && name == l.Name && gamma == l.Resolution
}

func (l *ledger) Reached(p graph.Partition) {
	p = p.Canonical()
	l.update(func() { l.partition, l.isOptimal = p, l.isOptimal && slices.Equal(p, l.partition) })
}

func (l *ledger) Holds(first, second []int32) (overlooked float64, held bool) {
	key := keyOf(fingerprintOf(first), fingerprintOf(second))
	l.Lock()
	defer l.Unlock()
	w, held := l.divisions[key]
	if !w.exact {
		overlooked = l.tolerance
	}
	return overlooked, held
}

func (l *ledger) Proved(ctx context.Context, first, second []int32, w *witness.Division) error {
	exact, err := l.division(ctx, first, second, w)
	if err != nil {
		return err
	}
	key := keyOf(fingerprintOf(first), fingerprintOf(second))
	l.update(func() { l.divisions[key] = checked{w, exact} })
	return nil
}

func (l *ledger) Optimal(ctx context.Context, p graph.Partition, components []*witness.Component) error {
	checks, err := l.componentChecks(p, components)
	if err != nil {
		return err
	}
	exact, err := runChecks(ctx, checks)
	if err != nil {
		return err
	}
	l.update(func() {
		l.partition, l.components, l.isOptimal, l.exact = p.Canonical(), components, true, exact && l.Exact()
	})
	return nil
}
