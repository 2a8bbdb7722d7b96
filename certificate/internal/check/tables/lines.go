package tables

import (
	"cmp"
	"math"
	"slices"
)

const (
	// slopeMargin is 16 roundings. A comparison of two slopes has seven, so no line is dropped by rounding.
	slopeMargin = 0x1p-49
	// crossingMargin, as a part of all mass, is far above the rounding of a crossing. It only keeps more lines.
	crossingMargin = 1e-9
)

// line is a choice. Beside a mass T it adds value − c·mass·T.
type line struct{ mass, value float64 }

// both is the union of two choices that have no edge between them but those in their values.
func (t *Tables) both(a, b line) line {
	return line{a.mass + b.mass, a.value + b.value - t.C*a.mass*b.mass}
}

// upperEnvelope sorts the lines by mass, and keeps those that may be the highest for some T ≥ 0.
func upperEnvelope(lines []line) []line {
	slices.SortFunc(lines, func(a, b line) int {
		if a.mass < b.mass {
			return -1
		}
		return cmp.Compare(a.mass, b.mass)
	})
	kept := lines[:0]
	for _, l := range lines {
		if len(kept) > 0 && l.value <= kept[len(kept)-1].value {
			continue
		}
		for len(kept) > 0 && isHidden(kept, l) {
			kept = kept[:len(kept)-1]
		}
		kept = append(kept, l)
	}
	return kept
}

// isHidden says that, beyond any doubt, the last line is nowhere above both the one before and the next.
func isHidden(lines []line, next line) bool {
	last := lines[len(lines)-1]
	if last.mass == next.mass || len(lines) == 1 {
		return last.mass == next.mass
	}
	before := lines[len(lines)-2]
	// These are the slopes from the line before to the other two, times both runs.
	toLast := (last.value - before.value) * (next.mass - before.mass)
	toNext := (next.value - before.value) * (last.mass - before.mass)
	return (1+slopeMargin)*toLast <= toNext
}

// crossing returns the T below which line i+1 is higher than line i.
func (t *Tables) crossing(lines []line, i int) float64 {
	switch {
	case i < 0:
		return math.Inf(1)
	case i+1 == len(lines):
		return 0
	}
	return (lines[i+1].value - lines[i].value) / (t.C * (lines[i+1].mass - lines[i].mass))
}

// gaining keeps a line if it is the highest at some T of at least X's mass, where X and it add more
// than nothing to a set. X itself adds at most most, and its null model with the rest.
func (t *Tables) gaining(lines []line, mass, most float64) []line {
	from, to := 0, len(lines)
	for to > 1 && t.crossing(lines, to-2) <= mass {
		to--
	}
	for ; from < to; from++ {
		beside := max(mass, t.crossing(lines[:to], from))
		if lines[from].value+most-t.C*(lines[from].mass*beside+mass*(beside-mass)) >= 0 {
			break
		}
	}
	return lines[from:to]
}

type workspace struct {
	// least is a mass that lies beside all choices.
	least         float64
	joined, spare []line
	crossings     []float64
}

// choices returns those with the table's group in or out. They last until the next call.
func (w *workspace) choices(t *Tables, own *table, subset int, taken bool) []line {
	w.joined = append(w.joined[:0], line{})
	for _, child := range own.children {
		if below := child.subsetIn(subset, taken); below != 0 {
			w.extend(t, child.envelope(below))
		}
	}
	if taken {
		w.extend(t, []line{t.alone(own, subset)})
	}
	return w.joined
}

// extend combines the choices so far with those of some other groups.
func (w *workspace) extend(t *Tables, others []line) {
	extended := w.join(t, w.spare[:0], w.joined, others)
	w.spare = w.joined
	w.joined = extended
}

// join needs only the pairs in which each line is as high as its neighbours, beside the other and some
// further mass.
func (w *workspace) join(t *Tables, out, left, right []line) []line {
	w.crossings = w.crossings[:0]
	for j := -1; j < len(right); j++ {
		w.crossings = append(w.crossings, t.crossing(right, j))
	}
	margin := crossingMargin * t.totalMass
	high := math.Inf(1)
	for i, a := range left {
		low := t.crossing(left, i)
		for j, b := range right {
			// These are the greatest further masses at which a, and b, is still as high as its neighbours.
			most := high - b.mass + margin
			other := w.crossings[j] - a.mass + margin
			if most < w.least {
				break
			}
			if other >= w.least && other >= low-b.mass && most >= w.crossings[j+1]-a.mass {
				out = append(out, t.both(a, b))
			}
		}
		high = low
	}
	return upperEnvelope(out)
}
