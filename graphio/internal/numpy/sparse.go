package numpy

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/npy"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

// parts are the arrays of scipy.sparse.save_npz, by name.
type parts map[string]*npy.Array

func damaged(part string) error {
	return fmt.Errorf("this sparse matrix is damaged: its array %q is missing or does not fit the others", part)
}

// numbers returns a part that has so many axes.
func (p parts) numbers(name string, axes int) (*npy.Array, error) {
	if a := p[name]; a != nil && !a.IsText() && len(a.Shape) == axes {
		return a, nil
	}
	return nil, damaged(name)
}

// whole returns an element as an index, or one that is out of any range.
func whole(a *npy.Array, index int) int {
	if value := a.Number(index); value == math.Trunc(value) && math.Abs(value) <= math.MaxInt32 {
		return int(value)
	}
	return math.MinInt32
}

type entry struct {
	row, column int32
	value       float64
}

// sparse gathers the entries, since those in one place add up.
type sparse struct {
	matrix
	parts
	entries []entry
}

func readSparse(stored parts, b *network.Builder) error {
	shape, err := stored.numbers("shape", 1)
	switch {
	case err != nil:
		return err
	case shape.Len() != 2:
		return fmt.Errorf("a graph is a matrix, but this sparse array has %s", text.Plural(shape.Len(), "axis", "axes"))
	case min(whole(shape, 0), whole(shape, 1)) < 0:
		return fmt.Errorf("a matrix of %s by %s is beyond the limits", shape.Spell(0), shape.Spell(1))
	case stored["format"].Len() != 1:
		return damaged("format")
	}
	s := sparse{parts: stored}
	if s.matrix, err = newMatrix(b, whole(shape, 0), whole(shape, 1)); err != nil {
		return err
	}
	switch format := stored["format"].Spell(0); format {
	case "csr", "csc", "bsr":
		err = s.readCompressed(format)
	case "coo":
		err = s.readCoordinates()
	case "dia":
		err = s.readDiagonals()
	default:
		err = fmt.Errorf("the sparse format %s is not known; save the matrix as csr", text.Quote(format))
	}
	if err != nil {
		return err
	}
	return s.finish()
}

// data returns the values, and makes room for those that are not zero.
func (s *sparse) data(axes int) (*npy.Array, error) {
	data, err := s.numbers("data", axes)
	if err != nil {
		return nil, err
	}
	count := 0
	for i := range data.Len() {
		if data.Number(i) != 0 {
			count++
		}
	}
	const entryBytes = 16
	if err := memory.Afford(entryBytes * int64(count)); err != nil {
		return nil, err
	}
	s.entries = make([]entry, 0, count)
	return data, nil
}

func (s *sparse) holds(row, column int) bool {
	return row >= 0 && row < s.rows && column >= 0 && column < s.columns
}

func (s *sparse) add(row, column int, value float64) error {
	if !s.holds(row, column) {
		return errors.New("this sparse matrix is damaged: it has an entry outside its shape")
	}
	if value != 0 {
		s.entries = append(s.entries, entry{int32(row), int32(column), value})
	}
	return nil
}

func (s *sparse) finish() error {
	slices.SortFunc(s.entries, func(x, y entry) int { return cmp.Or(cmp.Compare(x.row, y.row), cmp.Compare(x.column, y.column)) })
	repeats := 0
	for i, e := range s.entries {
		if next := i + 1; next < len(s.entries) && s.entries[next].row == e.row && s.entries[next].column == e.column {
			// In SciPy, true and true make true.
			if !s.parts["data"].IsBoolean() {
				s.entries[next].value += e.value
				repeats++
			}
		} else if err := s.set(int(e.row), int(e.column), e.value); err != nil {
			return err
		}
	}
	if repeats > 0 {
		s.b.Notice("%s added to an earlier one in the same place, as in SciPy", text.Plural(repeats, "entry was", "entries were"))
	}
	s.b.FinishMatrix()
	return nil
}
