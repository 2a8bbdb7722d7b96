package check

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// mostGroupsToRetry limits the leaves that are tried a second time only to make them exact. That try fills
// the matrix, and takes cubic time.
const mostGroupsToRetry = 500

// leaf checks that no division of a leaf gains. It eliminates the borders last, which keeps the matrix sparse.
// If that loses too much precision, it eliminates them first. Both give a true bound, so either may count.
func (t *divisionTree) leaf(ctx context.Context, node witness.Node) error {
	if err := t.readFlows(node.Flows); err != nil {
		return err
	}
	y := node.Multipliers
	free := len(y)
	if err := t.form.reserve(ctx, free+len(t.Terms)+1); err != nil {
		return err
	}
	exact, err := t.judge(t.gain(ctx, y, free), divisionShare)
	couldBeExact := t.Exact() && !exact && free < mostGroupsToRetry
	if err != nil || couldBeExact {
		if isExact, retryErr := t.judge(t.gain(ctx, y, 0), divisionShare); retryErr == nil {
			exact = isExact
			err = nil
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
		isPair := e.Index/n < e.Index%n
		fitsEdge := -witness.FlowParts <= e.Value && e.Value <= witness.FlowParts
		ok = ok && isPair && fitsEdge
		t.flows[e.Index] = e.Value
	}
	if !ok {
		return errors.New("a leaf has a flow that is not between two groups, or exceeds their edge")
	}
	return nil
}

// divide returns the weight that an edge of v keeps, and the flow f on it into v.
//
// The leaf adds Scale·(|f|·(1 − x(u)·x(v)) + f·(x(v) − x(u)))/2 to the value, which is a triangle inequality with
// the anchor. It is 0 if the ends are on one side, and otherwise Scale·(|f| ± f), so it is never negative. The
// flow is the weight less what is kept, and that difference does not round (Dekker 1971).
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

// gain is at least what any division of a leaf adds to the present one.
//
// Let A have the weights that the flows leave, W be their total, and let each term have its masses m, their sum
// M, and κ = coefficient/Scale. With the inequalities of divide, sides x are worth at most
//
//	Σ coefficient·M²/4 + Scale·(Σy − 2W − F(x))/4,  where
//	F(x) = Σ y·x² − xᵀAx − 2·Σ inflow·x + Σ κ·(mᵀx)².
//
// That holds for any multipliers y, since x² = 1 makes Σ y·x² a constant (Poljak and Rendl 1995). So a floor under
// F for all real x of the free groups gives a bound. In the form, the borders come after firstBorder free groups.
func (t *divisionTree) gain(ctx context.Context, y []float64, firstBorder int) float64 {
	one := len(y) + len(t.Terms)
	t.form.reset(one + 1)
	// A fixed group is the last variable, times its side.
	variable := slices.Repeat([]int{one}, len(t.side))
	sign := slices.Clone(t.side)
	// quarters is Σy − 2W − F.
	var quarters sum
	free := 0
	for v, side := range t.side {
		if side != 0 {
			continue
		}
		variable[v] = free
		sign[v] = 1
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
			inner += weight
			size += math.Abs(weight)
			toFixed += weight * t.side[a.to]
			inflow += flow
			flowSize += math.Abs(flow)
			if t.side[v] == 0 && t.side[a.to] == 0 && int(a.to) > v {
				t.form.add(variable[v], variable[a.to], -weight)
			}
		}
		if t.side[v] != 0 {
			// An entry on the diagonal counts only once.
			inflow *= 2
		}
		t.form.add(variable[v], one, -sign[v]*(toFixed+inflow))
		// These go through two sums: over the row, and over the fixed groups.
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
	// Each term is a product with fewer than eight roundings.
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
		variable:  tau,
		isChosen:  inverseKappa > 0,
		extent:    size / math.Abs(inverseKappa),
		linear:    2 * size,
		quadratic: math.Abs(inverseKappa),
	})
}
