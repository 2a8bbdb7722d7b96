package model

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/objective"
)

func eachModel(t *testing.T, seeds uint64, check func(t *testing.T, c testkit.Case, m *Model)) {
	if testing.Short() {
		seeds /= 10
	}
	for _, variant := range testkit.Variants() {
		t.Run(variant.String(), func(t *testing.T) {
			for seed := range seeds {
				c := variant.NewCase(t, seed, 8)
				if c.TotalWeight() > 0 {
					check(t, c, testkit.Must(New(c.Graph, Objective(variant.Objective), c.Gamma,
						SolversPower(c.Graph, Objective(variant.Objective)))))
				}
				if t.Failed() {
					t.Fatalf("seed %d", seed)
				}
			}
		})
	}
}

func TestValuesAreThoseOfTheDefinitions(t *testing.T) {
	eachModel(t, 200, func(t *testing.T, c testkit.Case, m *Model) {
		p := c.RandomPartition(3)
		if got, want := m.Value(p), c.Q(p); !(math.Abs(got-want) <= c.Precision()) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestUnitsAndRulesAreThoseOfTheSolvers(t *testing.T) {
	eachModel(t, 400, func(t *testing.T, c testkit.Case, m *Model) {
		f := (*form.Form)(c.Form())
		if m.NonNegative != f.Rules().Include(form.NonNegativeNull) || m.Convex() != f.Rules().Include(form.ConvexNull) ||
			m.Tolerance() != f.Tolerance() || m.Name != f.Name() {
			t.Errorf("got %+v", m)
		}
		if !m.Tolerates(f.Tolerance()) || m.Tolerates(100*f.Tolerance()) ||
			m.Share([]int32{0, 1}) != f.Share([]int32{0, 1}) {
			t.Errorf("the tolerance is %v", f.Tolerance())
		}
		// The solvers scale a plain form themselves.
		unit := 1.0
		if f.IsPlain() {
			unit = math.Ldexp(1, m.Power)
		}
		got, want := []float64{m.Scale, m.Divisor}, []float64{unit * f.Scale(), unit * f.Total()}
		for _, term := range m.Terms {
			got = append(got, term.Coefficient, term.Mass[0], term.Mass[1])
		}
		for _, term := range f.Terms() {
			want = append(want, term.Coefficient, unit*term.Mass[0], unit*term.Mass[1])
		}
		_, out, in := c.Arcs(0)
		_, weights := f.Row(0)
		for i, w := range weights {
			got, want = append(got, m.Weight(out[i], in[i])), append(want, unit*w)
		}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(b) }) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestDegreesSayHowUnitsFollowTheWeights(t *testing.T) {
	eachModel(t, 50, func(t *testing.T, c testkit.Case, m *Model) {
		doubled := testkit.Must(New(c.Graph, Objective(c.Variant.Objective), c.Gamma, m.Power+1))
		isScaled := doubled.Scale*doubled.Divisor == math.Ldexp(m.Scale*m.Divisor, m.ValueDegree)
		for i, term := range m.Terms {
			isScaled = isScaled && doubled.Terms[i].Mass[0] == math.Ldexp(term.Mass[0], m.MassDegree)
		}
		if !isScaled {
			t.Errorf("%+v becomes %+v", m, doubled)
		}
	})
}

// rational is a number without rounding, for formulas that read as formulas.
type rational struct{ *big.Rat }

func exactly(x float64) rational             { return rational{new(big.Rat).SetFloat64(x)} }
func (a rational) plus(b rational) rational  { return rational{new(big.Rat).Add(a.Rat, b.Rat)} }
func (a rational) minus(b rational) rational { return rational{new(big.Rat).Sub(a.Rat, b.Rat)} }
func (a rational) times(b rational) rational { return rational{new(big.Rat).Mul(a.Rat, b.Rat)} }

func (a rational) over(b rational) rational {
	if b.Sign() == 0 {
		return b
	}
	return rational{new(big.Rat).Quo(a.Rat, b.Rat)}
}

// exactLayer returns, for the edges of one sign, their total, the weight between the vertices
// 0 and 1, and out(0)·in(1) + out(1)·in(0). An edge is half an arc each way, or one from the
// first side.
func exactLayer(c testkit.Case, sign float64) (total, between, null rational) {
	zero := exactly(0)
	total, between = zero, zero
	out, in := slices.Repeat([]rational{zero}, c.Vertices()), slices.Repeat([]rational{zero}, c.Vertices())
	addArc := func(u, v int32, w rational) {
		total, out[u], in[v] = total.plus(w), out[u].plus(w), in[v].plus(w)
		if u+v == 1 {
			between = between.plus(w)
		}
	}
	for _, e := range c.List {
		switch w := max(0, sign*e.Weight); {
		case c.Variant.Directed, c.Variant.Bipartite && c.Kind().Sides[e.U] == 1:
			addArc(e.U, e.V, exactly(w))
		case c.Variant.Bipartite:
			addArc(e.V, e.U, exactly(w))
		default:
			addArc(e.U, e.V, exactly(w/2))
			addArc(e.V, e.U, exactly(w/2))
		}
	}
	return total, between, out[0].times(in[1]).plus(out[1].times(in[0]))
}

// exactPair is what the vertices 0 and 1 add to the objective by being together.
func exactPair(c testkit.Case) rational {
	gamma := exactly(c.Gamma)
	mPlus, wPlus, nullPlus := exactLayer(c, 1)
	mMinus, wMinus, nullMinus := exactLayer(c, -1)
	m := mPlus.plus(mMinus)
	plus, minus := wPlus.minus(gamma.times(nullPlus).over(mPlus)), wMinus.minus(gamma.times(nullMinus).over(mMinus))
	switch {
	case c.Variant.Objective == objective.Sum:
		return wPlus.minus(wMinus)
	case c.Variant.Objective == objective.Asymmetric:
		return plus.over(mPlus).minus(minus.over(m))
	case c.Variant.Objective != objective.CPM:
		return plus.minus(minus).over(m)
	case c.Variant.Directed:
		gamma = gamma.plus(gamma)
	}
	return wPlus.minus(wMinus).minus(gamma).over(m)
}

func TestTheDriftsCoverTheRoundingOfAPair(t *testing.T) {
	exact := 0
	eachModel(t, 200, func(t *testing.T, c testkit.Case, m *Model) {
		neighbors, out, in := c.Arcs(0)
		got, weightSize, nullSize := exactly(0), 0.0, 0.0
		if i := slices.Index(neighbors, 1); i >= 0 {
			got = exactly(m.Scale).times(exactly(m.Weight(out[i], in[i])))
			weightSize = m.Scale * min(m.Strength[0], m.Strength[1])
		}
		for _, term := range m.Terms {
			got = got.minus(exactly(term.Coefficient).times(exactly(term.Mass[0])).times(exactly(term.Mass[1])))
			nullSize += math.Abs(term.Coefficient) * term.Size[0] * term.Size[1]
		}
		wrongBy, _ := got.minus(exactPair(c).times(exactly(m.Scale)).times(exactly(m.Divisor))).Float64()
		// Half of each drift is left for the sums that follow.
		if allowed := (m.WeightDrift*weightSize + m.NullDrift*nullSize) / 2; math.Abs(wrongBy) > allowed ||
			m.Whole && !got.IsInt() {
			t.Errorf("%v is wrong by %g, and may be by %g", got, wrongBy, allowed)
		}
		if m.Exact() {
			exact++
		}
	})
	if exact < 10 {
		t.Errorf("only %d models were exact", exact)
	}
}

func signedPath(weights ...float64) *graph.Graph {
	var edges []graph.Edge
	for i, w := range weights {
		edges = append(edges, graph.Edge{U: int32(i), V: int32(i + 1), Weight: w})
	}
	return testkit.Must(graph.NewOfKind(len(weights)+1, nil, edges, graph.Kind{Signed: true}))
}

func TestOnlySmallWholeValuesAreExact(t *testing.T) {
	for name, c := range map[string]struct {
		graph        *graph.Graph
		objective    Objective
		gamma        float64
		whole, exact bool
	}{
		"halves of even totals":           {signedPath(2, -4), Modularity, 0.5, true, true},
		"products that round to be whole": {signedPath(10, -10), Modularity, 0.3, true, false},
		"a Scale beyond 2⁵¹/m":            {signedPath(1<<20+1, -(1<<20 + 1)), Modularity, 1, false, false},
		"boosted weights":                 {signedPath(3, -1), Asymmetric, 1, false, false},
		"whole costs":                     {signedPath(3, -1), CPM, 2, true, true},
		"half a cost":                     {signedPath(3, -1), CPM, 0.5, false, false},
	} {
		if m := testkit.Must(New(c.graph, c.objective, c.gamma, 0)); m.Whole != c.whole || m.Exact() != c.exact {
			t.Errorf("%s: whole is %v, and exact %v", name, m.Whole, m.Exact())
		}
	}
}

// Asymmetric modularity counts the positive edges in full, however light they are.
func TestALayerThatUnderflowsIsRefused(t *testing.T) {
	g := signedPath(1e-300, -1e200)
	if m, err := New(g, Asymmetric, 1, SolversPower(g, Asymmetric)); err == nil {
		t.Errorf("got %+v", m)
	}
}

func TestBothTolerancesHoldAtAPowerOfTen(t *testing.T) {
	for _, g := range []*graph.Graph{signedPath(0.7, 0.2, 0.1), signedPath(0.1, 0.2, 0.7)} {
		m := testkit.Must(New(g, CPM, 1, 0))
		if !m.Tolerates(1e-9) || !m.Tolerates(1e-8) || m.Tolerates(1e-7) || m.Tolerates(5e-9) {
			t.Errorf("a total of %v gives %v", g.TotalWeight(), m.Tolerance())
		}
	}
}

func TestTheToleranceOfASumFollowsTheWeights(t *testing.T) {
	for weight, want := range map[float64]float64{0.0021: 1e-11, 0.21: 1e-9, 2100.5: 1e-5} {
		g := signedPath(weight, -weight)
		m := testkit.Must(New(g, Sum, 1, SolversPower(g, Sum)))
		if m.Tolerance() != want || m.Tolerates(10*want) {
			t.Errorf("a total of %v gives %v", g.TotalWeight(), m.Tolerance())
		}
	}
}

func TestASumAtAResolutionIsRefused(t *testing.T) {
	if m, err := New(signedPath(3, -1), Sum, 2, 0); err == nil {
		t.Errorf("got %+v", m)
	}
}
