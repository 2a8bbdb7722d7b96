package check

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// leaf eliminates the borders last, which keeps the matrix sparse. If that loses too much
// precision, it eliminates them first.
func (t *divisionTree) leaf(ctx context.Context, node witness.Node) error {
	if err := t.readFlows(node.Flows); err != nil {
		return err
	}
	y, free := node.Multipliers, len(node.Multipliers)
	if err := t.form.reserve(ctx, free+len(t.Terms)+1); err != nil {
		return err
	}
	exact, err := t.judge(t.gain(ctx, y, free), divisionShare)
	if err != nil || t.Exact() && !exact && free < 500 {
		exactly, againErr := t.judge(t.gain(ctx, y, 0), divisionShare)
		if againErr == nil {
			exact, err = exactly, nil
		}
	}
	t.exact = t.exact && exact
	return err
}

func (t *divisionTree) readFlows(list witness.Integers) error {
	n := int32(len(t.rows))
	entries, ok := list.Sparse(int(n * n))
	t.flows = make(map[int32]int32, len(entries))
	for _, e := range entries {
		ok = ok && e.Index/n < e.Index%n && -witness.FlowParts <= e.Value && e.Value <= witness.FlowParts
		t.flows[e.Index] = e.Value
	}
	if !ok {
		return errors.New("a leaf has a flow that is not between two groups, or exceeds their edge")
	}
	return nil
}

// divide returns the weight that an edge of v keeps, and the flow f on it into v. The two differ from its
// weight by no rounding. The leaf adds Scale·(|f|·(1 − x(u)·x(v)) + f·(x(v) − x(u)))/2 to the value, which is a
// triangle inequality with the anchor, and never negative.
func (t *divisionTree) divide(v int32, a arc) (kept, inflow float64) {
	if len(t.flows) == 0 || a.weight <= 0 {
		return a.weight, 0
	}
	parts := float64(t.flows[min(v, a.to)*int32(len(t.rows))+max(v, a.to)])
	if v < a.to {
		parts = -parts
	}
	// The conversion keeps the product from being fused with the difference.
	kept = a.weight - float64(a.weight*(math.Abs(parts)/witness.FlowParts))
	return kept, math.Copysign(a.weight-kept, parts)
}

// gain bounds what the sides x of a leaf add to the present division. It needs a floor under
//
//	Σ y·x² − xᵀAx − 2·Σ inflow·x + Σ κ·(mᵀx)²,
//
// where A has the weights that the flows leave, each term has its masses m and κ = coefficient/Scale, and
// x² = 1 makes the first sum a constant (Poljak and Rendl 1995). The borders come after so many free groups.
func (t *divisionTree) gain(ctx context.Context, y []float64, firstBorder int) float64 {
	one := len(y) + len(t.Terms)
	t.form.reset(one + 1)
	// A fixed group is the last variable, times its side.
	variable, sign := slices.Repeat([]int{one}, len(t.side)), slices.Clone(t.side)
	var quarters sum
	free := 0
	for v, side := range t.side {
		if side != 0 {
			continue
		}
		variable[v], sign[v] = free, 1
		if free >= firstBorder {
			variable[v] += len(t.Terms)
		}
		t.form.add(variable[v], variable[v], y[free])
		quarters.add(y[free])
		free++
	}
	for v, row := range t.rows {
		var inner, size, toFixed, inflow, flowSize float64
		for _, a := range row {
			weight, flow := t.divide(int32(v), a)
			inner, size, toFixed = inner+weight, size+math.Abs(weight), toFixed+weight*t.side[a.to]
			inflow, flowSize = inflow+flow, flowSize+math.Abs(flow)
			if t.side[v] == 0 && t.side[a.to] == 0 && int(a.to) > v {
				t.form.add(variable[v], variable[a.to], -weight)
			}
		}
		if t.side[v] != 0 {
			// An entry on the diagonal counts only once.
			inflow *= 2
		}
		t.form.add(variable[v], one, -sign[v]*(toFixed+inflow))
		t.form.constant += 2*size + 4*flowSize
		quarters.addSized(-inner, size)
	}
	var gain sum
	for i, term := range t.Terms {
		t.addBorder(firstBorder+i, t.Scale/term.Coefficient, t.mass[i], variable, sign)
		gain.add(term.Coefficient * t.total[i] * t.total[i] / 4)
	}
	floor := t.form.floor(ctx, t.slop())
	if math.IsInf(floor, -1) {
		return math.Inf(1)
	}
	quarters.add(-floor)
	gain.add(t.Scale*quarters.above(t.slop())/4, -t.present)
	return gain.above(8 * unit)
}

// addBorder writes κ·(mᵀx)² as 2τ·mᵀx − τ²/κ, which it equals at τ = κ·mᵀx. For a positive κ
// any other τ gives less, so the checker may choose it. For a negative one, the floor must
// hold for all values that τ can take.
func (t *divisionTree) addBorder(tau int, inverseKappa float64, mass []float64, variable []int, sign []float64) {
	size := 0.0
	for v, m := range mass {
		t.form.add(variable[v], tau, sign[v]*m)
		size += math.Abs(m)
	}
	t.form.add(tau, tau, -inverseKappa)
	t.form.borders = append(t.form.borders, border{
		variable: tau, isChosen: inverseKappa > 0, extent: size / math.Abs(inverseKappa),
		linear: 2 * size, quadratic: math.Abs(inverseKappa),
	})
}
