package check

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/witness"
)

// maxRadius limits the buckets of a search.
const maxRadius = 1 << 13

// network has a problem's edges, in rising order of their ends.
type network struct {
	*problem
	ends [][2]int32
	// first has where each group's arcs begin.
	first []int32
}

// batch is some trees of a round, under the same lengths.
type batch struct {
	round           *witness.Round
	index           int
	visits, lengths []int32
}

// routedBound is at least the value of every partition. It replays a multicommodity flow.
//
// An edge's capacity is what it gains inside a community, and a pair's demand what it loses there. So a partition
// is worth at most all capacities and the attraction, less the edges that it cuts and the demands that it keeps
// together. Route at most its demand between each pair, on any paths. The flow of a pair that is together is then
// within a demand that the partition pays, and that of a pair that is apart loads an edge that it cuts. Hence
//
//	value ≤ Σ max(capacity, load) − routed flow + attraction.
//
// The checker builds the flow itself, so the lengths and the trees affect only how good the bound is.
func (p *problem) routedBound(ctx context.Context, rounds []witness.Round) (float64, error) {
	n := network{problem: p, first: []int32{0}}
	for v, row := range p.rows {
		n.first = append(n.first, n.first[v]+int32(len(row)))
		for _, a := range row {
			if int(a.to) > v {
				n.ends = append(n.ends, [2]int32{int32(v), a.to})
			}
		}
	}
	load, routed, batches, err := n.route(ctx, rounds)
	if err != nil {
		return 0, err
	}
	filled := p.attraction(ctx)
	magnitude := routed
	e := 0
	for v, row := range p.rows {
		for _, a := range row {
			if int(a.to) > v {
				filled += max(load[e], p.valueAbove(a.weight))
				magnitude += p.Scale * math.Abs(a.weight)
				e++
			}
		}
	}
	// A load is a sum over a subtree, the trees of a batch, and the batches, and the loads are summed over the
	// edges. No term of those is negative, so each step errs by one rounding of the whole. The terms of a
	// demand may cancel, so its error is a few roundings of their sizes.
	steps := float64(len(n.ends) + 3*len(p.rows) + batches + 16)
	return filled - routed + steps*unit*(2*filled+magnitude) + 16*unit*p.nullSize(), ctx.Err()
}

// route returns the load of each edge and the flow in all. A round routes each demand at most once, and the
// weights of the rounds add up to at most 1, so no pair gets more than its demand. The cores share the batches.
func (n *network) route(
	ctx context.Context, rounds []witness.Round,
) (load []float64, routed float64, batches int, err error) {
	var weights sum
	for _, r := range rounds {
		weights.add(r.Weight)
		if !(r.Weight > 0) || r.Radius < 1 || r.Radius > maxRadius {
			return nil, 0, 0, errors.New("a round has a weight or a radius out of range")
		}
		batches += len(r.Lengths)
	}
	if !(weights.above(0) <= 1) {
		return nil, 0, 0, errors.New("the weights of the rounds add up to more than 1")
	}
	queue := make(chan batch)
	routers := make([]*router, min(parallel.Threads(0), batches))
	var working sync.WaitGroup
	for i := range routers {
		routers[i] = newRouter(n)
		working.Go(func() {
			for b := range queue {
				routers[i].route(ctx, b)
			}
		})
	}
	for i := 0; i < len(rounds) && err == nil; i++ {
		err = n.unpack(ctx, &rounds[i], queue)
	}
	close(queue)
	working.Wait()
	load = make([]float64, len(n.ends))
	for _, r := range routers {
		routed += r.routed
		for e, l := range r.load {
			load[e] += l
		}
	}
	return load, routed, batches, cmp.Or(err, ctx.Err())
}

// unpack sends the batches of a round to the queue.
func (n *network) unpack(ctx context.Context, r *witness.Round, queue chan<- batch) error {
	visits := make([]int32, len(n.rows))
	lengths := make([]int32, len(n.ends))
	changes := make([]int32, len(n.ends))
	if !r.Visits.Unpack(visits) || slices.Min(visits) < 0 || int(slices.Max(visits)) > len(r.Lengths) {
		return errors.New("a round does not visit each group from never to once a batch")
	}
	for index, list := range r.Lengths {
		if !list.Unpack(changes) {
			return errors.New("a batch does not have a length for each edge")
		}
		for e, change := range changes {
			length := int64(lengths[e]) + int64(change)
			if length < 1 || length > int64(r.Radius) {
				return errors.New("a length is not between 1 and the radius")
			}
			lengths[e] = int32(length)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		queue <- batch{r, index, visits, slices.Clone(lengths)}
	}
	return nil
}
