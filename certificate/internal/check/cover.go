package check

import (
	"context"
	"crypto/sha256"
	"errors"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

var errNoBranch = errors.New("the tree of covers lacks a branch")

// piece is a listed set, with a lower bound on its loss.
type piece struct {
	index   int
	members []int32
	loss    float64
}

// coverTree walks the choices among the listed sets, and finds for each node a floor under the loss
// of covering the rest. All its nodes share one list of pieces, which they reorder, so its memory
// does not grow with its depth.
type coverTree struct {
	ctx   context.Context
	twins twins
	// covered is 1 for such a group. Of twins the last are covered first, so a piece fits just if none
	// of its own is.
	covered []byte
	// limit is at least the total loss of a partition that reaches the target. Pieces that would
	// take the loss beyond horizon, a little more, are not looked at.
	limit, horizon float64
	// byCount is the least loss of pieces that have so many groups in all.
	byCount []float64
	// floors has those of the nodes with children, by what they have covered.
	floors map[[sha256.Size]byte]float64
	// share is workspace, with a number for each group.
	share []float64
}

// excludes shows that no partition reaches the target.
func (t *pricingTree) excludes(ctx context.Context, w *witness.Pricing, target float64) error {
	var room sum
	room.add(w.Duals...)
	room.add(-target)
	limit := room.above(4 * unit)
	if !(limit <= w.Depth) {
		return errors.New("the duals leave more room than the depth of the listed sets")
	}
	if limit < 0 {
		return nil
	}
	if t.findPieces != nil {
		if err := t.findPieces(); err != nil {
			return err
		}
	}
	// The losses are added up in floating point too, on the way down and back.
	limit *= 1 + 4*t.slop()
	c := coverTree{
		ctx: ctx, twins: t.twins, covered: make([]byte, len(t.rows)), limit: limit, horizon: max((limit+w.Depth)/2, limit*(1+4*t.slop())+0x1p-1000),
		floors: map[[sha256.Size]byte]float64{}, share: make([]float64, len(t.rows)),
	}
	c.boundByCount(t.pieces)
	_, err := c.walk(&w.Cover, t.pieces, 0, len(t.rows))
	return err
}

func (c *coverTree) boundByCount(pieces []piece) {
	least := map[int]float64{}
	for _, p := range pieces {
		if loss, known := least[len(p.members)]; !known || p.loss < loss {
			least[len(p.members)] = p.loss
		}
	}
	c.byCount = slices.Repeat([]float64{math.Inf(1)}, len(c.covered)+1)
	c.byCount[0] = 0
	for count := range c.byCount {
		for size, loss := range least {
			if size <= count {
				c.byCount[count] = min(c.byCount[count], c.byCount[count-size]+loss)
			}
		}
	}
}

// walk fails unless the floor takes the loss beyond the limit. It goes through children that it does
// not need too, since a later node may need their floors.
func (c *coverTree) walk(node *witness.Cover, candidates []piece, loss float64, open int) (floor float64, err error) {
	key := sha256.Sum256(c.covered)
	if floor = max(c.byCount[open], c.floors[key]); loss+floor > c.horizon && len(node.Children) == 0 || c.ctx.Err() != nil {
		return floor, c.ctx.Err()
	}
	isCovered := func(v int32) bool { return c.covered[v] != 0 }
	fitting, _ := separate(candidates, func(p piece) bool {
		return loss+p.loss <= c.horizon && !slices.ContainsFunc(p.members, isCovered)
	})
	floor = max(floor, min(c.leastLoss(fitting), c.horizon-loss))
	switch {
	case loss+floor > c.limit && len(node.Children) == 0:
		return floor, nil
	case open == 0:
		return 0, errors.New("the listed sets may form a better partition")
	case !inRange(node.Group, len(c.covered)) || c.covered[node.Group] != 0 || c.twins.first(node.Group) != node.Group:
		if len(node.Children) == 0 {
			return 0, errNoBranch
		}
		return 0, errors.New("the tree of covers branches on what is no open group")
	}
	below, err := c.branch(node, fitting, loss, open)
	floor = max(floor, below)
	c.floors[key] = floor
	return floor, err
}

func (c *coverTree) branch(node *witness.Cover, fitting []piece, loss float64, open int) (floor float64, err error) {
	// A piece with twins may be taken again.
	holders, others := separate(fitting, func(p piece) bool { return slices.Contains(p.members, node.Group) })
	if c.twins.class[node.Group] >= 0 {
		others = fitting
	}
	waiting := make(map[int]piece, len(holders))
	for _, p := range holders {
		waiting[p.index] = p
	}
	floor = c.horizon - loss
	for i := range node.Children {
		p, isHolder := waiting[node.Children[i].Set]
		if !isHolder {
			continue
		}
		delete(waiting, p.index)
		marked := c.mark(p)
		below, err := c.walk(&node.Children[i], others, loss+p.loss, open-len(marked))
		if err != nil {
			return 0, err
		}
		for _, v := range marked {
			c.covered[v] = 0
		}
		floor = min(floor, p.loss+below)
	}
	for _, p := range waiting {
		if floor = min(floor, p.loss); loss+p.loss <= c.limit {
			return 0, errNoBranch
		}
	}
	return floor, nil
}

// leastLoss sums the least share that each open group bears of a set's loss.
func (c *coverTree) leastLoss(fitting []piece) (loss float64) {
	for v := range c.share {
		c.share[v] = math.Inf(1)
	}
	for _, p := range fitting {
		share := p.loss / float64(len(p.members))
		for _, v := range p.members {
			if share < c.share[v] {
				c.share[v] = share
			}
		}
	}
	for v, covered := range c.covered {
		if covered == 0 {
			loss += c.share[c.twins.first(int32(v))]
		}
	}
	return loss
}

// mark covers the last open twin of each member, and returns those.
func (c *coverTree) mark(p piece) (marked []int32) {
	for _, v := range p.members {
		if _, later := c.twins.around(c.twins.first(v)); len(later) > 0 {
			class := c.twins.members(v)
			open, _ := slices.BinarySearchFunc(class, 1, func(u int32, covered int) int { return int(c.covered[u]) - covered })
			v = class[open-1]
		}
		c.covered[v], marked = 1, append(marked, v)
	}
	return marked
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
