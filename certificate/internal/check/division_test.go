package check

import (
	"math"
	"slices"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

// bestCut is that of the vertices whose side is not 0 yet.
func (c trial) bestCut(side []float64) float64 {
	v := slices.Index(side, 0)
	if v < 0 {
		var sets [2]uint
		for u, s := range side {
			sets[int(s+1)/2] |= 1 << u
		}
		return -c.between(sets[0], sets[1])
	}
	best := math.Inf(-1)
	for _, side[v] = range [2]float64{1, -1} {
		best = max(best, c.bestCut(side))
	}
	side[v] = 0
	return best
}

func (c trial) randomFlows() witness.Integers {
	var flows []witness.Entry
	for n, pair := int32(c.Vertices()), int32(0); pair < n*n; pair++ {
		if pair/n < pair%n && c.Random.IntN(2) == 0 {
			flows = append(flows, witness.Entry{Index: pair,
				Value: c.Random.Int32N(2*witness.FlowParts+1) - witness.FlowParts})
		}
	}
	return witness.SparseIntegers(flows)
}

// The forger lowers each multiplier as far as the bound falls, and so ends next to a singular
// matrix, where rounding does the most harm.
func TestALeafNeverBoundsBelowEnumeration(t *testing.T) {
	eachTrial(t, 160, 7, 30, func(t *testing.T, c trial) (tight int) {
		tree := divisionTree{problem: c.everything(), side: make([]float64, c.Vertices())}
		var y []float64
		for v := range tree.side {
			if v == 0 || c.Random.IntN(3) == 0 {
				tree.side[v] = float64(1 - 2*c.Random.IntN(2))
				continue
			}
			size := 1e-9 * tree.Total
			for _, value := range c.pair[v] {
				size += math.Abs(value) / tree.Scale
			}
			for i, term := range tree.Terms {
				size += math.Abs(term.Coefficient) * tree.mass[i][v] * tree.mass[i][v] / tree.Scale
			}
			y = append(y, size*(1+c.Random.Float64()))
		}
		if c.Random.IntN(2) == 0 {
			testkit.Must(0, tree.readFlows(c.randomFlows()))
		}
		want, firstBorder := c.bestCut(tree.side), len(y)*c.Random.IntN(2)
		// A whole number needs no allowance for the oracle, so here the margins themselves are tried.
		if tree.Exact() {
			want, c.precision = math.Round(want), 0
		}
		bound := func() float64 {
			got := tree.gain(t.Context(), y, firstBorder) + tree.doubt
			if !(got >= want-c.precision) {
				t.Fatalf("the bound %v is below %v, with %v", got, want, y)
			}
			return got
		}
		least, steps := bound(), slices.Clone(y)
		for round := range 60 * len(y) {
			i := round % len(y)
			y[i] -= steps[i]
			if lowered := bound(); lowered < least {
				least, steps[i] = lowered, 1.5*steps[i]
			} else {
				y[i], steps[i] = y[i]+steps[i], -steps[i]/3
			}
		}
		if least < want+1e-3*tree.Scale*tree.Total {
			return 1
		}
		return 0
	})
}

// randomReduction tries every follower with every leader, for a few passes.
func (c trial) randomReduction(t *testing.T, members []int32) (r witness.Reduction, groups []uint) {
	p, position := c.checker.extract(members)
	r.Groups, groups = slices.Clone(members), singletonsOf(members)
	for range c.Random.IntN(4) {
		before := r
		r.Passes = append(slices.Clone(r.Passes), nil)
		for _, code := range c.Random.Perm(len(members) * len(members)) {
			v, u := members[code/len(members)], members[code%len(members)]
			follower := slices.IndexFunc(groups, func(set uint) bool { return set>>v&1 == 1 })
			leader := slices.IndexFunc(groups, func(set uint) bool { return set>>u&1 == 1 })
			tried := witness.Reduction{Passes: slices.Clone(r.Passes),
				Groups: slices.Delete(slices.Clone(r.Groups), follower, follower+1)}
			tried.Passes[len(before.Passes)] = append(slices.Clone(r.Passes[len(before.Passes)]), [2]int32{v, u})
			fresh := *p
			if _, _, err := fresh.reduce(t.Context(), &tried, position); err == nil {
				groups[leader] |= groups[follower]
				r, groups = tried, slices.Delete(groups, follower, follower+1)
			}
		}
		if len(r.Groups) == len(before.Groups) {
			return before, groups
		}
	}
	return r, groups
}

func TestAReductionKeepsTheBestPartitionAndTheBestDivision(t *testing.T) {
	eachTrial(t, 120, 6, 20, func(t *testing.T, c trial) int {
		members := membersOf(c.Random.UintN(1<<c.Vertices()) | c.Random.UintN(1<<c.Vertices()) | 3)
		r, groups := c.randomReduction(t, members)
		p, position := c.checker.extract(members)
		small, _, err := p.reduce(t.Context(), &r, position)
		if err != nil {
			t.Fatal(err)
		}
		_, want := c.bestOf(singletonsOf(members))
		if _, got := c.bestOf(groups); got+small.doubt < want-c.precision {
			t.Errorf("%v lowers the best partition from %v to %v", r, want, got)
		}
		if got, want := c.bestCutOf(groups), c.bestCutOf(singletonsOf(members)); got+small.doubt < want-c.precision {
			t.Errorf("%v lowers the best division from %v to %v", r, want, got)
		}
		return len(members) - len(groups)
	})
}

func (c trial) bestCutOf(groups []uint) (best float64) {
	for choice := range 1 << len(groups) {
		var sets [2]uint
		for i, group := range groups {
			sets[choice>>i&1] |= group
		}
		best = max(best, -c.between(sets[0], sets[1]))
	}
	return best
}

// fullTree branches on every group, so that its leaves need no multipliers.
func fullTree(next, groups int32) []witness.Node {
	if next == groups {
		return make([]witness.Node, 1)
	}
	below := fullTree(next+1, groups)
	return slices.Concat([]witness.Node{{Branch: &next}}, below, below)
}

func TestAFullTreeProvesJustTheBestDivisions(t *testing.T) {
	eachTrial(t, 120, 5, 20, func(t *testing.T, c trial) (proved int) {
		for range 4 {
			set := c.Random.UintN(1<<c.Vertices()) | 1
			first, second := membersOf(set), membersOf(c.Random.UintN(1<<c.Vertices())&^set)
			r, groups := c.randomReduction(t, slices.Concat(first, second))
			gain := c.BestDivisionGain(first, second)
			for _, w := range []witness.Division{{}, {Reduction: r, Tree: fullTree(1, int32(len(groups)))}} {
				exact, err := c.checker.CheckDivision(t.Context(), first, second, &w)
				switch {
				case err == nil && gain > c.overlooks(exact)/2+c.Precision():
					t.Errorf("%v and %v can gain %v, but %+v passes", first, second, gain, w)
				// A reduction may spend the tolerance.
				case err != nil && gain == 0 && w.Tree != nil && w.Passes == nil:
					t.Errorf("%v and %v are best: %v", first, second, err)
				case err == nil:
					proved++
				}
			}
		}
		return proved
	})
}
