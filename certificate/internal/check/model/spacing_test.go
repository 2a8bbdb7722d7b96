package model

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/lattice"
	"github.com/modmax/modmax/internal/testkit"
)

// drawWeights returns multiples of one step, which lie on both sides of each limit. One may be spoilt.
func drawWeights(random *rand.Rand) []float64 {
	most := []int64{3, 50, 1 << 12, 1 << 24, 1 << 27}[random.IntN(5)]
	numerator := float64(1 + random.IntN(12))
	divisor := []float64{1, 8, 0x1p60, 0x1p-70, 3, 10, 1e3, 1e9, 1e10}[random.IntN(9)]
	weights := make([]float64, 1+random.IntN(5))
	for i := range weights {
		weights[i] = float64(1+random.Int64N(most)) * numerator / divisor
	}
	if random.IntN(8) == 0 {
		weights[0] = math.Nextafter(weights[0], 0)
	}
	return weights
}

// rationalFactor is the greatest common divisor of fractions, by its definition.
func rationalFactor(numbers []*big.Rat) float64 {
	divisor := new(big.Rat)
	for _, x := range numbers {
		left := new(big.Int).Mul(divisor.Num(), x.Denom())
		right := new(big.Int).Mul(x.Num(), divisor.Denom())
		divisor = new(big.Rat).SetFrac(left.GCD(nil, nil, left, right), new(big.Int).Mul(divisor.Denom(), x.Denom()))
	}
	factor, _ := divisor.Float64()
	return factor
}

// wantedFactor follows docs/certificates.md in exact arithmetic.
func wantedFactor(numbers []float64, total float64) (factor float64, kind string) {
	var doubles, decimals []*big.Rat
	for _, x := range numbers {
		double := new(big.Rat).SetFloat64(x)
		doubles = append(doubles, double)
		decimal, _ := new(big.Rat).SetString(double.FloatString(9))
		if nearest, _ := decimal.Float64(); nearest == x && x*1e9 < 1<<50 {
			decimals = append(decimals, decimal)
		}
	}
	if factor := rationalFactor(doubles); factor >= total/(1<<26) {
		return factor, "binary"
	}
	if factor := rationalFactor(decimals); len(decimals) == len(numbers) && factor >= total/(1<<26) {
		return factor, "decimal"
	}
	return 0, "none"
}

func TestTheFactorIsThatOfTheSolversAndOfExactFractions(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(5000) {
		random := rand.New(rand.NewPCG(seed, 1))
		numbers := drawWeights(random)
		count := max(1, len(numbers)-random.IntN(2))
		var edges []graph.Edge
		for i, weight := range numbers[:count] {
			// The first is a loop, and the others point either way.
			edge := graph.Edge{V: int32(i), Weight: weight * float64(1-2*random.IntN(2))}
			if random.IntN(2) == 0 {
				edge.U, edge.V = edge.V, edge.U
			}
			edges = append(edges, edge)
		}
		g := testkit.Must(graph.NewOfKind(count, nil, edges, graph.Kind{Signed: true, Directed: seed%2 == 0}))
		got := commonFactor(g, numbers[count:]...)
		ofSolvers := lattice.Factor(g, numbers[count:]...)
		want, kind := wantedFactor(numbers, g.TotalWeight())
		if got != want || ofSolvers != want {
			t.Fatalf("%v: the checker has %v and the solvers %v, want %v", numbers, got, ofSolvers, want)
		}
		seen[kind]++
	}
	if min(seen["binary"], seen["decimal"], seen["none"]) < 500 {
		t.Errorf("too few of some kind: %v", seen)
	}
}

func TestTheDenominatorIsThatOfTheSolversAndOfLowestTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		fraction := big.NewRat(1+random.Int64N(5000), 1+random.Int64N(1500))
		gamma, _ := fraction.Float64()
		want := float64(fraction.Denom().Int64())
		if want > 1024 {
			want = 0
		}
		if got := leastDenominator(gamma); got != want {
			t.Errorf("%v: got %v", fraction, got)
		}
		// At a large resolution, many fractions round to the same double.
		for _, other := range []float64{gamma, math.Nextafter(gamma, 0), gamma * 1e8, gamma * 1e-9} {
			if got, ofSolvers := leastDenominator(other), lattice.Denominator(other); got != ofSolvers {
				t.Errorf("%v: the checker has %v and the solvers %v", other, got, ofSolvers)
			}
		}
	}
}

// eachPartition visits all partitions of so many vertices that begin with the given labels.
func eachPartition(p graph.Partition, used, vertices int, visit func(graph.Partition)) {
	if len(p) == vertices {
		visit(p)
		return
	}
	for label := range used + 1 {
		eachPartition(append(p, label), max(used, label+1), vertices, visit)
	}
}

func TestNoTwoPartitionsAreCloserThanTheSpacing(t *testing.T) {
	spaced, tight := 0, 0
	for _, variant := range testkit.Variants() {
		for seed := range uint64(40) {
			c := variant.NewCase(t, seed, 5)
			parts := []float64{1, 4, 10}[seed%3]
			for i, e := range c.List {
				c.List[i].Weight = math.Copysign(float64(1+c.Random.IntN(3)), e.Weight) / parts
			}
			c.Graph = testkit.Must(graph.NewOfKind(c.Vertices(), nil, c.List, c.Kind()))
			if variant.HasResolution() {
				c.Gamma = []float64{1, 0.5, 0.3, 2.0 / 3, 2}[seed%5]
			}
			m := testkit.Must(New(c.Graph, Objective(variant.Objective), c.Gamma,
				SolversPower(c.Graph, Objective(variant.Objective))))
			if m.Spacing() == 0 {
				continue
			}
			spaced++
			gap := leastGap(c) * m.Scale * m.Divisor
			if gap <= m.Spacing() {
				t.Fatalf("%v, seed %d: two values are %v apart, and the spacing is %v", variant, seed, gap, m.Spacing())
			}
			if gap < 1.001*m.Spacing() {
				tight++
			}
		}
	}
	if spaced < 200 || tight < 20 {
		t.Errorf("only %d cases had a spacing, and %d reached it", spaced, tight)
	}
}

// leastGap is the least difference between the values of two partitions that do not tie.
func leastGap(c testkit.Case) float64 {
	var values []float64
	eachPartition(nil, 0, c.Vertices(), func(p graph.Partition) { values = append(values, c.Q(p)) })
	gap := math.Inf(1)
	for _, a := range values {
		for _, b := range values {
			if a-b > c.Precision() {
				gap = min(gap, a-b)
			}
		}
	}
	return gap
}
