package check

import (
	"math/rand/v2"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

func TestMutationsOfTheLimitsOfAMass(t *testing.T) {
	var arcs []graph.Edge
	planted := testkit.Planted(t, 1, 3, 12, 3, 0.3)
	for v := range int32(planted.Vertices()) {
		targets, _ := planted.Neighbors(int(v))
		for _, u := range targets {
			if v < u {
				arcs = append(arcs, graph.Edge{U: v, V: u, Weight: 1})
			}
		}
	}
	g := testkit.Must(graph.NewOfKind(planted.Vertices(), nil, arcs, graph.Kind{Directed: true}))
	_, content := record(t.Context(), g, 1, prove)
	const beyond = "does not rule out the masses beyond its limit"
	checkEach(t, g, content, []mutation{
		{"raised lower limit", beyond, steps(witness.Above, func(s *witness.Step) { *s.Limit++ })},
		{"lowered upper limit", beyond, steps(witness.Below, func(s *witness.Step) { *s.Limit-- })},
		{"other side", beyond, steps(witness.Above, func(s *witness.Step) { s.Rule = witness.Below })},
		{"moved tangent", beyond, steps(witness.Above, func(s *witness.Step) { s.Tangents[0] += 10 })},
		{"overflowing tangent", beyond, steps(witness.Above, func(s *witness.Step) { s.Tangent = 1e300 })},
		{"idle limit", "does not", steps(witness.Above, func(s *witness.Step) { *s.Limit = -1e9 })},
		{"no limit", "takes a limit", steps(witness.Below, func(s *witness.Step) { s.Limit = nil })},
		{"limit with groups", "and no groups", steps(witness.Branch, func(s *witness.Step) {
			s.Rule, s.Limit = witness.Above, new(0.0)
		})},
		{"dropped tangents", "a tangent for each term", steps(witness.Flow, func(s *witness.Step) {
			s.Tangents = nil
		})},
	})
}

func TestLimitsAreNotForPlainModularityOrVersion1(t *testing.T) {
	g, content := ring(t), stored("cover")
	inVersion1 := func(change func(s *witness.Step)) func(*File) {
		return func(f *File) {
			f.Version, f.Objective = 1, nil
			change(&f.Components[0].Steps[0])
		}
	}
	checkEach(t, g, content, []mutation{
		{"limit", "is not for modularity", func(f *File) {
			f.Version, f.Objective = 2, new("modularity")
			f.Components[0].Steps[0] = witness.Step{Rule: witness.Above, Limit: new(0.0)}
		}},
		{"old limit", "unknown in version 1", inVersion1(func(s *witness.Step) { s.Limit = new(0.0) })},
		{"old tangents", "unknown in version 1", inVersion1(func(s *witness.Step) { s.Tangents = witness.Numbers{0} })},
	})
}

func TestADenseGraphNeedsNoFlows(t *testing.T) {
	const n = 70
	var edges []graph.Edge
	random := rand.New(rand.NewPCG(1, 2))
	for v := range int32(n) {
		for u := range v {
			weight := random.Float64() - 0.6
			if u%3 == v%3 {
				weight += 0.4
			}
			edges = append(edges, graph.Edge{U: u, V: v, Weight: weight})
		}
	}
	g := testkit.Must(graph.NewOfKind(n, nil, edges, graph.Kind{Signed: true}))
	_, content := record(t.Context(), g, 1, prove)
	checkEach(t, g, content, []mutation{
		{"weakened bounds", "quadratic bound does not close", steps(witness.Triangles, func(s *witness.Step) {
			clear(s.Semidefinite.Diagonal)
		})},
	})
}
