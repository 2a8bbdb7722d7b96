package numpy

import "github.com/modmax/modmax/graphio/internal/npy"

// readCompressed reads csr, its transpose csc, and bsr, which is csr with a block for
// each entry. Line i has the entries from indptr[i] up to indptr[i+1].
func (s *sparse) readCompressed(format string) error {
	axes, height, width := 1, 1, 1
	if format == "bsr" {
		axes = 3
	}
	data, err := s.data(axes)
	if err != nil {
		return err
	}
	if format == "bsr" {
		height, width = data.Shape[1], data.Shape[2]
	}
	if height == 0 || width == 0 {
		return damaged("data")
	}
	lines := s.rows / height
	if format == "csc" {
		lines = s.columns
	}
	indices, err := s.numbers("indices", 1)
	if err != nil || indices.Len() != data.Shape[0] {
		return damaged("indices")
	}
	starts, err := s.numbers("indptr", 1)
	if err != nil || starts.Len() != lines+1 || whole(starts, 0) != 0 {
		return damaged("indptr")
	}
	for line := range lines {
		start, end := whole(starts, line), whole(starts, line+1)
		if end < start || end > indices.Len() {
			return damaged("indptr")
		}
		for k := start; k < end && err == nil; k++ {
			switch format {
			case "csr":
				err = s.add(line, whole(indices, k), data.Number(k))
			case "csc":
				err = s.add(whole(indices, k), line, data.Number(k))
			default:
				err = s.addBlock(line*height, whole(indices, k)*width, data, k)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *sparse) addBlock(top, left int, blocks *npy.Array, k int) error {
	for i := range blocks.Shape[1] {
		for j := range blocks.Shape[2] {
			if err := s.add(top+i, left+j, blocks.Number(blocks.Index(k, i, j))); err != nil {
				return err
			}
		}
	}
	return nil
}

// readCoordinates reads coo, whose indices are in two arrays or in the rows of one.
func (s *sparse) readCoordinates() error {
	data, err := s.data(1)
	if err != nil {
		return err
	}
	var place func(k int) (row, column int)
	rows, rowsErr := s.numbers("row", 1)
	columns, columnsErr := s.numbers("col", 1)
	both, bothErr := s.numbers("coords", 2)
	switch {
	case bothErr == nil && both.Shape[0] == 2 && both.Shape[1] == data.Len():
		place = func(k int) (int, int) { return whole(both, both.Index(0, k)), whole(both, both.Index(1, k)) }
	case rowsErr != nil || rows.Len() != data.Len():
		return damaged("row")
	case columnsErr != nil || columns.Len() != data.Len():
		return damaged("col")
	default:
		place = func(k int) (int, int) { return whole(rows, k), whole(columns, k) }
	}
	for k := range data.Len() {
		row, column := place(k)
		if err := s.add(row, column, data.Number(k)); err != nil {
			return err
		}
	}
	return nil
}

// readDiagonals reads dia, in which data[k, j] stands in column j, offsets[k] to the
// right of the main diagonal. What falls outside the matrix is padding.
func (s *sparse) readDiagonals() error {
	data, err := s.data(2)
	if err != nil {
		return err
	}
	offsets, err := s.numbers("offsets", 1)
	if err != nil || offsets.Len() != data.Shape[0] {
		return damaged("offsets")
	}
	for k := range offsets.Len() {
		for column := range data.Shape[1] {
			row := column - whole(offsets, k)
			if !s.holds(row, column) {
				continue
			}
			if err := s.add(row, column, data.Number(data.Index(k, column))); err != nil {
				return err
			}
		}
	}
	return nil
}
