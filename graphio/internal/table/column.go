package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/suspect"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

const (
	// Only so many columns are searched for the ends.
	maxColumns = 64
	// In fewer rows than fewRows, no pattern means anything. From manyRows on, one that
	// has no exception is no accident.
	fewRows  = 4
	manyRows = 6
)

// kind is what most values of a column are.
type kind int

const (
	blank kind = iota
	word
	date
	whole
	fraction
)

// column has what the sampled values of one say about its role.
type column struct {
	index   int
	heading string
	kind    kind
	// values has a field for each row, with 2 in place of 2.0. count has those not blank.
	values []string
	count  map[string]int
	// numbers has the values that are numbers, in order.
	numbers         []float64
	least, greatest float64
	// pointed says that all are whole numbers with a decimal point, as pandas writes a
	// column that once had a missing value.
	pointed bool
	// timed says that the headings make it a time, or one end of an interval.
	timed bool
}

var datePattern = lazy.Regexp(
	`^(\d{4}[-/]\d\d?([-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})|\d\d?:\d\d(:\d\d(\.\d+)?)?)([T ]\d.*)?$`)

func isDate(field string) bool {
	return field != "" && field[0] <= '9' && datePattern().MatchString(field)
}

func profile(index int, h string, rows []delimited.Row) *column {
	c := &column{index: index, heading: h, values: make([]string, len(rows)), count: map[string]int{}}
	filled, dates, fractions, pointed := 0, 0, 0, 0
	for i, row := range rows {
		field := row.Field(index)
		if field == "" || suspect.IsMissing(field) {
			continue
		}
		if number, ok := text.ParseNumber(field); ok {
			c.numbers = append(c.numbers, number)
			if number != math.Trunc(number) || number < 0 {
				fractions++
			} else if digits, cut := strings.CutSuffix(field, ".0"); cut {
				field, pointed = digits, pointed+1
			}
		} else if isDate(field) {
			dates++
		}
		c.values[i] = field
		c.count[field]++
		filled++
	}
	switch {
	case filled == 0:
	case 2*len(c.numbers) >= filled:
		c.kind, c.least, c.greatest, c.pointed = whole, slices.Min(c.numbers), slices.Max(c.numbers), pointed == filled
		if fractions > 0 {
			c.kind = fraction
		}
	case dates == filled:
		c.kind = date
	default:
		c.kind = word
	}
	c.timed = c.isNumeric() && isTimeHeading(h)
	return c
}

func (c *column) String() string { return describeColumn(c.index, c.heading) }

func describeColumn(index int, h string) string {
	if h != "" {
		return "column " + text.Quote(h)
	}
	return fmt.Sprintf("column %d", index+1)
}

func (c *column) isNumeric() bool { return c.kind == whole || c.kind == fraction }

func (c *column) isConstant() bool { return len(c.count) == 1 && len(c.values) > 1 }

// isKey reports whether no value recurs.
func (c *column) isKey() bool { return len(c.count) == len(c.values) }

func (c *column) filled() (count int) {
	for _, times := range c.count {
		count += times
	}
	return count
}

// hasGaps reports whether a row lacks a value, which no end may.
func (c *column) hasGaps() bool { return slices.Contains(c.values, "") }

func (c *column) neverFalls() bool {
	return c.isNumeric() && len(c.numbers) == len(c.values) && c.least < c.greatest && slices.IsSorted(c.numbers)
}

// orders is the logarithm to base 10 of the number of different orders of the values. If
// they never fall, that is the evidence that it is no accident.
func (c *column) orders() float64 {
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value / math.Ln10
	}
	orders := logFactorial(len(c.values))
	for _, count := range c.count {
		orders -= logFactorial(count)
	}
	return orders
}

// rises reports whether the values never fall, beyond what chance gives. Small weights
// are so common that they need more evidence.
func (c *column) rises() bool {
	if !c.neverFalls() {
		return false
	}
	if c.greatest <= 20 {
		return len(c.count) >= 3 && c.orders() >= 5
	}
	return c.orders() >= 2
}

// countsUp allows for a few rows that were deleted, or that the sample skips.
func (c *column) countsUp() bool {
	if c.kind != whole || !c.neverFalls() || !c.isKey() {
		return false
	}
	steps := 0
	for i := 1; i < len(c.numbers); i++ {
		if c.numbers[i] == c.numbers[i-1]+1 {
			steps++
		}
	}
	return 10*steps >= 9*(len(c.numbers)-1)
}

// hasSigns finds a column of pluses and minuses. Minuses alone may mark blanks.
func (c *column) hasSigns() bool {
	minuses := c.count["-"] + c.count["−"]
	return c.count["+"] > 0 && minuses > 0 && c.count["+"]+minuses == c.filled()
}

// hasManyZeros finds flags, and the entries of a sparse matrix. One end may be so too, around a hub.
func (c *column) hasManyZeros() bool { return 4*c.count["0"] >= len(c.values) }

// isSparse leaves out a column of zeros alone, which may be the centre of a star.
func (c *column) isSparse() bool { return c.hasManyZeros() && len(c.count) > 1 }

// isCountLike reports whether the values begin as counts and ratings do.
func (c *column) isCountLike() bool { return c.kind == whole && c.least <= 5 }

// epochs are Unix times from 1980 to 2100, in seconds or a fraction of them, and dates
// written as 20240131 or 20240131235959.
var epochs = [][2]float64{{3e8, 4.2e9}, {3e11, 4.2e12}, {3e14, 4.2e15}, {3e17, 4.2e18}, {19000101, 21001231}, {19000101e6, 21001232e6}}

func (c *column) isEpoch() bool {
	return c.isNumeric() && len(c.numbers) > 1 && slices.ContainsFunc(epochs, func(span [2]float64) bool {
		return c.least >= span[0] && c.greatest <= span[1]
	})
}

func (c *column) isYear() bool {
	return c.kind == whole && len(c.count) > 1 && c.least >= 1900 && c.greatest <= 2100
}

// isSurelyTime does not rest on the size of the values alone, which ids may have too.
func (c *column) isSurelyTime() bool {
	return c.kind == date || c.timed || c.isEpoch() && c.neverFalls() && len(c.values) >= fewRows
}
