package partition

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip/internal/partition/colgen/pricing"
	"github.com/modmax/modmax/mip/internal/problem"
)

// warmed returns a prover whose flows have given it a centre.
func warmed(t *testing.T) *Prover {
	g := testkit.Planted(t, 1, 3, 8, 3, 0.4)
	p := testkit.Must(problem.Extract(form.Plain(g, "", 1), make(graph.Partition, g.Vertices()).Communities()[0]))
	v := New(p, graph.Singletons(p.Size()), Options{Threads: 1, Improved: func() {}})
	for v.search == nil || v.search.twins.Of == nil || v.search.wantsVectors() && v.vectors.isWarming() {
		v.Advance(t.Context())
	}
	return v
}

type failing struct{ error }

func (f failing) Solve(context.Context, []pricing.Set) ([]float64, int64, error) {
	return nil, 0, f.error
}

func TestBuiltinMasterTakesOverFromOneThatFails(t *testing.T) {
	v, failure := warmed(t), errors.New("out of order")
	c := newColumns(v, v.search.twins, false)
	c.master = failing{failure}
	if done, _ := c.generate(t.Context(), false); !done || c.Obstacle != None || len(c.Failures) != 1 || !errors.Is(c.Failures[0], failure) {
		t.Errorf("the obstacle is %v, and the failures are %v", c.Obstacle, c.Failures)
	}
}

func TestBreakdownOfTheMasterEndsTheProof(t *testing.T) {
	v := warmed(t)
	v.centre[0] = math.NaN()
	for v.Advance(t.Context()) {
	}
	if v.Proved() || v.Obstacle != Breakdown || len(v.Failures) != 1 {
		t.Errorf("the bound is %v, the obstacle %v, and the failures are %v", v.bound, v.Obstacle, v.Failures)
	}
}
