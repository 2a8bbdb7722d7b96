package check

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

// whole is the problem of all vertices, with sorted rows, and its optimum.
func (c trial) whole() (p *problem, optimum float64) {
	p = c.everything().contract(identity(c.Vertices()), c.Vertices())
	return p, (c.Optimum() - c.Q(graph.Singletons(c.Vertices()))) * p.Scale * p.Divisor
}

func (c trial) randomIntegers(count int, draw func(i int) int) (list witness.Integers) {
	for i := range count {
		list = list.Append(int32(draw(i)))
	}
	return list
}

// randomMultipliers has flows among so many positions, and an empty diagonal.
func (c trial) randomMultipliers(n, positions int, unit float64) *witness.Semidefinite {
	w := &witness.Semidefinite{Unit: unit, Diagonal: make(witness.Numbers, n)}
	w.Pairs = c.randomIntegers(n*(n-1)/2, func(int) int { return c.Random.IntN(9) - 3 })
	for range c.Random.IntN(4) {
		flows := c.randomIntegers(2*positions, func(i int) int { return i % 2 * (c.Random.IntN(11) - 5) })
		ends := [2]int32{int32(c.Random.IntN(positions)), int32(c.Random.IntN(positions))}
		w.Edges = append(w.Edges, witness.EdgeFlows{Ends: ends, Flows: flows})
	}
	return w
}

func TestAnyRoutingBoundsTheOptimum(t *testing.T) {
	// The seeds are many for the sake of the bipartite sum. Its only demands are negative edges, and random
	// rounds seldom route one around a cycle of four.
	eachTrial(t, 750, 8, 10, func(t *testing.T, c trial) int {
		p, optimum := c.whole()
		idle := testkit.Must(p.routedBound(t.Context(), nil))
		var rounds []witness.Round
		edges := len(slices.Concat(p.rows...)) / 2
		for range 2 {
			r := witness.Round{Weight: 0.4999, Radius: 1 + c.Random.Int32N(9)}
			batches := 1 + c.Random.IntN(3)
			lengths := make([]int, edges)
			r.Visits = c.randomIntegers(c.Vertices(), func(int) int { return c.Random.IntN(batches + 1) })
			for range batches {
				r.Lengths = append(r.Lengths, c.randomIntegers(edges, func(e int) int {
					before := lengths[e]
					lengths[e] = 1 + c.Random.IntN(int(r.Radius))
					return lengths[e] - before
				}))
			}
			rounds = append(rounds, r)
		}
		bound := testkit.Must(p.routedBound(t.Context(), rounds))
		if min(bound, idle)+p.doubt < optimum-c.precision {
			t.Errorf("the bounds %v and %v are below %v", bound, idle, optimum)
		}
		if bound < idle-c.precision {
			return 1
		}
		return 0
	})
}

func TestAnyMultipliersBoundTheOptimum(t *testing.T) {
	eachTrial(t, 60, 7, 40, func(t *testing.T, c trial) int {
		p, optimum := c.whole()
		n, size := c.Vertices(), p.Scale*p.Total+p.nullSize()
		w := c.randomMultipliers(n, n, size/1000*c.Random.Float64())
		for v := range w.Diagonal {
			w.Diagonal[v] = 10 * size
		}
		// Each entry of the diagonal falls as far as the checker lets it.
		least := testkit.Must(p.semidefiniteBound(t.Context(), w))
		for step := 0; step < 40*n; step++ {
			before := w.Diagonal[step%n]
			w.Diagonal[step%n] *= 0.7
			if bound, err := p.semidefiniteBound(t.Context(), w); err == nil {
				least = min(least, bound)
			} else {
				w.Diagonal[step%n] = before
			}
		}
		if least+p.doubt < optimum-c.precision {
			t.Errorf("the bound %v is below %v", least, optimum)
		}
		return 1
	})
}

func TestPairBoundHolds(t *testing.T) {
	eachTrial(t, 100, 8, 80, func(t *testing.T, c trial) int {
		labels := c.RandomPartition(3)
		bound, _ := c.checker.upperBound(labels, c.checker.componentCases(&File{}), 0)
		if bound < c.Optimum()-c.Precision() {
			t.Errorf("the bound %v is below %v", bound, c.Optimum())
		}
		return 1
	})
}

// The forger's duals leave some set no reduced cost, or a positive one.
func TestAnyOrderPricesAsEnumerationDoes(t *testing.T) {
	eachTrial(t, 200, 8, 0, func(t *testing.T, c trial) int {
		for _, members := range c.checker.Components().Members {
			f := c.newForger(t, members, nil)
			w := &witness.Pricing{Duals: f.witness.Duals, Depth: f.size * c.Random.Float64()}
			for _, v := range c.Random.Perm(len(w.Duals)) {
				w.Order = append(w.Order, int32(v))
			}
			for set := 1; set < len(f.cost); set++ {
				w.Sets = append(w.Sets, membersOf(uint(set)))
			}
			tree, err := walkPricing(t.Context(), f.problem, w)
			switch top := slices.Max(f.cost[1:]); {
			case !f.problem.Convex():
				if err == nil {
					t.Error("an order passes where the null model is not convex")
				}
			case err == nil && top > c.precision, err != nil && top < -1e-11*f.size:
				t.Errorf("the greatest reduced cost is %v, and the error %v", top, err)
			case err == nil && tree.findPieces() == nil:
				checkPieces(t, f, tree)
			}
		}
		return 0
	})
}

func checkPieces(t *testing.T, f *forger, tree *pricingTree) {
	for set := 1; set < len(f.cost); set++ {
		node := slices.Repeat([]int8{out}, len(tree.rows))
		for _, v := range membersOf(uint(set)) {
			node[v] = in
		}
		isFound := slices.ContainsFunc(tree.pieces, func(p piece) bool { return p.index == set-1 })
		if !isFound && f.cost[set] > f.precision-tree.depth && !tree.connect(node) {
			t.Errorf("the set %v is not found", membersOf(uint(set)))
		}
	}
}

func TestOnlyTrueTwinsPass(t *testing.T) {
	t.Parallel()
	passed := 0
	for seed := range testkit.Seeds(1500) {
		c := newTrial(testkit.TwinCase(t, seed, 8))
		if c.TotalWeight() == 0 {
			continue
		}
		p, _ := c.whole()
		class := c.Random.Perm(c.Vertices())[:2]
		u, v, before := class[0], class[1], p.doubt
		if _, err := p.makeTwins([][]int32{{int32(u), int32(v)}}, make([]float64, c.Vertices())); err != nil {
			continue
		}
		passed++
		for other := range c.pair {
			if other != u && other != v &&
				math.Abs(c.pair[u][other]-c.pair[v][other]) > 2*before+p.doubt-before+c.precision {
				t.Fatalf("seed %d: %d and %d pass, but differ at %d", seed, u, v, other)
			}
		}
	}
	if passed < int(testkit.Seeds(200)) {
		t.Errorf("only %d pairs passed", passed)
	}
}

// boundedCase is the graph of the stored bounds, and so must never change.
func boundedCase(t testing.TB) *graph.Graph {
	var ends []int32
	for v := range int32(26) {
		ends = append(ends, v, (v+1)%26, v, (v*v+5)%26)
	}
	// The last four are twins, and a second component follows.
	return testkit.Build(t, 33, testkit.Pairs(append(ends, 26, 0, 26, 9, 27, 0, 27, 9, 28, 0, 28, 9, 29, 0, 29, 9, 30,
		31, 31, 32)...))
}

func storedBound(kind string) []byte {
	return testkit.Must(os.ReadFile(fmt.Sprintf("../../testdata/v2-bounded-%s.json", kind)))
}

// Every release must read these files, so they are never to be written anew.
func TestStoredBoundsVerifyAndResume(t *testing.T) {
	g := boundedCase(t)
	best, _ := record(t.Context(), g, 1, prove)
	for _, kind := range []string{"rounds", "semidefinite", "order"} {
		recorder, v, err := Resume(t.Context(), g, bytes.NewReader(storedBound(kind)))
		if err != nil || v.Status != Bounded || v.UpperBound < best.Modularity || v.UpperBound > best.Modularity+0.1 {
			t.Fatalf("%s: got %v, %v", kind, v, err)
		}
		// A refinement keeps the bound beside its own claim.
		Run(t.Context(), Job{false, g, "", 1, recorder})
		var saved bytes.Buffer
		testkit.Must(recorder.Write(&saved))
		if refined, err := Verify(t.Context(), g, &saved); err != nil || refined.Status != PairOptimal ||
			math.Abs(refined.UpperBound-v.UpperBound) > 1e-9 {
			t.Errorf("%s: after a refinement, got %v, %v", kind, refined, err)
		}
	}
}

// restated is a forger who also makes the sum of the bounds fit.
func restated(g *graph.Graph, change func(b *witness.Bound)) func(*File) {
	return func(f *File) {
		change(f.Bounds[0])
		c := testkit.Must(f.checker(g, ""))
		bound, margin := c.upperBound(f.Labels, c.componentCases(f), f.Tolerance)
		*f.UpperBound = bound + margin
	}
}

func TestMutationsOfABound(t *testing.T) {
	g := boundedCase(t)
	of := func(change func(b *witness.Bound)) func(*File) { return restated(g, change) }
	for kind, own := range map[string][]mutation{
		"rounds": {
			{"lowered value", "higher than the stated", of(func(b *witness.Bound) { b.Value -= 1e-6 })},
			{"doubled round", "more than 1", of(func(b *witness.Bound) { b.Rounds = append(b.Rounds, b.Rounds...) })},
			{"dropped round", "higher than the stated", of(func(b *witness.Bound) {
				b.Rounds = b.Rounds[:len(b.Rounds)-1]
			})},
			{"negative weight", "out of range", of(func(b *witness.Bound) { b.Rounds[0].Weight = -1 })},
			{"huge radius", "out of range", of(func(b *witness.Bound) { b.Rounds[0].Radius = 1 << 30 })},
			{"small radius", "between 1 and the radius", of(func(b *witness.Bound) { b.Rounds[0].Radius = 2 })},
			{"dropped visit", "visit each group", of(func(b *witness.Bound) {
				b.Rounds[0].Visits = b.Rounds[0].Visits[1:]
			})},
			{"many visits", "visit each group", of(func(b *witness.Bound) { b.Rounds[0].Visits[0] = 126 })},
			{"negative visits", "visit each group", of(func(b *witness.Bound) { b.Rounds[0].Visits[0] = 1 })},
			{"added length", "a length for each edge", of(func(b *witness.Bound) {
				b.Rounds[0].Lengths[1] = b.Rounds[0].Lengths[1].Append(0)
			})},
			{"second witness", "just one of", of(func(b *witness.Bound) { b.Pricing = &witness.Pricing{} })},
		},
		"semidefinite": {
			{"lowered value", "higher than the stated", of(func(b *witness.Bound) { b.Value -= 1e-6 })},
			{"no diagonal", "not definite", of(func(b *witness.Bound) { clear(b.Semidefinite.Diagonal) })},
			{"no flows", "not definite", of(func(b *witness.Bound) { b.Semidefinite.Edges = nil })},
			{"negative unit", "have a unit", of(func(b *witness.Bound) { b.Semidefinite.Unit *= -1 })},
			{"added pair", "for each pair", of(func(b *witness.Bound) {
				b.Semidefinite.Pairs = b.Semidefinite.Pairs.Append(1)
			})},
			{"strange end", "not among its groups", of(func(b *witness.Bound) {
				b.Semidefinite.Edges[0].Ends[1] = 99
			})},
			{"strange source", "not among its groups", of(func(b *witness.Bound) {
				e := &b.Semidefinite.Edges[0]
				e.Flows = e.Flows.Append(99).Append(1)
			})},
		},
		"order": {
			{"lowered value", "more room than the depth", of(func(b *witness.Bound) { b.Value -= 1e-3 })},
			{"lowered duals", "worth more than its duals", of(func(b *witness.Bound) { clear(b.Pricing.Duals[:9]) })},
			{"repeated group", "each group once", of(func(b *witness.Bound) {
				b.Pricing.Order[0] = b.Pricing.Order[1]
			})},
			{"added roots", "both an order", of(func(b *witness.Bound) { b.Pricing.Roots = b.Pricing.Order })},
			{"false twins", "twins", of(func(b *witness.Bound) { b.Pricing.Twins = [][]int32{{1, 2}} })},
		},
	} {
		checkEach(t, g, storedBound(kind), append(own,
			mutation{"lowered upper bound", "add up to", func(f *File) { *f.UpperBound -= 1e-9 }},
			mutation{"raised upper bound", "add up to", func(f *File) { *f.UpperBound += 1e-9 }},
			mutation{"no upper bound", `"upper_bound" is missing`, func(f *File) { f.UpperBound = nil }},
			mutation{"dropped bound", "add up to", func(f *File) { f.Bounds = nil }},
			mutation{"repeated bound", "no part of its claim", func(f *File) {
				f.Bounds = append(f.Bounds, f.Bounds[0])
			}},
			mutation{"no witness", "just one of", of(func(b *witness.Bound) {
				b.Rounds, b.Semidefinite, b.Pricing = nil, nil, nil
			})},
			mutation{"raised claim", "has an upper bound", func(f *File) { f.Claim = Optimal }},
			mutation{"raised claim alone", "proof is missing", func(f *File) { f.Claim, f.UpperBound = Optimal, nil }},
			mutation{"old version", "unknown in version 1", func(f *File) { f.Version, f.Objective = 1, nil }},
			mutation{"strange state", "has been changed",
				func(f *File) { f.Unfinished = &Unfinished{Proofs: []*witness.Unfinished{}} }},
		))
	}
}

func FuzzVerifyBound(f *testing.F) {
	g := boundedCase(f)
	best, _ := record(f.Context(), g, 1, prove)
	for _, kind := range []string{"rounds", "semidefinite", "order"} {
		f.Add(storedBound(kind))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if v, err := Verify(t.Context(), g, bytes.NewReader(content)); err == nil && v.Resolution == 1 &&
			v.UpperBound < best.Modularity {
			t.Fatalf("%+v passes", v)
		}
	})
}
