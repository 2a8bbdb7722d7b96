package certificate

import (
	"context"
	"fmt"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// componentChecks has one for each connected component of more than one vertex. Some
// optimal partition has no community in two of them, and this one must have none.
func (c *checker) componentChecks(labels graph.Partition, witnesses []*witness.Component) (checks []check, err error) {
	byVertex, home := map[int32]*witness.Component{}, map[int]int{}
	for _, w := range witnesses {
		if len(w.Groups) > 0 {
			byVertex[w.Groups[0]] = w
		}
	}
	reached := make([]bool, len(labels))
	for root := range labels {
		if reached[root] || c.graph.Degree(root) == 0 {
			continue
		}
		members, subject := []int32{int32(root)}, fmt.Sprintf("the component of %q", c.graph.Name(root))
		reached[root] = true
		var w *witness.Component
		for i := 0; i < len(members); i++ {
			v := members[i]
			if other, seen := home[labels[v]]; seen && other != root {
				return nil, fmt.Errorf("community %d is not connected", labels[v])
			}
			if home[labels[v]] = root; byVertex[v] != nil {
				w = byVertex[v]
			}
			targets, _ := c.graph.Neighbors(int(v))
			for _, u := range targets {
				if !reached[u] {
					reached[u], members = true, append(members, u)
				}
			}
		}
		if len(members) == 1 {
			continue
		} else if w == nil {
			return nil, fmt.Errorf("%s: the proof is missing", subject)
		}
		checks = append(checks, check{subject, func(ctx context.Context) (bool, error) { return c.component(ctx, members, labels, w) }})
	}
	return checks, nil
}

// component shows that no set has a positive surplus: its value less its prices. A
// partition is then worth the sum of all prices less the losses of its sets, and a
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
	// The components share the tolerance.
	present, share := original.value(labels)-original.value(group), p.total/p.twoM
	n := len(p.rows)
	if n == 1 {
		return p.judge(-present, share)
	}
	if len(w.Prices) != n {
		return false, fmt.Errorf("it has %d prices for %d groups", len(w.Prices), n)
	}
	tree, err := walkPricing(ctx, p, w)
	if err != nil {
		return false, err
	}
	overlooked := p.allowance(share) - p.doubt
	if p.whole {
		// A tolerance below one unit would only ask for more than the exact proof.
		if err := tree.excludes(ctx, w, present+1); err == nil || overlooked <= 1 {
			return err == nil, err
		}
	}
	return false, tree.excludes(ctx, w, present+overlooked)
}
