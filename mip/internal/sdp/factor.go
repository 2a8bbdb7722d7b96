package sdp

import (
	"context"
	"math"

	"github.com/modmax/modmax/mip/internal/cut"
	"github.com/modmax/modmax/mip/internal/dense"
)

// factor turns multipliers y into a valid bound.
//
// With sides x, adjacency A, degrees k and c = γ/2m, the value of x is a
// constant plus (2m/4)·(xᵀAx − c(kᵀx)²). Let z list the free sides, then a real
// number t, then a 1 that stands for the fixed sides, and let K be the sparse
// symmetric matrix with
//
//	zᵀKz = Σ y·x² − xᵀAx + 2t·kᵀx − t²/c.
//
// For every t this is at most Σy − (xᵀAx − c(kᵀx)²). Elimination writes it as
// Σ (uⱼᵀz)²/dⱼ + d, with pivots dⱼ and the last pivot d. If just one dⱼ is
// negative, some t cancels that square, and so xᵀAx − c(kᵀx)² ≤ Σy − d for all
// sides. Giving the rank-one term a border row t is what keeps K sparse.
type factor struct {
	p *cut.Problem
	*ordering
	// values parallels ordering.column.
	values  []float64
	scatter []float64

	// dense holds the upper triangle of the tail's free rows and both borders.
	dense        []float64
	size, stride int
	denseRow     []int32
	denseInverse []float64
	multiples    []float64
	packedRow    []int32
	packedValue  []float64

	headInverse []float64
	squares     squares
}

// squares gathers what the proof needs to know of the rows uⱼ.
type squares struct {
	negatives int
	// reach bounds the |t| that cancels the negative square.
	reach float64
	// The sum of (|uⱼ|ᵀ|z|)²/|dⱼ| is constant + 2·linear·|t| + quadratic·t².
	constant, linear, quadratic float64
}

// add records a row from its pivot, its entry in column t and the absolute sum
// of its other entries. It reports whether the proof can go on.
func (s *squares) add(pivot, border, others float64) bool {
	border = math.Abs(border)
	if pivot < 0 {
		s.negatives++
		s.reach = others / border
	}
	inverse := 1 / math.Abs(pivot)
	s.constant += others * others * inverse
	s.linear += others * border * inverse
	s.quadratic += border * border * inverse
	return s.negatives <= 1 && inverse < math.MaxFloat64
}

func newFactor(p *cut.Problem, o *ordering) *factor {
	n := p.Size()
	rows := n - o.head + 2
	return &factor{
		p: p, ordering: o,
		values: make([]float64, len(o.column)), scatter: make([]float64, n+2),
		dense:    make([]float64, (rows+dense.PanelRows)*dense.Stride(rows)),
		denseRow: make([]int32, n+2), denseInverse: make([]float64, rows),
		multiples: make([]float64, dense.PanelRows*rows),
		packedRow: make([]int32, rows), packedValue: make([]float64, rows),
		headInverse: make([]float64, o.head),
	}
}

// bound returns an upper bound on the value of all sides that agree with fixed,
// in which 0 marks a free vertex, and the part of that bound that allows for
// rounding. The bound is +Inf if y proves nothing or ctx ends.
func (f *factor) bound(ctx context.Context, fixed cut.Sides, y []float64) (bound, margin float64) {
	f.squares = squares{}
	f.loadTail(fixed, y)
	if !f.eliminateHead(ctx, fixed, y) || !f.eliminateTail(ctx) || f.squares.negatives != 1 {
		return math.Inf(1), 0
	}
	last := f.dense[(f.size-1)*(f.stride+1)]
	s := f.squares
	return valueBound(f.p, fixed, y, last, s.constant+s.reach*(2*s.linear+s.reach*s.quadratic))
}

// valueBound converts the last pivot of an elimination to a bound on the value.
//
// The computed factors are exact for a matrix that differs from the true one by
// at most (n+3)·u·Σ|uⱼ||uⱼ|ᵀ/|dⱼ| in each entry, for unit roundoff u and any order
// of summation (Higham 2002, section 9.3). growth is that sum applied to |z|.
// The margin has twice this, and covers the sums that built the matrix too.
func valueBound(p *cut.Problem, fixed cut.Sides, y []float64, last, growth float64) (bound, margin float64) {
	total, magnitude := -last, growth+math.Abs(last)
	for v, side := range fixed {
		_, weights := p.Row(v)
		inner := 0.0
		for _, w := range weights {
			inner += w
		}
		total -= inner
		if side == 0 {
			total += y[v]
			magnitude += math.Abs(y[v])
		}
	}
	margin = float64(p.Size()+8)*cut.Epsilon*(p.WeightScale*magnitude/4+4*p.Magnitude()) + p.Noise
	bound = p.Ceiling() + p.WeightScale*total/4 + margin
	if math.IsNaN(bound) || math.IsInf(bound, 0) {
		return math.Inf(1), math.Inf(1)
	}
	return bound, margin
}

// fixedTerms returns kᵀx and xᵀAx over the fixed vertices alone.
func fixedTerms(p *cut.Problem, fixed cut.Sides) (tilt, agreement float64) {
	for v, side := range fixed {
		if side != 0 {
			tilt += float64(side) * p.Terms[0].Mass[v]
			agreement += float64(side) * field(p, fixed, v)
		}
	}
	return tilt, agreement
}

// field returns row v of A times sides.
func field(p *cut.Problem, sides cut.Sides, v int) float64 {
	total := 0.0
	targets, weights := p.Row(v)
	for i, u := range targets {
		total += weights[i] * float64(sides[u])
	}
	return total
}

func (f *factor) loadTail(fixed cut.Sides, y []float64) {
	p, n := f.p, f.p.Size()
	f.size = 0
	for j := f.head; j < n+2; j++ {
		if j >= n || fixed[f.vertex[j]] == 0 {
			f.denseRow[j] = int32(f.size)
			f.size++
		}
	}
	f.stride = dense.Stride(f.size)
	clear(f.dense[:(f.size+dense.PanelRows)*f.stride])
	border, one := f.size-2, f.size-1
	for j := f.head; j < n; j++ {
		v := int(f.vertex[j])
		if fixed[v] != 0 {
			continue
		}
		row := f.dense[int(f.denseRow[j])*f.stride:]
		row[f.denseRow[j]], row[border] = y[v], p.Terms[0].Mass[v]
		targets, weights := p.Row(v)
		for i, u := range targets {
			if fixed[u] != 0 {
				row[one] -= weights[i] * float64(fixed[u])
			} else if other := f.position[u]; int(other) > j {
				row[f.denseRow[other]] = -weights[i]
			}
		}
	}
	tilt, agreement := fixedTerms(p, fixed)
	f.dense[border*f.stride+border] = -p.WeightScale / p.Terms[0].Coefficient
	f.dense[border*f.stride+one] = tilt
	f.dense[one*f.stride+one] = -agreement
}

// eliminateHead computes each sparse row from the rows above it, and subtracts
// it from the tail. The rows and columns of fixed vertices stay zero.
func (f *factor) eliminateHead(ctx context.Context, fixed cut.Sides, y []float64) bool {
	for j := range f.head {
		columns, values := f.column[f.start[j]:f.start[j+1]], f.values[f.start[j]:f.start[j+1]]
		if fixed[f.vertex[j]] != 0 {
			clear(values)
			continue
		}
		f.scatterRow(j, fixed, y)
		pivot := f.scatter[j]
		f.scatter[j] = 0
		others, border := math.Abs(pivot), len(columns)-2
		for i, column := range columns {
			values[i], f.scatter[column] = f.scatter[column], 0
			if i != border {
				others += math.Abs(values[i])
			}
		}
		if !f.squares.add(pivot, values[border], others) || j%256 == 0 && ctx.Err() != nil {
			return false
		}
		f.headInverse[j] = 1 / pivot
		f.subtractFromTail(columns, values, f.headInverse[j])
	}
	return true
}

func (f *factor) scatterRow(j int, fixed cut.Sides, y []float64) {
	p, n, v := f.p, f.p.Size(), int(f.vertex[j])
	row := f.scatter
	row[j], row[n] = y[v], p.Terms[0].Mass[v]
	targets, weights := p.Row(v)
	for i, u := range targets {
		if fixed[u] != 0 {
			row[n+1] -= weights[i] * float64(fixed[u])
		} else if other := f.position[u]; int(other) > j {
			row[other] = -weights[i]
		}
	}
	for _, e := range f.above[f.aboveStart[j]:f.aboveStart[j+1]] {
		values := f.values[e.index:f.start[e.row+1]]
		if values[0] == 0 {
			continue
		}
		multiple := values[0] * f.headInverse[e.row]
		for i, column := range f.column[e.index:][:len(values)] {
			row[column] -= multiple * values[i]
		}
	}
}

func (f *factor) subtractFromTail(columns []int32, values []float64, inverse float64) {
	count := 0
	for i, column := range columns {
		if int(column) >= f.head && values[i] != 0 {
			f.packedRow[count], f.packedValue[count] = f.denseRow[column], values[i]
			count++
		}
	}
	rows, values := f.packedRow[:count], f.packedValue[:count]
	for a, first := range rows {
		row, multiple := f.dense[int(first)*f.stride:][:f.size], values[a]*inverse
		for b := a; b < len(rows); b++ {
			row[rows[b]] -= multiple * values[b]
		}
	}
}

// eliminateTail works down the dense rows a panel at a time, and leaves the
// last pivot on the diagonal.
func (f *factor) eliminateTail(ctx context.Context) bool {
	size, stride := f.size, f.stride
	for top := 0; top < size; top += dense.PanelRows {
		if ctx.Err() != nil {
			return false
		}
		dense.SubtractAbove(f.dense, f.denseInverse, f.multiples, top, size, stride)
		for j := top; j < min(top+dense.PanelRows, size-1); j++ {
			if !f.eliminateInPanel(j, min(top+dense.PanelRows, size)) {
				return false
			}
		}
	}
	return true
}

// eliminateInPanel subtracts row j from the rows below it, up to bottom.
func (f *factor) eliminateInPanel(j, bottom int) bool {
	row := f.dense[j*f.stride:][:f.size]
	border := f.size - 2
	others := math.Abs(row[border+1])
	for _, value := range row[j:border] {
		others += math.Abs(value)
	}
	if !f.squares.add(row[j], row[border], others) {
		return false
	}
	f.denseInverse[j] = 1 / row[j]
	dense.SubtractInPanel(f.dense, f.denseInverse[j], j, bottom, f.size, f.stride)
	return true
}
