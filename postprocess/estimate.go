package postprocess

import (
	"context"
	"time"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/setup"
)

const (
	// The easiest proofs on n vertices take about so many seconds times n². Hard ones take a hundred times as long.
	secondsEachPair = 20e-9
	// sampled is the number of communities whose cohesion is tried, if they have at most maxSampled vertices.
	sampled, maxSampled = 3, 2500
)

// Estimate returns about the least time that Refine would take to prove p, if no step gained. It takes time
// linear in the edges, and a few small factorisations.
func Estimate(ctx context.Context, g *graph.Graph, p graph.Partition, options Options) (time.Duration, error) {
	f, err := setup.Form(g, options.Form, options.Resolution)
	if err != nil {
		return 0, err
	}
	r, err := newRefiner(f, p, options)
	if err != nil {
		return 0, err
	}
	o, err := r.currentOutline()
	if err != nil {
		return 0, err
	}
	held, seconds := r.shareHeld(ctx, o), 0.0
	for _, c := range r.slots {
		n := float64(len(c.members))
		seconds += secondsEachPair * n * n
	}
	for first, second := range o.near() {
		n := float64(len(r.at(first).members) + len(r.at(second).members))
		seconds += secondsEachPair * n * n * (1 - held*held)
	}
	return time.Duration(min(seconds/float64(parallel.Threads(options.Threads)), 1e9) * float64(time.Second)), nil
}

// shareHeld returns that of their neighbours which some typical communities hold against.
func (r *refiner) shareHeld(ctx context.Context, o *outline) float64 {
	if !r.mayUseCohesion() || len(r.slots) == 0 {
		return 0
	}
	// The slots go by falling size, and each vertex is as likely to choose one.
	var slots []int
	slot, passed := 0, 0
	for i := range sampled {
		for vertex := (2*i + 1) * r.form.Graph().Vertices() / (2 * sampled); passed+len(r.slots[slot].members) <= vertex; slot++ {
			passed += len(r.slots[slot].members)
		}
		if len(r.slots[slot].members) <= maxSampled {
			slots = append(slots, slot)
		}
	}
	held, all := 0, 1
	r.findCores(ctx, o, slots)
	for _, slot := range slots {
		neighbors, _ := o.adjacency.Neighbors(slot)
		held, all = held+len(r.cohesion[r.slots[slot].id].held), all+len(neighbors)
	}
	return float64(held) / float64(all)
}
