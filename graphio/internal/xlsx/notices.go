package xlsx

import (
	"fmt"

	"github.com/modmax/modmax/graphio/internal/text"
)

// columnKinds counts the cells of a column.
type columnKinds struct {
	dates, others int
	// firstDate is the row of the first date, and spelled its text.
	firstDate int
	spelled   string
}

func (r *sheetReader) count(field string, isDate bool) {
	for len(r.columns) <= r.column {
		r.columns = append(r.columns, columnKinds{})
	}
	c := &r.columns[r.column]
	if isDate && c.dates == 0 {
		c.firstDate, c.spelled = r.line, field
	}
	if isDate {
		c.dates++
	} else if c.dates > 0 || len(r.rows) > 0 {
		// The first row may have a heading.
		c.others++
	}
}

func (r *sheetReader) notices() (notices []string) {
	for column, c := range r.columns {
		if c.dates > 0 && c.others > 0 && c.others >= c.dates/10 {
			notices = append(notices, fmt.Sprintf("cell %s holds the date %s among values that are not dates; Excel may have made it of a name or a number",
				cellName(column, c.firstDate), text.Quote(c.spelled)))
			break
		}
	}
	if r.uncomputed > 0 {
		notices = append(notices, fmt.Sprintf("%s never computed, and read as blank; open the workbook and save it",
			text.Plural(r.uncomputed, "formula was", "formulas were")))
	}
	if r.hiddenRows > 0 {
		notices = append(notices, text.Plural(r.hiddenRows, "hidden row was", "hidden rows were")+" read with the others")
	}
	return notices
}
