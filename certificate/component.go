package certificate

import (
	"context"
	"fmt"
	"slices"

	"github.com/modmax/modmax/certificate/internal/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// components returns sets of vertices such that some optimal partition has no community in
// two of them. Where the null model is not negative they are the connected components, and
// otherwise all vertices are one. A vertex without edges or mass is in none, since it is
// worth nothing anywhere.
func (c *checker) components() (all [][]int32) {
	reached := make([]bool, c.Graph.Vertices())
	for root := range reached {
		hasMass := func(term model.Term) bool { return term.Mass[root] != 0 }
		if reached[root] || c.isIsolated(root) && !slices.ContainsFunc(c.Terms, hasMass) {
			continue
		}
		members := []int32{int32(root)}
		reached[root] = true
		for i := 0; i < len(members); i++ {
			targets, _ := c.Graph.Neighbors(int(members[i]))
			for _, u := range targets {
				if !reached[u] {
					reached[u], members = true, append(members, u)
				}
			}
		}
		all = append(all, members)
	}
	if !c.NonNegative && len(all) > 1 {
		return [][]int32{slices.Concat(all...)}
	}
	return all
}

// componentChecks has one for each component of more than one vertex. The partition must
// have no community in two.
func (c *checker) componentChecks(labels graph.Partition, witnesses []*witness.Component) (checks []check, err error) {
	byVertex, home := map[int32]*witness.Component{}, map[int]int{}
	for _, w := range witnesses {
		if len(w.Groups) > 0 {
			byVertex[w.Groups[0]] = w
		}
	}
	for i, members := range c.components() {
		var w *witness.Component
		for _, v := range members {
			if other, seen := home[labels[v]]; seen && other != i {
				return nil, fmt.Errorf("community %d is not connected", labels[v])
			}
			home[labels[v]] = i
			if byVertex[v] != nil {
				w = byVertex[v]
			}
		}
		if len(members) == 1 {
			continue
		}
		subject := fmt.Sprintf("the component of %q", c.Graph.Name(int(members[0])))
		if w == nil {
			return nil, fmt.Errorf("%s: the proof is missing", subject)
		}
		checks = append(checks, check{subject, func(ctx context.Context) (bool, error) { return c.component(ctx, members, labels, w) }})
	}
	return checks, nil
}

// component shows that no set has a positive reduced cost: its value less its duals. A
// partition is then worth the sum of all duals less the losses of its sets, and a
// better one would have to keep those below a limit.
func (c *checker) component(ctx context.Context, members []int32, partition graph.Partition, w *witness.Component) (exact bool, err error) {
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
	n := len(p.rows)
	if n == 1 {
		return p.judge(-present, share)
	}
	if len(w.Duals) != n {
		return false, fmt.Errorf("it has %d duals for %d groups", len(w.Duals), n)
	}
	tree, err := walkPricing(ctx, p, w)
	if err != nil {
		return false, err
	}
	overlooked := p.allowance(share) - p.doubt
	if p.Whole && overlooked >= 0 {
		// A tolerance below one unit would only ask for more than this does.
		err := tree.excludes(ctx, w, present+1)
		if err == nil || overlooked <= 1 {
			return err == nil && p.doubt == 0, err
		}
	}
	return false, tree.excludes(ctx, w, present+overlooked)
}
