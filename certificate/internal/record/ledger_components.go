package record

import (
	"context"
	"errors"

	"github.com/modmax/modmax/certificate/internal/check"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// componentRecord is what a ledger has for one component.
type componentRecord struct {
	proof checked[*witness.Component]
	// proved is the value that the proof shows the best. It serves every partition that has as much.
	proved     float64
	bound      *witness.Bound
	unfinished *witness.Unfinished
}

// record returns that of a vertex's component, and its members. The ledger must be locked.
func (l *Ledger) record(vertex int32) (*componentRecord, []int32) {
	i := l.Components().Home[vertex]
	if i < 0 {
		return new(componentRecord), nil
	}
	if l.records[i] == nil {
		l.records[i] = new(componentRecord)
	}
	return l.records[i], l.Components().Members[i]
}

func (l *Ledger) holdsOptimum(r *componentRecord, members []int32, p graph.Partition) bool {
	return r != nil && r.proof.witness != nil && l.ValueIn(members, p) >= r.proved
}

func (l *Ledger) Bounding(p graph.Partition) { l.reach(p, true) }

func (l *Ledger) Optimal(ctx context.Context, p graph.Partition, w *witness.Component) error {
	all := l.Components()
	if len(w.Groups) == 0 || all.Home[w.Groups[0]] < 0 {
		return errors.New("the proof is of no component")
	}
	members := all.Members[all.Home[w.Groups[0]]]
	exact, err := l.CheckComponent(ctx, members, p, w)
	if err != nil {
		return err
	}
	l.update(func() {
		r, _ := l.record(w.Groups[0])
		r.proof = checked[*witness.Component]{w, l.toleranceUnless(exact)}
		r.proved = l.ValueIn(members, p)
		r.unfinished = nil
	})
	return nil
}

func (l *Ledger) Bounded(w *witness.Bound) {
	l.update(func() {
		if r, _ := l.record(w.Groups[0]); r.bound == nil || w.Value < r.bound.Value {
			r.bound = w
		}
	})
}

func (l *Ledger) Paused(w *witness.Unfinished) {
	l.update(func() {
		r, _ := l.record(w.Groups[0])
		r.unfinished = w
	})
}

func (l *Ledger) HasComponents() bool {
	l.Lock()
	defer l.Unlock()
	return len(l.records) > 0
}

func (l *Ledger) Known(p graph.Partition, vertex int32) witness.Known {
	l.Lock()
	defer l.Unlock()
	all := l.Components()
	r := l.records[all.Home[vertex]]
	if r == nil {
		return witness.Known{}
	}
	members := all.Members[all.Home[vertex]]
	return witness.Known{
		IsOptimal:  l.holdsOptimum(r, members, p),
		Tolerance:  r.proof.tolerance,
		Bound:      r.bound,
		Unfinished: r.unfinished,
	}
}

// adoptComponents takes those of a file that has been verified.
func (l *Ledger) adoptComponents(f *check.File) {
	for _, w := range f.Components {
		r, members := l.record(w.Groups[0])
		r.proof = checked[*witness.Component]{w, f.Tolerance}
		r.proved = l.ValueIn(members, f.Labels)
	}
	for _, w := range f.Bounds {
		r, _ := l.record(w.Groups[0])
		r.bound = w
	}
	if f.Unfinished == nil {
		return
	}
	for _, w := range f.Unfinished.Proofs {
		if len(w.Groups) > 0 && w.Groups[0] >= 0 {
			r, _ := l.record(w.Groups[0])
			r.unfinished = w
		}
	}
}
