package check

import (
	"context"
	"fmt"
	"slices"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// ComponentOutline has sets of vertices such that some optimal partition has no community in two of
// them. Where the null model is not negative they are the connected components, and otherwise all
// vertices are one. A vertex without edges or mass is in none, since it is worth nothing anywhere.
type ComponentOutline struct {
	// members has those of more than one vertex, and home the position of each vertex's there, or -1.
	Members [][]int32
	Home    []int
	// all has the single vertices too.
	all [][]int32
}

func (c *Checker) outlineComponents() *ComponentOutline {
	o := &ComponentOutline{all: c.components(), Home: slices.Repeat([]int{-1}, c.Graph.Vertices())}
	for _, members := range o.all {
		if len(members) == 1 {
			continue
		}
		for _, v := range members {
			o.Home[v] = len(o.Members)
		}
		o.Members = append(o.Members, members)
	}
	return o
}

// Spanning rejects a partition that has a community in two components.
func (o *ComponentOutline) Spanning(labels graph.Partition) error {
	home := slices.Repeat([]int{-1}, len(labels))
	communities := labels.Canonical()
	for i, members := range o.all {
		for _, v := range members {
			if other := home[communities[v]]; other >= 0 && other != i {
				return fmt.Errorf("community %d is not connected", labels[v])
			}
			home[communities[v]] = i
		}
	}
	return nil
}

func (c *Checker) components() (all [][]int32) {
	reached := make([]bool, c.Graph.Vertices())
	// The components lie one after another in this array.
	room := make([]int32, 0, len(reached))
	for root := range reached {
		hasMass := func(term model.Term) bool { return term.Mass[root] != 0 }
		if reached[root] || c.IsIsolated(root) && !slices.ContainsFunc(c.Terms, hasMass) {
			continue
		}
		members := append(room, int32(root))
		reached[root] = true
		for i := 0; i < len(members); i++ {
			targets, _ := c.Graph.Neighbors(int(members[i]))
			for _, u := range targets {
				if !reached[u] {
					reached[u], members = true, append(members, u)
				}
			}
		}
		all = append(all, slices.Clip(members))
		room = members[len(members):]
	}
	if !c.NonNegative && len(all) > 1 {
		return [][]int32{slices.Concat(all...)}
	}
	return all
}

// componentCase is a component with the witness that a file has for it, if any.
type componentCase struct {
	members []int32
	proof   *witness.Component
	bound   *witness.Bound
}

// componentCases leaves out a witness that is of no component, or is a second one.
func (c *Checker) componentCases(f *File) []componentCase {
	all := c.Components()
	cases := make([]componentCase, len(all.Members))
	for i, members := range all.Members {
		cases[i].members = members
	}
	caseOf := func(r witness.Reduction) *componentCase {
		if len(r.Groups) == 0 || r.Groups[0] < 0 || all.Home[r.Groups[0]] < 0 {
			return new(componentCase)
		}
		return &cases[all.Home[r.Groups[0]]]
	}
	for _, w := range f.Bounds {
		caseOf(w.Reduction).bound = w
	}
	for _, w := range f.Components {
		caseOf(w.Reduction).proof = w
	}
	return cases
}

// componentChecks has one for each component with a witness. For an optimal partition each needs a proof.
func (c *Checker) componentChecks(labels graph.Partition, cases []componentCase, isOptimal bool) (checks []check, err error) {
	if isOptimal {
		if err := c.Components().Spanning(labels); err != nil {
			return nil, err
		}
	}
	for _, k := range cases {
		subject := fmt.Sprintf("the component of %q", c.Graph.Name(int(k.members[0])))
		switch {
		case k.proof != nil:
			checks = append(checks, check{subject, func(ctx context.Context) (bool, error) { return c.CheckComponent(ctx, k.members, labels, k.proof) }})
		case isOptimal:
			return nil, fmt.Errorf("%s: the proof is missing", subject)
		case k.bound != nil:
			checks = append(checks, check{subject, func(ctx context.Context) (bool, error) { return true, c.bound(ctx, k.members, k.bound) }})
		}
	}
	return checks, nil
}

// CheckComponent shows that no set has a positive reduced cost: its value less its duals. A
// partition is then worth the sum of all duals less the losses of its sets, and a
// better one would have to keep those below a limit.
func (c *Checker) CheckComponent(ctx context.Context, members []int32, partition graph.Partition, w *witness.Component) (exact bool, err error) {
	original, position := c.extract(members)
	p, group, err := original.reduce(ctx, &w.Reduction, position)
	if err != nil {
		return false, err
	}
	labels, first := make([]int32, len(members)), map[int]int32{}
	for i, v := range slices.Backward(members) {
		first[partition[v]] = int32(i)
	}
	for i, v := range members {
		labels[i] = first[partition[v]]
	}
	present, share := original.value(labels)-original.value(group), c.Share(members)
	var tree *pricingTree
	if len(p.rows) > 1 {
		if tree, err = walkPricing(ctx, p, &w.Pricing); err != nil {
			return false, err
		}
	}
	// A gain that is surely less than the spacing of the values is none.
	spaced, overlooked := c.spacing()-p.doubt, p.allowance(share)-p.doubt
	if p.Whole && p.doubt == 0 {
		spaced = max(spaced, 1)
	}
	if tree == nil && -present < spaced {
		return true, nil
	}
	if tree == nil {
		return p.judge(-present, share)
	}
	if p.Whole && overlooked >= 0 {
		// A tolerance below one unit would only ask for more than this does.
		overlooked = max(overlooked, 1)
	}
	if spaced > 0 {
		if err := tree.excludes(ctx, &w.Pricing, present+spaced); err == nil || overlooked <= spaced {
			return err == nil, err
		}
	}
	return false, tree.excludes(ctx, &w.Pricing, present+overlooked)
}
