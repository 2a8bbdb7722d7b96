package check

import (
	"context"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/memory"
)

// maxChosen is the most terms with a positive coefficient that an objective has.
const maxChosen = 2

const (
	// leastPivot keeps the margin for rounding far above all that underflow can lose in an elimination.
	leastPivot = 1e-150
	// underflow is more than a few products can lose by it.
	underflow = 1e-300
	// pivotsBetweenPolls is how often an elimination asks whether its context has ended.
	pivotsBetweenPolls = 64
)

// quadraticForm is that of a symmetric matrix, of which it holds the upper triangle. Its
// last variable is 1, and the others are between −1 and 1, except for those of the borders.
type quadraticForm struct {
	size    int
	entries []float64
	// constant is such that the entries outside the borders are wrong by at most slop times
	// it in all.
	constant float64
	borders  []border
}

// border is a variable that stands for a term of the null model.
type border struct {
	variable int
	// isChosen says that the checker may give it any value. Otherwise extent bounds its size.
	isChosen bool
	extent   float64
	// These are as constant, for the entries that have the variable once and twice.
	linear, quadratic float64
}

// square is (uᵀz)²/pivot, a step of elimination.
type square struct {
	pivot float64
	// bounded is the most that the variables which are not chosen add to |u|ᵀ|z|.
	bounded float64
	// chosen has u at the others.
	chosen [maxChosen]float64
}

// reserve makes room for a form of this size, if there is memory for it.
func (f *quadraticForm) reserve(ctx context.Context, size int) error {
	entries := size * (size + 1) / 2
	if entries <= cap(f.entries) {
		return nil
	}
	return memory.Allocate(ctx, 8*int64(entries), func() { f.entries = make([]float64, 0, entries) })
}

func (f *quadraticForm) reset(size int) {
	entries := append(f.entries[:0], make([]float64, size*(size+1)/2)...)
	*f = quadraticForm{size: size, entries: entries, borders: f.borders[:0]}
}

// row is valid from the diagonal on. Before that it overlaps earlier rows.
func (f *quadraticForm) row(i int) []float64 { return f.entries[i*f.size-i*(i+1)/2:][:f.size] }

func (f *quadraticForm) add(i, j int, x float64) { f.row(min(i, j))[max(i, j)] += x }

// floor returns a number that the form reaches, whatever the bounded variables are, at some value of the chosen
// ones. It is −Inf if elimination shows none.
//
// Elimination writes the form as Σ (uⱼᵀz)²/dⱼ plus the last pivot. A square with a positive pivot dⱼ only adds to
// that, and each chosen variable can make one with a negative pivot 0. So the last pivot is a floor.
//
// The computed uⱼ and dⱼ are exact for a matrix that is off by at most (n+3)·u·Σ|uⱼ||uⱼ|ᵀ/|dⱼ| (Higham 2002,
// section 9.3), and slop must be at least (n+3)·u. The margin is that error, and the one of the entries
// themselves, with each variable at the greatest size that it can have.
func (f *quadraticForm) floor(ctx context.Context, slop float64) float64 {
	extent := slices.Repeat([]float64{1}, f.size)
	var chosen []int
	for _, b := range f.borders {
		extent[b.variable] = b.extent
		if b.isChosen && len(chosen) < maxChosen {
			extent[b.variable] = 0
			chosen = append(chosen, b.variable)
		}
	}
	squares, negative, ok := f.eliminate(ctx, extent, chosen)
	if !ok {
		return math.Inf(-1)
	}
	reach := reachToCancel(negative)
	last := f.entries[len(f.entries)-1]
	magnitude := math.Abs(last) + f.constant
	for _, s := range squares {
		size := s.bounded + math.Abs(s.chosen[0])*reach[0] + math.Abs(s.chosen[1])*reach[1]
		magnitude += size * (size / math.Abs(s.pivot))
	}
	for i, variable := range chosen {
		extent[variable] = reach[i]
	}
	for _, b := range f.borders {
		magnitude += extent[b.variable] * (b.linear + extent[b.variable]*b.quadratic)
	}
	floor := last - slop*magnitude
	if floor < math.MaxFloat64 {
		return floor
	}
	// That was an overflow, or no number.
	return math.Inf(-1)
}

// eliminate fails at a pivot next to 0, and at more negative ones than can be cancelled.
func (f *quadraticForm) eliminate(
	ctx context.Context, extent []float64, chosen []int,
) (squares, negative []square, ok bool) {
	// These have the entries of the pivot's row that are not 0.
	columns := make([]int, 0, f.size)
	values := make([]float64, 0, f.size)
	squares = make([]square, 0, f.size)
	for j := range f.size - 1 {
		row := f.row(j)
		s := square{pivot: row[j]}
		columns, values = columns[:0], values[:0]
		for i := j; i < f.size; i++ {
			if x := row[i]; x != 0 {
				columns = append(columns, i)
				values = append(values, x)
				s.bounded += math.Abs(x) * extent[i]
			}
		}
		if len(columns) == 0 {
			continue
		}
		for i, variable := range chosen {
			if variable >= j {
				s.chosen[i] = row[variable]
			}
		}
		squares = append(squares, s)
		if s.pivot < 0 {
			negative = append(negative, s)
		}
		if !(math.Abs(s.pivot) > leastPivot) || len(negative) > len(chosen) {
			return nil, nil, false
		}
		if j%pivotsBetweenPolls == 0 && ctx.Err() != nil {
			return nil, nil, false
		}
		f.subtract(columns[1:], values[1:], s.pivot)
	}
	return squares, negative, true
}

// subtract takes the square of one pivot's row from the rows below.
func (f *quadraticForm) subtract(columns []int, values []float64, pivot float64) {
	for a, i := range columns {
		below := f.row(i)
		multiple := values[a] / pivot
		rest := values[a:len(columns)]
		if columns[len(columns)-1]-i+1 == len(rest) {
			// The rest has no gap, as in most of a dense matrix.
			run := below[i:][:len(rest)]
			for b, value := range rest {
				run[b] -= multiple * value
			}
			continue
		}
		for b, column := range columns[a:] {
			below[column] -= multiple * rest[b]
		}
	}
}

// reachToCancel bounds values of the chosen variables at which the squares are all 0. A bound
// is infinite or no number if there may be none.
func reachToCancel(squares []square) (reach [maxChosen]float64) {
	switch len(squares) {
	case 1:
		// One variable is enough, and the one with the greater entry need move less.
		s := squares[0]
		i := 0
		if math.Abs(s.chosen[1]) > math.Abs(s.chosen[0]) {
			i = 1
		}
		reach[i] = s.bounded / math.Abs(s.chosen[i])
	case 2:
		// This is Cramer's rule, with a lower bound on the size of the determinant.
		s, t := squares[0], squares[1]
		falling := s.chosen[0] * t.chosen[1]
		rising := s.chosen[1] * t.chosen[0]
		determinant := max(0, math.Abs(falling-rising)-4*unit*(math.Abs(falling)+math.Abs(rising))-underflow)
		for i := range reach {
			numerator := s.bounded*math.Abs(t.chosen[1-i]) + t.bounded*math.Abs(s.chosen[1-i])
			reach[i] = (numerator + underflow) / determinant
		}
	}
	return reach
}

// addEntry is add for a term that has been rounded.
func (f *quadraticForm) addEntry(i, j int, x float64) {
	f.add(i, j, x)
	f.constant += 2 * max(x, -x)
}
