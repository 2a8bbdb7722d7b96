package table

import (
	"math"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
)

// totalKeys label the margins of a pivot table in a spreadsheet, pandas and R.
var totalKeys = []string{"total", "totals", "grandtotal", "sum", "all"}

// roundedTotals is the share of all entries by which totals of rounded entries may be off.
const roundedTotals = 1e-3

// withoutTotals leaves out a last row and a last column with such a label, which would hide
// the shape of a matrix. Whether they add up is checked in reading.
func (l matrixLayout) withoutTotals() matrixLayout {
	if last := len(l.body) - 1; last > 0 && l.rowLabels && heading.Is(l.rowLabel(l.body[last]), totalKeys...) {
		l.body = l.body[:last]
	}
	if last := len(l.labels) - 1; last > 0 && heading.Is(l.labels[last], totalKeys...) {
		l.labels = l.labels[:last]
	}
	return l
}

// dropTotals takes off a last row and a last column that have such a label and add up.
func (t *table) dropTotals(s *matrixShape) {
	lastRow, lastColumn := len(s.rows)-1, len(s.columns)-1
	inRow := lastRow > 0 && heading.Is(s.rows[lastRow], totalKeys...)
	inColumn := lastColumn > 0 && heading.Is(s.columns[lastColumn], totalKeys...)
	if !inRow && !inColumn {
		return
	}
	var whole, magnitude, ofRow, ofColumn float64
	lineAbove := 0
	for row, err := range t.rows {
		if err != nil || row.Line < s.body[0].Line {
			continue
		}
		if row.Line < s.lastLine {
			lineAbove = row.Line
		}
		for column, field := range s.entries(row) {
			value, _ := text.ParseNumber(field)
			if math.IsNaN(value) || math.IsInf(value, 0) {
				continue
			}
			whole += value
			magnitude += math.Abs(value)
			if row.Line == s.lastLine {
				ofRow += value
			}
			if column == lastColumn {
				ofColumn += value
			}
		}
	}
	// A margin is half of the whole table.
	isHalf := func(part float64) bool { return math.Abs(2*part-whole) <= roundedTotals*magnitude }
	if inRow && isHalf(ofRow) {
		t.Notice("the row %s has the totals, and is no vertex", text.Quote(s.rows[lastRow]))
		s.rows, s.lastLine, s.body = s.rows[:lastRow], lineAbove, s.body[:min(len(s.body), lastRow)]
	}
	if inColumn && isHalf(ofColumn) {
		t.Notice("the column %s has the totals, and is no vertex", text.Quote(s.columns[lastColumn]))
		s.columns, s.labels, s.totals = s.columns[:lastColumn], s.labels[:lastColumn], true
	}
}
