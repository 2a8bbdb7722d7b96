package table

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
)

// weights returns the columns that may be the weight, given the ends. heading.None among
// them stands for a graph without weights.
func (e *evidence) weights(ends pair) choice[int] {
	// Any fault in the user's choice was found along with the ends.
	asked, _ := e.askedColumn(e.options.Weight)
	switch named := weightColumn(e.headings, ends); {
	case e.options.Unweighted:
		return settled(heading.None)
	case asked != heading.None:
		return settled(asked)
	case e.hasDictionaries(), e.konect && !ends.has(2):
		return settled(2)
	case named != heading.None:
		return settled(named)
	}
	next := max(ends.source, ends.target) + 1
	if e.positional && e.width == 2 && next == 2 {
		// Some edges may have a weight, though most have none.
		return settled(next)
	}
	var numeric []int
	for _, c := range e.filled() {
		if !ends.has(c.index) && e.mayBeWeight(c, ends) && !e.isTime(c, ends) && !e.isRowNumber(c, ends) {
			numeric = append(numeric, c.index)
		}
	}
	switch {
	case !e.positional:
		return e.signs(numeric)
	case len(numeric) == 0:
		return settled(heading.None)
	case len(numeric) > 1:
		return inDoubt(append(numeric, heading.None), "%d columns may hold the weights", len(numeric))
	}
	return e.soleWeight(e.column(numeric[0]), ends)
}

// signs chooses among columns whose headings do not mean a weight. A user who says what to do
// with negative weights expects some, so a column that has them is meant.
func (e *evidence) signs(numeric []int) choice[int] {
	signed := slices.DeleteFunc(numeric, func(index int) bool { return e.column(index).least >= 0 })
	if e.options.Negative == "" || len(signed) == 0 {
		return settled(heading.None)
	}
	if len(signed) > 1 {
		return inDoubt(signed, "%d columns have negative values", len(signed))
	}
	return settled(signed[0])
}

// mayBeWeight lets a column of amounts such as "5 kg" fail as a weight, so that it is not
// dropped without a word.
func (e *evidence) mayBeWeight(c *column, ends pair) bool {
	if c.isNumeric() {
		return true
	}
	if c.kind != word || c.index != 2 || ends.has(3) || max(ends.source, ends.target) != 1 {
		return false
	}
	return slices.ContainsFunc(c.values, func(value string) bool {
		value = strings.TrimLeft(value, "$€£<>~ ")
		return value != "" && strings.IndexByte("0123456789{", value[0]) >= 0
	})
}

// soleWeight judges the only column that could be the weight.
func (e *evidence) soleWeight(c *column, ends pair) choice[int] {
	either := []int{c.index, heading.None}
	next := max(ends.source, ends.target) + 1
	// A plain list may well be sorted by weight, or have ranks for weights.
	isPlain := e.width == 3 && c.index == next && e.recurrences(c, ends) == 0
	switch {
	case c.isEpoch(), c.isYear():
		return inDoubt(either, "%s looks like times", c)
	case c.countsUp() && len(e.rows) >= manyRows && (!isPlain || c.least == 0):
		return inDoubt(either, "%s counts up, as row numbers do", c)
	case c.kind == whole && c.rises() && !isPlain && !areSortedCounts(c):
		return inDoubt(either, "%s looks like times, since it never falls", c)
	case c.index < next && (c.kind != fraction || c.rises()):
		return inDoubt(either, "%s stands before an end, where weights seldom do", c)
	case c.index > next && c.hasManyZeros():
		return inDoubt(either, "%s stands apart from the ends, and its zeros would drop many edges", c)
	}
	return settled(c.index)
}

// areSortedCounts finds weights in rising order, of which most are 1.
func areSortedCounts(c *column) bool { return c.least == 1 && 5*c.count["1"] >= 2*len(c.values) }

// isTime reports whether the evidence settles that a column beside the ends has times.
func (e *evidence) isTime(c *column, ends pair) bool {
	switch {
	case c.isSurelyTime():
		return true
	case c.isEpoch():
		return e.hasOtherNumbers(c, ends)
	case !c.rises() || c.countsUp():
		return false
	case c.kind == whole && !c.isCountLike() && c.index < min(ends.source, ends.target):
		return true
	}
	recurring := e.recurrences(c, ends)
	return recurring >= 3 && 10*recurring >= len(c.values)
}

// recurrences counts the rows that repeat a pair with another value. A contact recurs at
// another time, but an edge seldom recurs with another weight.
func (e *evidence) recurrences(c *column, ends pair) (count int) {
	earlier := map[[2]string]string{}
	for i, value := range c.values {
		edge := [2]string{e.column(ends.source).values[i], e.column(ends.target).values[i]}
		if before, seen := earlier[edge]; seen && before != value {
			count++
		}
		earlier[edge] = value
	}
	return count
}

func (e *evidence) isRowNumber(c *column, ends pair) bool {
	if e.isIndex(c) {
		return true
	}
	isLong := len(e.rows) >= manyRows
	if c.index < max(ends.source, ends.target) {
		return c.countsUp() && (isLong || c.index == 0 && c.least <= 1)
	}
	return c.countsUp() && isLong && e.positional && e.hasOtherNumbers(c, ends)
}

// hasOtherNumbers reports whether another column makes a better weight.
func (e *evidence) hasOtherNumbers(c *column, ends pair) bool {
	return slices.ContainsFunc(e.filled(), func(other *column) bool {
		return other != c && !ends.has(other.index) && other.isNumeric() && !other.isEpoch() && !other.neverFalls()
	})
}
