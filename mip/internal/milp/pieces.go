package milp

import (
	"math"
	"slices"

	"github.com/modmax/modmax/mip/highs"
)

const (
	// A term with whole masses has every secant from the start. Others begin with so many
	// evenly spaced tangents.
	firstTangents = 64
	// Each chord costs a binary, so there are few at first.
	firstChordCount = 8

	// Without whole masses, chords end on multiples of this. Within one step the parabola
	// lies at most 1e-12·span² above its chord, and shorter ones would drown in the
	// tolerances of HiGHS.
	chordStep = span / float64(1<<19)

	// smallestEntry is above the size at which HiGHS drops a coefficient.
	smallestEntry = 1e-11
)

func (t *term) firstLines() {
	step := 2.0
	if !t.whole {
		step = t.size / firstTangents
	}
	for a := t.low; a <= t.high; a += step {
		t.touchLine(a)
	}
}

// secondPoint is where else a line meets the parabola. If a is whole, a secant through two
// neighbours is a valid bound; otherwise the line must be a tangent.
func (t *term) secondPoint(a float64) float64 {
	if t.whole {
		return a + 1
	}
	return a
}

func (t *term) touchLine(a float64) bool {
	if t.touched[a] {
		return false
	}
	t.touched[a], t.touched[t.secondPoint(a)] = true, true
	t.points = append(t.points, a)
	return true
}

// addProduct adds the column z for a·(M − a)/size.
func (t *term) addProduct(g *program, start float64) int {
	cost := t.Coefficient * t.size / (t.scale * t.scale * t.unit)
	return g.continuous(cost, t.low*t.high/t.size, t.sum/4*(t.sum/t.size), t.parabola(start)/t.size)
}

// addLines holds z below each line. The one through the parabola's points at p and q is
// (M − p − q)·a + p·q.
func (t *term) addLines(g *program, a, z int) {
	for _, p := range t.points {
		q := t.secondPoint(p)
		entries, height := []highs.Term{times(1, z)}, p*q/t.size
		slope := (t.sum - p - q) / t.size
		if math.Abs(slope) >= smallestEntry {
			entries = append(entries, times(-slope, a))
		} else {
			height += math.Abs(slope) * t.size
		}
		g.atMost(height, entries...)
	}
}

func (t *term) firstChords() {
	for i := range firstChordCount + 1 {
		below, above := t.around(t.low + t.size*float64(i)/firstChordCount)
		if i < firstChordCount {
			t.addPoint(below)
		} else {
			t.addPoint(above)
		}
	}
}

// around returns the nearest points at which a chord may end.
func (t *term) around(a float64) (below, above float64) {
	step := chordStep
	if t.whole {
		step = 1
	}
	return math.Floor(a/step) * step, math.Ceil(a/step) * step
}

func (t *term) addPoint(a float64) bool {
	i, found := slices.BinarySearch(t.points, a)
	if !found {
		t.points = slices.Insert(t.points, i, a)
	}
	return !found
}

func (t *term) touchChords(a float64) bool {
	below, above := t.around(a)
	newBelow, newAbove := t.addPoint(below), t.addPoint(above)
	return newBelow || newAbove
}

// addChords is the incremental model of a piecewise linear function (Markowitz and Manne 1957).
// a passes through each chord by a share between 0 and 1, and a binary lets it enter the next
// only once that share is 1.
func (t *term) addChords(g *program, a int) {
	perProduct := t.Coefficient / (t.scale * t.scale * t.unit)
	g.offset += perProduct * t.parabola(t.points[0])
	balance, start := []highs.Term{times(1, a)}, g.start[a]
	for i, to := range t.points[1:] {
		from := t.points[i]
		passed := min(1, max(0, (start-from)/(to-from)))
		share := g.continuous(perProduct*(to-from)*(t.sum-from-to), 0, 1, passed)
		if i > 0 {
			entered := g.integer(0, 1, math.Ceil(passed))
			g.atLeast(0, times(1, balance[i].Column), times(-1, entered))
			g.atLeast(0, times(1, entered), times(-1, share))
		}
		balance = append(balance, times(from-to, share))
	}
	g.AddRow(t.points[0], t.points[0], balance...)
}
