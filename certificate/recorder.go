package certificate

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/resolution"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/objective"
)

// Recorder collects the certificate of a run. It checks each witness as it arrives,
// so what it writes will verify. It is safe for concurrent use.
type Recorder witness.Recorder

func (r *Recorder) state() *ledger { return (*witness.Recorder)(r).Ledger().(*ledger) }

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

// NewRecorder returns one for runs on g at the resolution γ; 0 means 1.
func NewRecorder(g *graph.Graph, gamma float64) (*Recorder, error) {
	gamma, err := resolution.OrDefault(gamma)
	if err != nil {
		return nil, err
	}
	header := file{Format: formatName, Version: formatVersion, Digest: digest(g, identity(g.Vertices())), Resolution: gamma, Vertices: []string{}}
	for v := range g.Vertices() {
		header.Vertices = append(header.Vertices, g.Name(v))
	}
	// This is the scale of the solvers.
	if twoM := 2 * g.TotalWeight(); twoM > 0 && (!g.Integral() || twoM > maxWholeTwoM) {
		_, exponent := math.Frexp(twoM)
		header.Scale = -exponent
	}
	c, err := newChecker(g, gamma, header.Scale)
	if err != nil {
		return nil, err
	}
	return (*Recorder)(witness.NewRecorder(&ledger{checker: c, header: header, divisions: map[divisionKey]checked{}})), nil
}

// Resume verifies a certificate, and returns a recorder that holds its proofs. A
// refinement of the verdict's partition, at its resolution, does not repeat them.
func Resume(ctx context.Context, g *graph.Graph, r io.Reader) (*Recorder, *Verdict, error) {
	f, err := readFile(r, g)
	if err != nil {
		return nil, nil, err
	}
	verdict, err := f.verify(ctx, g)
	if err != nil {
		return nil, nil, err
	}
	recorder, err := NewRecorder(g, f.Resolution)
	if err != nil {
		return nil, nil, err
	}
	l := recorder.state()
	l.partition = verdict.Partition
	// Whether a proof is exact depends on the scale. A total weight next to a power of two
	// can get either of two scales, as the order of the edges has it, and neither is exact.
	if f.Scale != l.header.Scale {
		if g.Integral() && 2*g.TotalWeight() <= maxWholeTwoM {
			return recorder, verdict, nil
		}
		f.rescale(l.header.Scale)
	}
	if f.Claim == optimal {
		l.components, l.isOptimal, l.exact = f.Components, true, f.Tolerance == 0
		return recorder, verdict, nil
	}
	prints := fingerprints(l.outline(f.Labels))
	for _, s := range f.Subproblems {
		l.divisions[keyOf(sides(prints, s.pair()))] = checked{&s.Division, f.Tolerance == 0}
	}
	return recorder, verdict, nil
}

// Attach returns a context under which modmax.Solve, Refine and Prove report to r, if
// they have its graph and resolution. They then use only engines that yield witnesses.
//
// Deprecated: Set the option Recorder.
func (r *Recorder) Attach(ctx context.Context) context.Context {
	return witness.Attach(ctx, (*witness.Recorder)(r))
}

// Changes rises whenever Write would write something new. It is 0 until then.
func (r *Recorder) Changes() int {
	r.state().Lock()
	defer r.state().Unlock()
	return r.state().changes
}

// Write writes the latest partition with what is certified of it, and returns what
// Verify will. It may be called during a run.
func (r *Recorder) Write(w io.Writer) (*Verdict, error) {
	f, total, err := r.state().snapshot()
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{f.Claim, slices.Clone(f.Labels), f.Resolution, f.Modularity, f.Tolerance, len(f.Subproblems) + len(f.Components), total}
	return verdict, f.write(w)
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
		f.Tolerance = tolerance
	}
	f.Modularity, err = l.graph.Modularity(f.Labels, l.gamma)
	return f, total, err
}

func (l *ledger) addDivisions(f *file) (total int, exact bool) {
	o := l.outline(f.Labels)
	prints := fingerprints(o)
	f.Claim, exact = pairOptimal, l.whole
	for _, pair := range o.pairs {
		if w, held := l.divisions[keyOf(sides(prints, pair))]; held {
			f.Subproblems, exact = append(f.Subproblems, subproblem{slices.Compact(pair[:]), *w.Division}), exact && w.exact
		} else {
			f.Claim = partial
		}
	}
	return len(o.pairs), exact
}

func (l *ledger) update(change func()) {
	l.Lock()
	defer l.Unlock()
	change()
	l.changes++
}

func (l *ledger) Serves(g *graph.Graph, name string, gamma float64) bool {
	return g == l.graph && gamma == l.gamma && name == string(objective.Modularity)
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
		overlooked = tolerance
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
		l.partition, l.components, l.isOptimal, l.exact = p.Canonical(), components, true, exact && l.whole
	})
	return nil
}
