package sdp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/problem"
)

func wholeProblem(f *form.Form) *problem.Problem {
	members := make([]int32, f.Graph().Vertices())
	for v := range members {
		members[v] = int32(v)
	}
	return testkit.Must(problem.Extract(f, members))
}

func plainProblem(g *graph.Graph) *problem.Problem { return wholeProblem(form.Plain(g, "", 1)) }

func explorerAtRoot(t testing.TB, p *problem.Problem) *explorer {
	best := p.NewIncumbent(slices.Repeat(problem.Sides{1}, p.Size()))
	e := newExplorer(p, best, newCertifier(t.Context(), p), rand.New(rand.NewPCG(1, 2)))
	e.enter(node{decision: &decision{vertex: int32(p.Heaviest()), side: 1}})
	return e
}

func TestKernelsMatchThePortableOnes(t *testing.T) {
	checkKernels(t, plainProblem(testkit.Planted(t, 1, 3, 37, 3, 0.3)))
	for _, variant := range testkit.Variants()[1:] {
		for seed := range uint64(5) {
			if p := wholeProblem((*form.Form)(variant.NewCase(t, seed, 30).Form())); p.Magnitude() > 0 {
				checkKernels(t, p)
			}
		}
	}
}

func checkKernels(t *testing.T, p *problem.Problem) {
	t.Helper()
	fast, plain := explorerAtRoot(t, p), explorerAtRoot(t, p)
	plain.ascent.kernels = portableKernels(p.Plain)
	for _, e := range []*explorer{fast, plain} {
		e.ascent.resum(&e.ascent.rows)
		e.ascent.sweep(&e.ascent.rows, e.free)
		e.ascent.measure(&e.ascent.rows)
	}
	for v, want := range plain.ascent.vectors {
		got := fast.ascent.vectors[v]
		// Where the gradient vanishes, rounding chooses the vector.
		settled := math.Abs(float64(plain.ascent.along[v])) > 1e-3
		if settled && dot(&got, &want) < 1-1e-5 || math.Abs(float64(fast.ascent.along[v]-plain.ascent.along[v])) > 1e-4 {
			t.Fatalf("vertex %d: got %v, want %v", v, got, want)
		}
	}
}

// Whatever the multipliers, a bound must hold for all sides that the node allows.
func TestAnyMultipliersGiveValidBounds(t *testing.T) {
	for _, variant := range testkit.Variants() {
		t.Run(variant.String(), func(t *testing.T) { checkAnyMultipliers(t, variant) })
	}
}

func checkAnyMultipliers(t *testing.T, variant testkit.Variant) {
	finite := 0
	for seed := range uint64(1000) {
		c := variant.NewCase(t, seed, 10)
		p := wholeProblem((*form.Form)(c.Form()))
		fixed, y := make(problem.Sides, p.Size()), make([]float64, p.Size())
		for v := range fixed {
			if v == p.Heaviest() || c.Random.IntN(4) == 0 {
				fixed[v] = int8(2*c.Random.IntN(2) - 1)
			}
			y[v] = (p.Influence[v] + 1e-3) * (1.6*c.Random.Float64() - 0.1)
		}
		want, sides := math.Inf(-1), slices.Clone(fixed)
		for code := range 1 << len(sides) {
			for v := range sides {
				if fixed[v] == 0 {
					sides[v] = int8(code>>v&1)*2 - 1
				}
			}
			want = max(want, p.Value(sides))
		}
		e := explorerAtRoot(t, p)
		if seed%2 == 1 {
			e.tighten()
			for i := range e.triangles.parts {
				e.triangles.parts[i] = witness.FlowParts * (2*c.Random.Float32() - 1) * float32(c.Random.IntN(2))
			}
			e.triangles.relax(e.ascent)
		}
		sparse, _ := e.certifier.factor.bound(t.Context(), fixed, y)
		if dense := choleskyBound(e.certifier.p, fixed, y, want+p.Magnitude()*c.Random.Float64()); sparse < want || dense < want {
			t.Fatalf("seed %d: the bounds %v and %v must be at least %v", seed, sparse, dense, want)
		}
		if !math.IsInf(sparse, 1) {
			finite++
		}
	}
	if finite < 150 {
		t.Errorf("only %d bounds were finite", finite)
	}
}

func TestSparseFactorAgreesWithGonum(t *testing.T) {
	for seed := range uint64(10) {
		p := plainProblem(testkit.Planted(t, seed, 2, 100+int(seed), 2+int(seed%3), 0.2))
		e := explorerAtRoot(t, p)
		sparse := e.looseBound(t.Context())
		if e.certifier.factor.head == 0 || e.certifier.factor.head == p.Size() {
			t.Fatal("the test needs both a sparse head and a dense tail")
		}
		dense := choleskyBound(p, e.fixed, e.certifier.y, sparse+1e-3*p.Magnitude())
		if !(math.Abs(sparse-dense) < 1e-7*p.Magnitude()) {
			t.Errorf("seed %d: sparse %v, gonum %v", seed, sparse, dense)
		}
	}
}

func TestInnerLoopsDoNotAllocate(t *testing.T) {
	e := explorerAtRoot(t, plainProblem(testkit.Planted(t, 1, 2, 100, 3, 0.2)))
	e.looseBound(t.Context())
	if count := testing.AllocsPerRun(5, func() {
		e.tighten()
		e.climb()
		e.certifier.factor.bound(t.Context(), e.fixed, e.certifier.y)
		e.searcher.Improve(t.Context(), e.best, e.best.Sides, 8)
	}); count > 0 {
		t.Errorf("%v allocations", count)
	}
}

func BenchmarkKernels(b *testing.B) {
	e := explorerAtRoot(b, plainProblem(testkit.Planted(b, 1, 2, 150, 5, 0.2)))
	e.looseBound(b.Context())
	b.Run("factor", func(b *testing.B) {
		for b.Loop() {
			e.certifier.factor.bound(b.Context(), e.fixed, e.certifier.y)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			choleskyBound(e.p, e.fixed, e.certifier.y, e.p.Ceiling())
		}
	})
	b.Run("sweep", func(b *testing.B) {
		for b.Loop() {
			e.ascent.sweep(&e.ascent.rows, e.free)
		}
	})
}
