package certificate

import (
	"context"
	"math"
)

// maxGroups holds a matrix to 100 MB.
const maxGroups = 5000

// form is the quadratic form of a symmetric matrix, of which it holds the upper
// triangle. Its last variable is 1, and the others are between −1 and 1, except that
// one may be unbounded.
type form struct {
	size    int
	entries []float64
	// unbounded is that variable, or -1.
	unbounded int
	// The entries may be wrong by slop times so much in all: those without the
	// unbounded variable, those with it once, and its diagonal.
	constant, linear, quadratic float64
}

func (f *form) reset(size, unbounded int) {
	entries := append(f.entries[:0], make([]float64, size*(size+1)/2)...)
	*f = form{size: size, entries: entries, unbounded: unbounded}
}

// row is valid from the diagonal on. Before that it overlaps earlier rows.
func (f *form) row(i int) []float64 { return f.entries[i*f.size-i*(i+1)/2:][:f.size] }

func (f *form) add(i, j int, x float64) { f.row(min(i, j))[max(i, j)] += x }

// floor returns a number that the form reaches, whatever the bounded variables are, at
// some value of the unbounded one. It is −Inf if elimination shows none.
//
// Elimination writes the form as Σ (uⱼᵀz)²/dⱼ plus the last pivot. The unbounded
// variable can cancel one square with a negative pivot. The computed uⱼ and dⱼ are
// exact for a matrix that is off by at most (n+3)·u·Σ|uⱼ||uⱼ|ᵀ/|dⱼ| (Higham 2002,
// section 9.3), and that sum is carried along.
func (f *form) floor(ctx context.Context, slop float64) float64 {
	columns, values := make([]int, 0, f.size), make([]float64, 0, f.size)
	reach, cancelled := 0.0, false
	for j := range f.size - 1 {
		row := f.row(j)
		columns, values = columns[:0], values[:0]
		bounded, free := 0.0, 0.0
		for i := j; i < f.size; i++ {
			if x := row[i]; x != 0 {
				if columns, values = append(columns, i), append(values, x); i == f.unbounded {
					free = math.Abs(x)
				} else {
					bounded += math.Abs(x)
				}
			}
		}
		pivot := row[j]
		if !(math.Abs(pivot) > 1e-150) || pivot < 0 && (cancelled || free == 0) || j%64 == 0 && ctx.Err() != nil {
			return math.Inf(-1)
		} else if pivot < 0 {
			reach, cancelled = bounded/free, true
		}
		f.constant += bounded * bounded / math.Abs(pivot)
		f.linear += 2 * bounded * free / math.Abs(pivot)
		f.quadratic += free * free / math.Abs(pivot)
		f.subtract(columns[1:], values[1:], pivot)
	}
	last := f.entries[len(f.entries)-1]
	if floor := last - slop*(math.Abs(last)+f.constant+reach*(f.linear+reach*f.quadratic)); floor < math.MaxFloat64 {
		return floor
	}
	return math.Inf(-1)
}

func (f *form) subtract(columns []int, values []float64, pivot float64) {
	for a, i := range columns {
		below, multiple, rest := f.row(i), values[a]/pivot, values[a:len(columns)]
		for b, column := range columns[a:] {
			below[column] -= multiple * rest[b]
		}
	}
}

// sum adds terms that each have a relative error of at most slop.
type sum struct{ value, magnitude, rounding float64 }

func (s *sum) add(terms ...float64) {
	for _, term := range terms {
		s.value += term
		s.magnitude += math.Abs(term)
		s.rounding += unit * math.Abs(s.value)
	}
}

// above is at least the exact sum.
func (s sum) above(slop float64) float64 { return s.value + 2*s.rounding + slop*s.magnitude }
