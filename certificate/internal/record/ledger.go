package record

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/modmax/modmax/certificate/internal/check"
	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)


// Ledger implements witness.Ledger. It checks each proof as it arrives, and keeps those that hold.
type Ledger struct {
	objective model.Objective
	*check.Checker
	// header has the fields of the file that no proof changes.
	header check.File

	sync.Mutex
	partition graph.Partition
	divisions map[divisionKey]checkedDivision
	// records go by the positions in the outline of the components.
	records map[int]*componentRecord
	// isBounding says that the latest run is after a bound, not after pairs.
	isBounding bool
	changes    int
	// origin is nil unless the ledger was resumed. keepsStronger is as of Recorder.KeepStronger.
	origin        *origin
	keepsStronger bool
}

// begin makes the ledger an empty one.
func (l *Ledger) begin(g *graph.Graph, gamma float64) error {
	c, err := check.NewChecker(g, l.objective, gamma, model.SolversPower(g, l.objective))
	if err != nil {
		return err
	}
	l.Lock()
	defer l.Unlock()
	l.Checker = c
	l.header = c.Header()
	l.origin = nil
	l.partition, l.divisions, l.records = nil, map[divisionKey]checkedDivision{}, map[int]*componentRecord{}
	return nil
}

func (l *Ledger) StartOver(gamma float64) error { return l.begin(l.Graph, gamma) }

// checked is a witness, with the gain that it may have overlooked.
type checked[W any] struct {
	witness   W
	tolerance float64
}

type checkedDivision struct {
	checked[*witness.Division]
	// vertices has one of each of its communities, or two of its only one.
	vertices [2]int32
}

func newCheckedDivision(w *witness.Division, tolerance float64, first, second []int32) checkedDivision {
	if len(second) == 0 {
		second = first
	}
	return checkedDivision{checked[*witness.Division]{w, tolerance}, [2]int32{first[0], second[0]}}
}

func (l *Ledger) toleranceUnless(exact bool) float64 {
	if exact {
		return 0
	}
	return l.Tolerance()
}

// adopt takes over the proofs of a file that has been verified.
func (l *Ledger) adopt(f *check.File, p graph.Partition) {
	l.partition, l.isBounding = p, f.Claim == check.Bounded
	l.origin = originOf(f)
	// Whether a proof is exact depends on the scale. A total weight next to a power of two
	// can get either of two scales, as the file's writer has summed it, and neither is exact.
	if f.Scale != l.Power {
		if l.Graph.Integral() && l.Power == 0 {
			return
		}
		Rescale(f, l.Model)
	}
	l.adoptComponents(f)
	keys := keyMaker{l.Outline(f.Labels), map[int]fingerprint{}}
	for _, s := range f.Subproblems {
		first, second := keys.outline.Sides(s.Pair())
		l.divisions[keys.key(s.Pair())] = newCheckedDivision(&s.Division, f.Tolerance, first.Members, second.Members)
	}
}

// snapshot claims a complete proof if it has one. Otherwise the claim is bounded or partial, as the
// latest run is after a bound or after pairs. All else that it has is kept beside the claim, so that
// a run of one kind loses nothing of an earlier one of the other.
func (l *Ledger) snapshot() (f check.File, certified, total int, err error) {
	l.Lock()
	defer l.Unlock()
	if l.partition == nil {
		return f, 0, 0, errors.New("no run has reached a partition yet")
	}
	f = l.header
	f.Labels = l.partition
	if f.Modularity, err = l.ReportedValue(f.Labels); err != nil {
		return f, 0, 0, err
	}
	isOptimal := false
	if l.isBounding || len(l.records) > 0 {
		isOptimal, certified, total = l.addComponents(&f)
	}
	if isOptimal {
		if f.Claim = check.Optimal; total == 0 && !l.Exact() && !l.HasSpacing() {
			f.Tolerance = l.Tolerance()
		}
		return f, certified, total, nil
	}
	if !l.isBounding || len(l.divisions) > 0 {
		subproblems := l.addDivisions(&f)
		if f.Tolerance == 0 && !l.Exact() {
			f.Tolerance = l.Tolerance()
		}
		if !l.isBounding || f.Claim == check.PairOptimal {
			certified, total = len(f.Subproblems), subproblems
		}
	}
	if l.isBounding && f.Claim != check.PairOptimal {
		f.Claim = check.Bounded
	}
	if l.isBounding || len(f.Components)+len(f.Bounds) > 0 {
		f.UpperBound = new(l.BoundToClaim(&f))
	}
	return f, certified, total, nil
}

// addDivisions goes through the witnesses, since the subproblems may be far more.
func (l *Ledger) addDivisions(f *check.File) (total int) {
	o := l.Outline(f.Labels)
	keys := keyMaker{o, map[int]fingerprint{}}
	for key, w := range l.divisions {
		first, second := f.Labels[w.vertices[0]], f.Labels[w.vertices[1]]
		pair := [2]int{min(first, second), max(first, second)}
		if o.Has(pair) && keys.key(pair) == key {
			f.Subproblems = append(f.Subproblems, check.Subproblem{Communities: slices.Compact(pair[:]), Division: *w.witness})
			f.Tolerance = max(f.Tolerance, w.tolerance)
		}
	}
	slices.SortFunc(f.Subproblems, func(a, b check.Subproblem) int { return check.ComparePairs(a.Pair(), b.Pair()) })
	f.Claim, total = check.PairOptimal, o.Count()
	if len(f.Subproblems) < total {
		f.Claim = check.Partial
	}
	return total
}

func (l *Ledger) update(change func()) {
	l.Lock()
	defer l.Unlock()
	change()
	l.changes++
}

func (l *Ledger) Serves(g *graph.Graph, name string, gamma float64) bool {
	return g == l.Graph && name == l.Name && gamma == l.Resolution
}

func (l *Ledger) Reached(p graph.Partition) { l.reach(p, false) }

func (l *Ledger) reach(p graph.Partition, isBounding bool) {
	p = p.Canonical()
	l.Lock()
	defer l.Unlock()
	if isBounding != l.isBounding || !slices.Equal(p, l.partition) {
		l.partition, l.isBounding = p, isBounding
		l.changes++
	}
}

func (l *Ledger) Holds(first, second []int32) (tolerance float64, held bool) {
	key := keyOf(fingerprintOf(first), fingerprintOf(second))
	l.Lock()
	defer l.Unlock()
	w, held := l.divisions[key]
	return w.tolerance, held
}

func (l *Ledger) Proved(ctx context.Context, first, second []int32, w *witness.Division) error {
	exact, err := l.CheckDivision(ctx, first, second, w)
	if err != nil || len(first) == 0 {
		return err
	}
	key := keyOf(fingerprintOf(first), fingerprintOf(second))
	l.update(func() { l.divisions[key] = newCheckedDivision(w, l.toleranceUnless(exact), first, second) })
	return nil
}
