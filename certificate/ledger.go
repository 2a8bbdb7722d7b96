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
	divisions map[divisionKey]checkedDivision
	// optimum is set if it proves the partition optimal.
	optimum *checked[[]*witness.Component]
	changes int
}

// checked is a witness, with the gain that it may have overlooked.
type checked[W any] struct {
	witness   W
	tolerance float64
}

type checkedDivision = checked[*witness.Division]

func (l *ledger) toleranceUnless(exact bool) float64 {
	if exact {
		return 0
	}
	return l.tolerance
}

// adopt takes over the proofs of a file that has been verified.
func (l *ledger) adopt(f *file, p graph.Partition) {
	l.partition = p
	// Whether a proof is exact depends on the scale. A total weight next to a power of two
	// can get either of two scales, as the order of the edges has it, and neither is exact.
	if f.Scale != l.Power {
		if l.Graph.Integral() && l.Power == 0 {
			return
		}
		f.rescale(l.Model)
	}
	if f.Claim == optimal {
		l.optimum = &checked[[]*witness.Component]{f.Components, f.Tolerance}
		return
	}
	prints := fingerprints(l.outline(f.Labels))
	for _, s := range f.Subproblems {
		l.divisions[keyOf(sides(prints, s.pair()))] = checkedDivision{&s.Division, f.Tolerance}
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
	if l.optimum != nil {
		f.Claim, f.Components, f.Tolerance = optimal, l.optimum.witness, l.optimum.tolerance
		total = len(f.Components)
	} else {
		total = l.addDivisions(&f)
	}
	if f.Tolerance == 0 && !l.Exact() {
		f.Tolerance = l.tolerance
	}
	f.Modularity, err = l.value(f.Labels)
	return f, total, err
}

// addDivisions goes through the witnesses, since the subproblems may be far more.
func (l *ledger) addDivisions(f *file) (total int) {
	o := l.outline(f.Labels)
	labelOf := map[fingerprint]int{}
	for label, mark := range fingerprints(o) {
		labelOf[mark] = label
	}
	for key, w := range l.divisions {
		pair, isCurrent := key.pair(labelOf)
		if isCurrent && o.has(pair) {
			f.Subproblems = append(f.Subproblems, subproblem{slices.Compact(pair[:]), *w.witness})
			f.Tolerance = max(f.Tolerance, w.tolerance)
		}
	}
	slices.SortFunc(f.Subproblems, func(a, b subproblem) int { return comparePairs(a.pair(), b.pair()) })
	f.Claim, total = pairOptimal, o.count()
	if len(f.Subproblems) < total {
		f.Claim = partial
	}
	return total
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
	l.update(func() {
		if !slices.Equal(p, l.partition) {
			l.optimum = nil
		}
		l.partition = p
	})
}

func (l *ledger) Holds(first, second []int32) (tolerance float64, held bool) {
	key := keyOf(fingerprintOf(first), fingerprintOf(second))
	l.Lock()
	defer l.Unlock()
	w, held := l.divisions[key]
	return w.tolerance, held
}

func (l *ledger) Proved(ctx context.Context, first, second []int32, w *witness.Division) error {
	exact, err := l.division(ctx, first, second, w)
	if err != nil {
		return err
	}
	key := keyOf(fingerprintOf(first), fingerprintOf(second))
	l.update(func() { l.divisions[key] = checkedDivision{w, l.toleranceUnless(exact)} })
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
		l.partition, l.optimum = p.Canonical(), &checked[[]*witness.Component]{components, l.toleranceUnless(exact)}
	})
	return nil
}
