package certificate

import (
	"context"
	"errors"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// piece is a listed set, with a lower bound on its loss.
type piece struct {
	index   int
	members []int32
	loss    float64
}

// coverTree walks the choices among the listed sets. All its nodes share one list of
// pieces, which they reorder, so its memory does not grow with its depth.
type coverTree struct {
	ctx     context.Context
	covered []bool
	// limit is at least the total loss of a partition that reaches the target.
	limit float64
	// share is workspace, with a number for each group.
	share []float64
}

// excludes shows that no partition reaches the target.
func (t *pricingTree) excludes(ctx context.Context, w *witness.Component, target float64) error {
	var room sum
	room.add(w.Duals...)
	room.add(-target)
	c := coverTree{ctx, make([]bool, len(t.rows)), room.above(4 * unit), make([]float64, len(t.rows))}
	if !(c.limit <= w.Depth) {
		return errors.New("the duals leave more room than the depth of the listed sets")
	}
	// The losses are added up in floating point too.
	c.limit *= 1 + 2*t.slop()
	return c.walk(&w.Cover, t.pieces, 0)
}

func (c *coverTree) walk(node *witness.Cover, candidates []piece, loss float64) error {
	isCovered := func(v int32) bool { return c.covered[v] }
	fitting, _ := separate(candidates, func(p piece) bool {
		return loss+p.loss <= c.limit && !slices.ContainsFunc(p.members, isCovered)
	})
	if c.leastLoss(fitting, loss) > c.limit || c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	if !slices.Contains(c.covered, false) {
		return errors.New("the listed sets may form a better partition")
	}
	if !inRange(node.Group, len(c.covered)) || c.covered[node.Group] {
		return errors.New("the tree of covers branches on what is no open group")
	}
	children := map[int]*witness.Cover{}
	for i := range node.Children {
		children[node.Children[i].Set] = &node.Children[i]
	}
	holders, others := separate(fitting, func(p piece) bool { return slices.Contains(p.members, node.Group) })
	for _, p := range holders {
		if children[p.index] == nil {
			return errors.New("the tree of covers lacks a branch")
		}
		c.mark(p, true)
		if err := c.walk(children[p.index], others, loss+p.loss); err != nil {
			return err
		}
		c.mark(p, false)
	}
	return nil
}

// leastLoss adds to loss the least share that each open group bears of a set's loss.
func (c *coverTree) leastLoss(fitting []piece, loss float64) float64 {
	for v := range c.share {
		c.share[v] = 2*max(c.limit, 0) + 1
	}
	for _, p := range fitting {
		share := p.loss / float64(len(p.members))
		for _, v := range p.members {
			c.share[v] = min(c.share[v], share)
		}
	}
	for v, covered := range c.covered {
		if !covered {
			loss += c.share[v]
		}
	}
	return loss
}

func (c *coverTree) mark(p piece, covered bool) {
	for _, v := range p.members {
		c.covered[v] = covered
	}
}

// separate moves the wanted pieces to the front, and returns both parts.
func separate(pieces []piece, isWanted func(piece) bool) (wanted, rest []piece) {
	count := 0
	for i, p := range pieces {
		if isWanted(p) {
			pieces[i], pieces[count] = pieces[count], p
			count++
		}
	}
	return pieces[:count], pieces[count:]
}
