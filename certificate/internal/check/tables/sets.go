package tables

import (
	"context"
	"math"
	"slices"
)

// pending is a stack of tables in which a set has yet to choose. rest has the choices of all.
type pending struct {
	*table
	subset int
	rest   []line
	next   *pending
}

// Chooser is told how a set comes about.
type Chooser interface {
	// Decide may refuse that a group is in, or is out. If it does not, Undo follows.
	Decide(group int32, taken bool) bool
	Undo(group int32)
	// Reach follows the last decision. Undecided groups are out.
	Reach() error
}

// Each reaches every connected set whose reduced cost is within the depth, and perhaps others.
func (t *Tables) Each(ctx context.Context, c Chooser) error {
	for _, last := range slices.Backward(t.all) {
		if err := t.descend(ctx, c, &pending{table: last}, true, line{}); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tables) descend(ctx context.Context, c Chooser, top *pending, taken bool, chosen line) error {
	if !c.Decide(top.group, taken) {
		return nil
	}
	defer c.Undo(top.group)
	if taken {
		chosen = t.both(chosen, t.alone(top.table, top.subset))
	}
	stack := top.next
	w := workspace{least: chosen.mass}
	for _, child := range top.children {
		if subset := child.subsetIn(top.subset, taken); subset != 0 {
			rest := child.envelope(subset)
			if stack != nil {
				rest = t.gaining(w.join(t, nil, stack.rest, rest), chosen.mass, math.Inf(1))
			}
			stack = &pending{child, subset, rest, stack}
		}
	}
	floor := -t.Depth - t.doubt
	if stack == nil && chosen.value >= floor {
		return c.Reach()
	}
	if stack == nil || !slices.ContainsFunc(stack.rest, func(l line) bool { return t.both(chosen, l).value >= floor }) {
		return ctx.Err()
	}
	if err := t.descend(ctx, c, stack, true, chosen); err != nil {
		return err
	}
	return t.descend(ctx, c, stack, false, chosen)
}
