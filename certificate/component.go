package certificate

import (
	"context"
	"errors"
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
	p, group, err := original.reduce(&w.Reduction, position)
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
	if len(w.Prices) != n || n > maxGroups {
		return false, fmt.Errorf("it needs a price for each group, and at most %d of those", maxGroups)
	}
	tree, err := walkPricing(ctx, p, w)
	if err != nil {
		return false, err
	}
	if p.whole && tree.excludes(ctx, w, present+1) == nil {
		return true, nil
	}
	return false, tree.excludes(ctx, w, present+p.allowance(share)-p.doubt)
}

// piece is a listed set, with a lower bound on its loss.
type piece struct {
	index   int
	members []int32
	loss    float64
}

// coverTree walks the choices among the listed sets.
type coverTree struct {
	ctx     context.Context
	covered []bool
	// limit is at least the total loss of a partition that reaches the target.
	limit float64
}

// excludes shows that no partition reaches the target.
func (t *pricingTree) excludes(ctx context.Context, w *witness.Component, target float64) error {
	var room sum
	room.add(w.Prices...)
	room.add(-target)
	c := coverTree{ctx, make([]bool, len(t.rows)), room.above(4 * unit)}
	if !(c.limit <= w.Depth) {
		return errors.New("the prices leave more room than the depth of the listed sets")
	}
	// The losses are added up in floating point too.
	c.limit *= 1 + 2*t.slop()
	return c.walk(&w.Cover, t.pieces, 0)
}

func (c *coverTree) walk(node *witness.Cover, candidates []piece, loss float64) error {
	isCovered := func(v int32) bool { return c.covered[v] }
	var fitting []piece
	// Each open group bears at least its least share of a set's loss.
	share := slices.Repeat([]float64{2*max(c.limit, 0) + 1}, len(c.covered))
	for _, p := range candidates {
		if loss+p.loss <= c.limit && !slices.ContainsFunc(p.members, isCovered) {
			fitting = append(fitting, p)
			for _, v := range p.members {
				share[v] = min(share[v], p.loss/float64(len(p.members)))
			}
		}
	}
	least := loss
	for v, covered := range c.covered {
		if !covered {
			least += share[v]
		}
	}
	if least > c.limit || c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	if !inRange(node.Group, len(c.covered)) || c.covered[node.Group] {
		return errors.New("the listed sets may form a better partition")
	}
	children := map[int]*witness.Cover{}
	for i := range node.Children {
		children[node.Children[i].Set] = &node.Children[i]
	}
	for _, p := range fitting {
		if !slices.Contains(p.members, node.Group) {
			continue
		} else if children[p.index] == nil {
			return errors.New("the tree of covers lacks a branch")
		}
		c.mark(p, true)
		if err := c.walk(children[p.index], fitting, loss+p.loss); err != nil {
			return err
		}
		c.mark(p, false)
	}
	return nil
}

func (c *coverTree) mark(p piece, covered bool) {
	for _, v := range p.members {
		c.covered[v] = covered
	}
}
