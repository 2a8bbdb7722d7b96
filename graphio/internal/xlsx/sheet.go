package xlsx

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
)

const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// sheetReader reads the rows of one worksheet.
type sheetReader struct {
	*book
	rows    []delimited.Row
	numbers numbers
	columns []columnKinds
	// These count what a person who looks at the sheet would not expect.
	hiddenRows, uncomputed int

	// The rest describes the row and the cell that are open.
	line, column              int
	fields                    []string
	inRow, hidden, hasFormula bool
	kind, value               string
	hasValue                  bool
	style                     style
	rich                      richText
}

func (b *book) readSheet(part string) (Sheet, error) {
	r := &sheetReader{book: b}
	if err := b.walk(part, r.visit); err != nil {
		return Sheet{}, err
	}
	return Sheet{Rows: r.rows, notices: append(r.numbers.unify(r.rows), r.notices()...)}, nil
}

func (r *sheetReader) visit(e *element) error {
	switch {
	case e.opens("row") && e.parent == "sheetData":
		return r.openRow(e)
	case !r.inRow:
		return nil
	case e.closes("row"):
		return r.closeRow()
	case e.opens("c"):
		return r.openCell(e)
	case e.closes("c"):
		return r.closeCell()
	case e.closes("v"):
		r.value, r.hasValue = e.text, e.text != "" || r.kind == "str"
	case e.opens("f"):
		r.hasFormula = true
	}
	return r.rich.add(e)
}

func (r *sheetReader) openRow(e *element) error {
	line := r.line + 1
	if number := e.attribute("r"); number != "" {
		line, _ = strconv.Atoi(number)
	}
	if r.inRow || line <= r.line || line > maxRows {
		return fmt.Errorf("the row after row %d is out of order, or beyond the last", r.line)
	}
	r.inRow, r.line, r.column, r.hidden = true, line, -1, isTrue(e.attribute("hidden"))
	return nil
}

func (r *sheetReader) closeRow() error {
	r.inRow = false
	if len(r.fields) == 0 {
		return nil
	}
	r.cellsLeft -= int64(len(r.fields))
	if r.cellsLeft < 0 {
		return errTooLarge
	}
	if r.hidden {
		r.hiddenRows++
	}
	row := delimited.Row{Line: r.line, Fields: slices.Clone(r.fields)}
	r.rows, r.fields = append(r.rows, row), r.fields[:0]
	return r.meter.Add(recordBytes + stringBytes*len(row.Fields))
}

func (r *sheetReader) openCell(e *element) error {
	column := r.column + 1
	if reference := e.attribute("r"); reference != "" {
		column = columnOf(reference)
	}
	if column < len(r.fields) || column >= maxColumns {
		return fmt.Errorf("row %d has a cell out of order, or beyond the last column", r.line)
	}
	r.column, r.kind, r.style = column, e.attribute("t"), style{}
	r.value, r.hasValue, r.hasFormula = "", false, false
	r.rich.take()
	// A cell without a style has the first.
	if index, _ := strconv.Atoi(e.attribute("s")); index >= 0 && index < len(r.styles) {
		r.style = r.styles[index]
	}
	return nil
}

// columnOf returns 0 for "A7".
func columnOf(reference string) int {
	number := 0
	for _, letter := range strings.ToUpper(reference) {
		if letter >= 'A' && letter <= 'Z' && number <= maxColumns {
			number = 26*number + int(letter-'A') + 1
		}
	}
	return number - 1
}

func cellName(column, line int) string {
	letters := ""
	for number := column + 1; number > 0; number = (number - 1) / 26 {
		letters = string(rune('A'+(number-1)%26)) + letters
	}
	return letters + strconv.Itoa(line)
}

func (r *sheetReader) closeCell() error {
	if r.column < len(r.fields) {
		return fmt.Errorf("row %d has a cell within a cell", r.line)
	}
	field, isDate, err := r.spell()
	field = strings.TrimSpace(field)
	if field == "" {
		if r.hasFormula && !r.hasValue {
			r.uncomputed++
		}
		return err
	}
	for len(r.fields) < r.column {
		r.fields = append(r.fields, "")
	}
	r.fields = append(r.fields, field)
	r.count(field, isDate)
	switch {
	case r.kind == "s":
		return nil
	case r.style.digits > 1:
		return r.meter.Add(recordBytes + len(field))
	}
	return r.meter.Add(stringBytes + len(field))
}

func (r *sheetReader) spell() (field string, isDate bool, err error) {
	value := strings.TrimSpace(r.value)
	switch {
	case r.kind == "inlineStr" && value == "":
		return r.rich.take(), false, nil
	case value == "":
		return "", false, nil
	case r.kind == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(r.strings) {
			return "", false, fmt.Errorf("the text of cell %s is missing", cellName(r.column, r.line))
		}
		return r.strings[index], false, nil
	case r.kind == "d":
		return strings.TrimSuffix(strings.TrimSuffix(value, "Z"), "T00:00:00"), true, nil
	case r.kind != "" && r.kind != "n":
		return value, false, nil
	}
	if days, err := strconv.ParseFloat(value, 64); err == nil && (r.style.isDate || r.style.isTime) {
		if date, ok := r.style.isoDate(days, r.from1904); ok {
			return date, true, nil
		}
	}
	return r.numbers.spell(len(r.rows), r.column, value, r.style.digits), false, nil
}
