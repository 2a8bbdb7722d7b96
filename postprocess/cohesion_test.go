package postprocess

import (
	"math/rand/v2"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip"
	"github.com/modmax/modmax/objective"
)

// Communities of one or two planted groups, some with a stranger, are near the edge of what cohesion can prove.
func TestAPairThatCohesionProvesHasNoGain(t *testing.T) {
	t.Parallel()
	proved, withCores, gaining := 0, 0, 0
	for seed := range max(testkit.Seeds(12), 2) {
		random := rand.New(rand.NewPCG(seed, 0))
		const groups, size = 40, 12
		planted := testkit.Planted(t, seed, groups, size, 8, 0.1+0.2*random.Float64())
		var edges []graph.Edge
		for v := range int32(planted.Vertices()) {
			targets, weights := planted.Neighbors(int(v))
			for i, u := range targets {
				if (u < v) == ((u+v)%3 == 0) {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: weights[i] * (1 + float64(seed%2)*random.Float64())})
				}
			}
		}
		g := testkit.Must(graph.NewOfKind(groups*size, nil, edges, graph.Kind{Directed: seed%3 == 1}))
		options := Options{Form: testkit.Must(objective.Modularity.On(g, 0.2+2*random.Float64())), Solver: mip.Builtin}
		p := make(graph.Partition, groups*size)
		for v := range p {
			if p[v] = v / size; p[v] < 12 {
				p[v] /= 2
			}
		}
		p[random.IntN(len(p))] = 20
		r := testkit.Must(newRefiner(testkit.Must(setup.Form(g, options.Form, 0)), p, options))
		o := testkit.Must(r.newOutline())
		r.findCores(t.Context(), o, graph.Singletons(len(r.slots)))
		r.proveByCores(t.Context(), o)
		for first, second := range o.near() {
			s := r.newTask(first, second)
			for !s.Exhausted() {
				testkit.Must(0, s.Advance(t.Context()))
			}
			switch {
			case r.isProvedByCohesion(first, second) && (s.Gain() > 0 || !s.Solved()):
				t.Fatalf("seed %d: slots %d and %d gain %v", seed, first, second, s.Gain())
			case r.isProvedByCohesion(first, second):
				proved, withCores = proved+1, withCores+len(r.cohesion[r.slots[first].id].cores)-1
			case s.Gain() > 0:
				gaining++
			}
		}
	}
	if proved < 100 || withCores == 0 || gaining == 0 {
		t.Errorf("%d are proved, %d with several cores, and %d gain", proved, withCores, gaining)
	}
}

func TestTheRoughCheckFindsEveryPairInWhichAMoveGains(t *testing.T) {
	for seed := range testkit.Seeds(300) {
		c := testkit.VariantCase(t, seed, 10)
		r := testkit.Must(newRefiner(testkit.Must(setup.Form(c.Graph, c.Form(), 0)), c.RandomPartition(3), Options{}))
		p, gains := r.partition(), r.newCeilings().pairsThatGainByAMove(t.Context())
		for v, own := range r.partition() {
			targets, _ := c.Neighbors(v)
			for _, u := range targets {
				before, other := c.Q(p), p[u]
				p[v] = other
				if c.Q(p) > before+1e-6+c.Precision() && !c.Variant.Signed && !gains[[2]int32{int32(min(own, other)), int32(max(own, other))}] {
					t.Fatalf("seed %d: vertex %d gains in %d", seed, v, other)
				}
				p[v] = own
			}
		}
	}
}
