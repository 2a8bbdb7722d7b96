package object

import (
	"errors"
	"math"
	"strconv"
)

// None is the code of a missing value, and the row or column that a Cell does not have.
const None = -1

// Table has columns of equal length.
type Table struct {
	Rows    int
	Columns []Column
	// Headings is nil, or has one for each column.
	Headings []string
	// Labelled says that the first column has the labels of the rows, as the index of a data frame does.
	Labelled bool
	// Values has the texts of the different things in the columns of codes. Two may have the same text, as the
	// number 1 and the string "1" do. IsNumber is set for each that equals the same number in any other column.
	Values   []string
	IsNumber []bool
}

// Column has one of its slices.
type Column struct {
	Integers []int64
	// Floats has NaN for a missing value.
	Floats []float64
	// Codes has positions in the table's Values, or None.
	Codes []int32
}

// Cell is a place in a table, counted from 0. Without a row it is the heading of its column, and without a column
// the number of its row.
type Cell struct{ Row, Column int }

// Nowhere is the place of a name that is only a part of a cell.
var Nowhere = Cell{None, None}

// Key is the same for two cells just if they hold the same thing.
type Key struct {
	whole    int64
	fraction float64
	code     int32
}

func wholeKey(number int64) Key { return Key{whole: number, code: None} }

func isWhole(number float64) bool {
	return number == math.Trunc(number) && math.Abs(number) < math.MaxInt64
}

func floatKey(number float64) Key {
	if isWhole(number) {
		return wholeKey(int64(number))
	}
	return Key{fraction: number, code: None}
}

// Key also reports whether the cell has a value. As in a file, an empty text is none.
func (t *Table) Key(at Cell) (key Key, isPresent bool) {
	c := t.Columns[at.Column]
	switch {
	case c.Integers != nil:
		return wholeKey(c.Integers[at.Row]), true
	case c.Floats != nil:
		return floatKey(c.Floats[at.Row]), !math.IsNaN(c.Floats[at.Row])
	}
	code := c.Codes[at.Row]
	if code == None || t.Values[code] == "" {
		return Key{}, false
	}
	if t.IsNumber[code] {
		whole, err := strconv.ParseInt(t.Values[code], 10, 64)
		if err == nil {
			return wholeKey(whole), true
		}
		// An integer that is out of range would lose digits as a float.
		number, notFloat := strconv.ParseFloat(t.Values[code], 64)
		if notFloat == nil && !errors.Is(err, strconv.ErrRange) {
			return floatKey(number), !math.IsNaN(number)
		}
	}
	return Key{code: code}, true
}

// Number returns a cell of a column of integers or floats.
func (t *Table) Number(at Cell) (number float64, isNumber bool) {
	switch c := t.Columns[at.Column]; {
	case c.Integers != nil:
		return float64(c.Integers[at.Row]), true
	case c.Floats != nil:
		return c.Floats[at.Row], true
	}
	return 0, false
}

// Text spells a cell as a file would have it, with every digit. It is empty for a missing value.
func (t *Table) Text(at Cell) string {
	c := t.Columns[at.Column]
	switch {
	case c.Integers != nil:
		return strconv.FormatInt(c.Integers[at.Row], 10)
	case c.Floats != nil:
		return spell(c.Floats[at.Row])
	case c.Codes[at.Row] == None:
		return ""
	}
	return t.Values[c.Codes[at.Row]]
}

func spell(number float64) string {
	switch {
	case math.IsNaN(number):
		return ""
	case isWhole(number):
		return strconv.FormatInt(int64(number), 10)
	}
	return strconv.FormatFloat(number, 'g', -1, 64)
}
