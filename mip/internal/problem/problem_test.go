package problem

import (
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
)

func extract(c testkit.Case, members []int32) *Problem {
	return testkit.Must(Extract((*form.Form)(c.Form()), members))
}

// someSet returns at least half of the vertices of a small graph.
func someSet(t *testing.T, seed uint64) (testkit.Case, []int32) {
	c := testkit.VariantCase(t, seed, 10)
	return c, identity(c.Vertices() - c.Random.IntN(c.Vertices()/2))
}

func allSides(n int) iter.Seq[Sides] {
	return func(yield func(Sides) bool) {
		sides := make(Sides, n)
		for code := range 1 << n {
			for v := range sides {
				sides[v] = int8(code>>v&1)*2 - 1
			}
			if !yield(sides) {
				return
			}
		}
	}
}

func optimum(p *Problem) (best float64) {
	for sides := range allSides(p.Size()) {
		best = max(best, p.Value(sides))
	}
	return best
}

// eachVariant calls count on 300 cases of each variant, and tells judge how often it said true.
func eachVariant(t *testing.T, count func(seed uint64, c testkit.Case, members []int32) bool, judge func(v testkit.Variant, times int) bool) {
	t.Helper()
	times := map[testkit.Variant]int{}
	for seed := range uint64(4500) {
		c, members := someSet(t, seed)
		if count(seed, c, members) {
			times[c.Variant]++
		}
	}
	for _, v := range testkit.Variants() {
		if !judge(v, times[v]) {
			t.Errorf("%v: %d times", v, times[v])
		}
	}
}

func often(_ testkit.Variant, times int) bool { return times >= 20 }

func TestContractionKeepsTheBestDivision(t *testing.T) {
	eachVariant(t, func(seed uint64, c testkit.Case, members []int32) bool {
		reduced := Reduce(extract(c, members))
		if got, want := reduced.InQ(optimum(reduced.Problem)), c.BestDivisionGain(members, nil); math.Abs(got-want) > c.Precision() {
			t.Fatalf("seed %d: the reduced optimum is %v, want %v", seed, got, want)
		}
		return reduced.Size() < len(members)
	}, often)
}

func TestContractionNeverLowersAPartition(t *testing.T) {
	eachVariant(t, func(seed uint64, c testkit.Case, _ []int32) bool {
		reduced := Reduce(extract(c, identity(c.Vertices())))
		for communities := 2; communities <= 5; communities++ {
			before := c.RandomPartition(communities)
			after := graph.Partition(reduced.ExpandLabels(reduced.ProjectLabels(before)))
			if c.Q(after) < c.Q(before)-c.Precision() {
				t.Fatalf("seed %d: %v is worth less than %v", seed, after, before)
			}
		}
		return reduced.Size() < c.Vertices()
	}, often)
}

// The even split, Σ coefficient·M²/4, has counterexamples in every variant with direction in
// its null model, sides or signs. The ceiling has none.
func TestEvenSplitBoundsOnlyAConvexNull(t *testing.T) {
	eachVariant(t, func(seed uint64, c testkit.Case, members []int32) bool {
		p, evenSplit := extract(c, members), 0.0
		for _, term := range p.Terms {
			evenSplit += term.Coefficient * term.Sum * term.Sum / 4
		}
		gain := c.BestDivisionGain(members, nil) - c.Precision()
		if p.InQ(p.Ceiling()+p.Noise) < gain || p.CeilingIsEvenSplit() && p.Ceiling() != evenSplit {
			t.Fatalf("seed %d: the ceiling %v is wrong for a gain of %v", seed, p.InQ(p.Ceiling()), gain)
		}
		return p.InQ(evenSplit) < gain
	}, func(v testkit.Variant, counterexamples int) bool {
		return (counterexamples > 0) == (v.Signed || !v.HasConvexNull())
	})
}

// A tangent at one division, as a function of the sides' masses, bounds what the null model
// saves at every other only if that is convex.
func TestTangentsBoundOnlyAConvexNull(t *testing.T) {
	eachVariant(t, func(_ uint64, c testkit.Case, members []int32) bool {
		p := extract(c, members)
		touched := slices.Repeat(Sides{1}, p.Size())
		touched[c.Random.IntN(p.Size())] = -1
		for sides := range allSides(p.Size()) {
			excess := 0.0
			for _, term := range p.Terms {
				// A term saves c·(M² − tilt²)/4, and its tangent has 2·at·tilt − at² for tilt².
				at, tilt := term.Tilt(touched), term.Tilt(sides)
				excess += term.Coefficient * (2*at*tilt - at*at - tilt*tilt) / 4
			}
			if excess > 1e-9*p.Magnitude() {
				return true
			}
		}
		return false
	}, func(v testkit.Variant, counterexamples int) bool { return (counterexamples == 0) == v.HasConvexNull() })
}
