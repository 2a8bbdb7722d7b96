package check

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// bound checks that no partition of a component adds more than the stated value to singletons.
func (c *Checker) bound(ctx context.Context, members []int32, w *witness.Bound) error {
	original, position := c.extract(members)
	p, group, err := original.reduce(ctx, &w.Reduction, position)
	if err != nil {
		return err
	}
	var target sum
	target.add(w.Value*c.Scale*c.Total, -original.value(group))
	// below is the most that the groups may be worth, once the doubt is known.
	below := func() float64 {
		rest := target
		rest.add(-p.doubt)
		return 2*rest.value - rest.above(8*unit)
	}
	var shown float64
	switch kinds := [3]bool{w.Rounds != nil, w.Semidefinite != nil, w.Pricing != nil}; kinds {
	case [3]bool{true, false, false}:
		shown, err = p.routedBound(ctx, w.Rounds)
	case [3]bool{false, true, false}:
		if err = p.checkDense(); err == nil {
			shown, err = p.semidefiniteBound(ctx, w.Semidefinite)
		}
	case [3]bool{false, false, true}:
		tree, err := walkPricing(ctx, p, w.Pricing)
		if err != nil {
			return err
		}
		return tree.excludes(ctx, w.Pricing, below())
	default:
		return errors.New("a bound must have just one of rounds, semidefinite and pricing")
	}
	if err == nil && !(shown <= below()) {
		err = fmt.Errorf("the witness shows a bound that is higher than the stated one by %.3g", (shown-below())/(c.Scale*c.Total))
	}
	return err
}

// BoundToClaim returns the upper bound that a file with these witnesses is to state.
func (c *Checker) BoundToClaim(f *File) float64 {
	bound, margin := c.upperBound(f.Labels, c.componentCases(f), f.Tolerance)
	// A checker with the vertices in another order may find a little more.
	return bound + margin
}

// upperBound adds up what each component can be worth: its value if that is proved the best, else its
// stated bound, and at most that of all pairs that gain. It returns a margin for rounding too, which is in it.
func (c *Checker) upperBound(labels graph.Partition, cases []componentCase, tolerance float64) (bound, margin float64) {
	singletons := c.Value(graph.Singletons(len(labels)))
	var total sum
	total.add(singletons)
	magnitude := 1 + math.Abs(singletons)
	for _, k := range cases {
		most, size := c.pairBound(k.members)
		switch {
		case k.proof != nil:
			most = c.ValueIn(k.members, labels) + 0.995*tolerance*c.Share(k.members)
		case k.bound != nil:
			most = min(most, k.bound.Value)
		}
		total.add(most)
		magnitude += size
	}
	// A pair's value is 32 roundings off, and goes through sums over the edges and the vertices. A signed
	// null model may count as not negative by a hundredth of the tolerance.
	margin = 4*float64(c.Graph.Edges()+len(labels)+32)*unit*magnitude + c.tolerance/100
	return total.above(0) + margin, margin
}

// ValueIn returns what a partition adds to singletons in one component, in the objective's units.
func (c *Checker) ValueIn(members []int32, labels graph.Partition) (value float64) {
	for _, v := range members {
		for _, a := range c.upward[v] {
			if labels[a.to] == labels[v] {
				value += c.Scale * a.weight
			}
		}
	}
	for _, term := range c.Terms {
		before := map[int]float64{}
		for _, v := range members {
			value -= term.Coefficient * term.Mass[v] * before[labels[v]]
			before[labels[v]] += term.Mass[v]
		}
	}
	return value / (c.Scale * c.Total)
}

// pairBound is in the objective's units, and so is the size of all that enters a value. A pair without
// an edge gains at most the terms of the negative edges' null model.
func (c *Checker) pairBound(members []int32) (bound, size float64) {
	first := c.FirstAttracting()
	for t, term := range c.Terms {
		before, extent := 0.0, 0.0
		for _, v := range members {
			if t >= first {
				bound -= term.Coefficient * term.Mass[v] * before
			}
			before, extent = before+term.Mass[v], extent+term.Size[v]
		}
		size += math.Abs(term.Coefficient) * extent * extent
	}
	for _, v := range members {
		for _, a := range c.upward[v] {
			gain := c.Scale * a.weight
			for t, term := range c.Terms {
				null := term.Coefficient * term.Mass[v] * term.Mass[a.to]
				if gain -= null; t >= first {
					bound += null
				}
			}
			bound += max(gain, 0)
		}
		size += c.Scale * c.Strength[v]
	}
	return bound / (c.Scale * c.Total), size / (c.Scale * c.Total)
}
