package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip/internal/cut"
	"github.com/modmax/modmax/mip/internal/milp"
	"github.com/modmax/modmax/mip/internal/sdp"
)

// randomSet returns up to 16 of the vertices of a somewhat larger graph. HiGHS
// takes seconds on a dense set of that size, so for it dense sets are smaller.
func randomSet(t *testing.T, seed uint64, solver Solver) (testkit.Case, []int32) {
	c := testkit.NewCase(t, seed, 20)
	size := min(c.Vertices(), 16-c.Random.IntN(3))
	if solver == HiGHS && c.Edges() > 2*c.Vertices() {
		size = min(size, 8)
	}
	var members []int32
	for _, v := range c.Random.Perm(c.Vertices())[:size] {
		members = append(members, int32(v))
	}
	return c, members
}

// checkEngine gives an engine no reduction and no good start to lean on.
func checkEngine(t *testing.T, solver Solver, cases uint64, solve func(p *cut.Problem, best *cut.Incumbent) float64) {
	open := 0
	for seed := range cases {
		c, members := randomSet(t, seed, solver)
		p := testkit.Must(cut.Extract((*form.Form)(c.Form()), members))
		if p.Terms[0].Sum == 0 {
			continue
		}
		best := p.NewIncumbent(slices.Repeat(cut.Sides{1}, p.Size()))
		bound, want := solve(p, best), c.BestDivisionGain(members, nil)
		if p.InQ(bound) < want-1e-13 {
			t.Fatalf("seed %d: the bound %v is below the optimum %v", seed, p.InQ(bound), want)
		}
		if got := p.InQ(best.Value); math.Abs(got-want) > p.Tolerance {
			t.Errorf("seed %d: found %v, want %v", seed, got, want)
		}
		if bound > best.Value+p.Slack {
			t.Logf("seed %d is open", seed)
			open++
		}
	}
	if open > 0 {
		t.Errorf("%d of %d sets stayed open", open, cases)
	}
}

func TestBranchAndBoundAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	checkEngine(t, Builtin, 4000, func(p *cut.Problem, best *cut.Incumbent) float64 {
		return new(sdp.Tree).Search(t.Context(), p, best, math.MaxInt64, rand.New(rand.NewPCG(1, 1)))
	})
}

func TestHiGHSModelAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	library := testkit.HiGHS(t)
	checkEngine(t, HiGHS, 1000, func(p *cut.Problem, best *cut.Incumbent) float64 {
		bound, _ := milp.Solve(t.Context(), library, p, best, 0)
		return bound
	})
}

func TestPausedSearchKeepsValidBounds(t *testing.T) {
	t.Parallel()
	for seed := range uint64(500) {
		c, members := randomSet(t, seed, Builtin)
		p := testkit.Must(cut.Extract((*form.Form)(c.Form()), members))
		best, want := p.NewIncumbent(slices.Repeat(cut.Sides{1}, p.Size())), c.BestDivisionGain(members, nil)
		for tree := new(sdp.Tree); p.Terms[0].Sum > 0 && !tree.Exhausted(); {
			if bound := p.InQ(tree.Search(t.Context(), p, best, 1, c.Random)); bound < want-1e-13 {
				t.Fatalf("seed %d: the bound %v is below the optimum %v", seed, bound, want)
			}
		}
	}
}

func TestReductionKeepsTheOptimum(t *testing.T) {
	t.Parallel()
	folded := 0
	for seed := range uint64(2000) {
		c := testkit.NewCase(t, seed, 12)
		members := make([]int32, c.Vertices()-c.Random.IntN(c.Vertices()/2))
		for i := range members {
			members[i] = int32(i)
		}
		reduced := cut.Reduce(testkit.Must(cut.Extract((*form.Form)(c.Form()), members)))
		folded += len(members) - reduced.Size()
		best, sides := 0.0, make(cut.Sides, reduced.Size())
		for code := range 1 << len(sides) {
			for v := range sides {
				sides[v] = int8(code>>v&1)*2 - 1
			}
			best = max(best, reduced.InQ(reduced.Value(sides)))
		}
		if want := c.BestDivisionGain(members, nil); math.Abs(best-want) > 1e-12 {
			t.Fatalf("seed %d: the reduced optimum is %v, want %v", seed, best, want)
		}
	}
	if folded < 1000 {
		t.Errorf("only %d vertices were folded", folded)
	}
}
