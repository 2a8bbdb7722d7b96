package postprocess

import (
	"cmp"
	"context"
	"iter"
	"slices"
)

// finish lists the final partition's subproblems afresh, so that the claim rests
// on the record of proofs alone and not on how the loop ended.
func (r *refiner) finish(ctx context.Context) (*Result, error) {
	r.dropEmptySlots()
	result := r.result
	result.Failures = r.failures.describe()
	if err := r.valueFinal(&result); err != nil {
		return nil, err
	}
	a := account{refiner: r, Result: &result, stopped: r.stopReason(ctx)}
	if err := a.addAll(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(result.Open, func(a, b OpenSubproblem) int { return cmp.Compare(b.GainBound, a.GainBound) })
	result.CutShort = result.CutShort && (len(result.Open) > 0 || r.options.SinglePass)
	return &result, nil
}

// valueFinal gives a result its partition, and values that from scratch.
func (r *refiner) valueFinal(result *Result) (err error) {
	if r.isAsStarted {
		result.Partition, result.Modularity = r.firstSlot, result.InitialModularity
		return nil
	}
	result.Partition = r.partition().Canonical()
	result.Modularity, err = r.form.Value(result.Partition)
	return err
}

// account enters subproblems in a result.
type account struct {
	*refiner
	*Result
	// ceilings is nil until a subproblem is open.
	ceilings *ceilings
	// stopped is the reason for those that have met no obstacle.
	stopped string
}

func (a *account) addAll() error {
	if !a.addUpTo(maxListed, a.splits(), a.stopped) {
		return nil
	}
	o, err := a.currentOutline()
	if err != nil || !a.addUpTo(len(a.Open)+maxListed, o.near(), a.stopped) {
		return err
	}
	most := len(a.Open) + maxListed
	splitIsOpen := func(slot int) bool {
		_, proved := a.isProved(slot, noSlot)
		return !proved
	}
	// A dependent pair is open for the same reason as its split.
	if a.addUpTo(most, o.distant(), a.stopped) && a.addUpTo(most, o.dependent(splitIsOpen), "") {
		a.Subproblems = o.count()
	}
	return nil
}

// addUpTo stops where more than so many subproblems in all would be open, and reports whether it has added all.
func (a *account) addUpTo(most int, subproblems iter.Seq2[int, int], reason string) bool {
	for first, second := range subproblems {
		if _, proved := a.isProved(first, second); len(a.Open) >= most && !proved {
			a.addReason(tooManyOpen(second))
			a.MoreAreOpen = true
			return false
		}
		a.add(first, second, reason)
	}
	return true
}

func tooManyOpen(second int) string {
	if second == noSlot {
		return "too many splits are open to list or count them all"
	}
	return "too many pairs are open to list or count them all"
}

// add takes the reason for which the subproblem is open if it has met no obstacle.
func (a *account) add(first, second int, reason string) {
	a.Subproblems++
	if tolerance, proved := a.isProved(first, second); proved {
		a.Tolerance = max(a.Tolerance, tolerance)
		return
	}
	if a.ceilings == nil {
		a.ceilings = a.newCeilings()
	}
	open := OpenSubproblem{GainBound: a.ceilings.gain(first, second)}
	if begun := a.begun[a.keyOf(first, second)]; begun != nil {
		open.GainBound, reason = min(open.GainBound, begun.GainBound()), cmp.Or(begun.Obstacle(), reason)
	}
	for _, slot := range []int{first, second} {
		if members := a.at(slot).members; len(members) > 0 {
			open.Communities = append(open.Communities, a.Partition[members[0]])
			open.Vertices += len(members)
		}
	}
	slices.Sort(open.Communities)
	a.Open = append(a.Open, open)
	a.addReason(reason)
}
