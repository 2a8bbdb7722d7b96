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

// routedBound replays a multicommodity flow. A pair's demand is what it loses by being together, and an
// edge's capacity what it gains. A partition pays a demand or cuts each of its paths, so none is worth
// more than Σ max(capacity, load) − routed flow + attraction. Any trees would do for that.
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
	filled, magnitude, e := p.attraction(ctx), routed, 0
	for v, row := range p.rows {
		for _, a := range row {
			if int(a.to) > v {
				filled, magnitude, e = filled+max(load[e], p.valueAbove(a.weight)), magnitude+p.Scale*math.Abs(a.weight), e+1
			}
		}
	}
	// A load is a sum over a subtree, the trees of a batch, and the batches. A demand is a few roundings off.
	steps := float64(len(n.ends) + 3*len(p.rows) + batches + 16)
	return filled - routed + steps*unit*(2*filled+magnitude) + 16*unit*p.nullSize(), ctx.Err()
}

// route shares the batches among the cores.
func (n *network) route(ctx context.Context, rounds []witness.Round) (load []float64, routed float64, batches int, err error) {
	var weights sum
	for _, r := range rounds {
		if weights.add(r.Weight); !(r.Weight > 0) || r.Radius < 1 || r.Radius > maxRadius {
			return nil, 0, 0, errors.New("a round has a weight or a radius out of range")
		}
		batches += len(r.Lengths)
	}
	if !(weights.above(0) <= 1) {
		return nil, 0, 0, errors.New("the weights of the rounds add up to more than 1")
	}
	queue, routers := make(chan batch), make([]*router, min(parallel.Threads(0), batches))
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

func (n *network) unpack(ctx context.Context, r *witness.Round, queue chan<- batch) error {
	visits, lengths, changes := make([]int32, len(n.rows)), make([]int32, len(n.ends)), make([]int32, len(n.ends))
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

func (p *problem) null(u, v int32) (null float64) {
	for t := range p.mass {
		null += p.Terms[t].Coefficient * p.mass[t][u] * p.mass[t][v]
	}
	return null
}

// nullSize bounds the sizes of the terms of all pairs, twice over.
func (p *problem) nullSize() (size float64) {
	for t, term := range p.Terms {
		extent := 0.0
		for _, mass := range p.mass[t] {
			extent += math.Abs(mass)
		}
		size += math.Abs(term.Coefficient) * extent * extent
	}
	return size
}

// attraction bounds what pairs gain from the null model. Only groups with negative edges can. Of very
// many, each pair counts with all of the negative edges' null model.
func (p *problem) attraction(ctx context.Context) (total float64) {
	first := p.FirstAttracting()
	if first == len(p.Terms) {
		return 0
	}
	attracted := slices.DeleteFunc(identity(len(p.rows)), func(v int32) bool { return p.mass[first][v] == 0 })
	if len(attracted) > witness.MaxAttracted {
		var pairs sum
		for t := first; t < len(p.Terms); t++ {
			var before sum
			for _, mass := range p.mass[t] {
				pairs.addTimes(-p.Terms[t].Coefficient*mass, before)
				before.add(mass)
			}
		}
		return pairs.above(p.slop())
	}
	for i := 0; i < len(attracted) && ctx.Err() == nil; i++ {
		own := 0.0
		for _, u := range attracted[:i] {
			own += max(0, -p.null(u, attracted[i]))
		}
		total += own
	}
	return total
}
