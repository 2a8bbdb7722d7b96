package whole

import (
	"context"
	"testing"
	"time"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/mip/internal/partition"
	"github.com/modmax/modmax/mip/internal/partition/colgen"
)

func TestSizeIsAReason(t *testing.T) {
	ctx := t.Context()
	// At this resolution a ball holds few vertices, and so the flows are quick.
	g := testkit.Planted(t, 1, colgen.MaxSearched/7, 8, 3, 0.3)
	w := newWhole(testkit.Must(setup.Form(g, nil, 200)), graph.Singletons(g.Vertices()))
	c := w.components[len(w.components)-1]
	for c.prover == nil || c.prover.Obstacle == colgen.None {
		testkit.Must(0, w.takeTurn(ctx, c, 1, partition.Options{Improved: func() {}}))
	}
	if want := "a component has more than 5000 vertices after contraction, and too great a treewidth"; c.reason(ctx, ctx) != want {
		t.Errorf("got %q", c.reason(ctx, ctx))
	}
}

func TestAHugeComponentIsNotBegunJustBeforeTheTimeLimit(t *testing.T) {
	w := newWhole(testkit.Must(setup.Form(testkit.Ring(t, 1_000_001), nil, 1)), make(graph.Partition, 1_000_001))
	c := w.components[0]
	soon := deadlined{t.Context(), time.Now().Add(time.Second)}
	if testkit.Must(0, w.solve(soon, partition.Options{})); c.reason(soon, soon) != "the time limit is too short for a component of this size" {
		t.Errorf("got %q", c.reason(soon, soon))
	}
}

// deadlined has a deadline that never ends it, so that no test depends on the clock.
type deadlined struct {
	context.Context
	at time.Time
}

func (d deadlined) Deadline() (time.Time, bool) { return d.at, true }
