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
		return settled(heading.None)
	case len(numeric) == 0:
		return settled(heading.None)
	case len(numeric) > 1:
		return inDoubt(append(numeric, heading.None), "%d columns may hold the weights", len(numeric))
	}
	return e.soleWeight(e.column(numeric[0]), next)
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

// soleWeight judges the only column that could be the weight. next follows the ends.
func (e *evidence) soleWeight(c *column, next int) choice[int] {
	either := []int{c.index, heading.None}
	switch {
	case c.isEpoch(), c.isYear():
		return inDoubt([]int{heading.None, c.index}, "%s looks like times", c)
	case c.countsUp() && len(e.rows) >= manyRows:
		return inDoubt(either, "%s counts up, as row numbers do", c)
	case c.kind == whole && c.rises() && !areSortedCounts(c):
		return inDoubt(either, "%s looks like times, since it never falls", c)
	case c.index < next && (c.kind != fraction || c.rises()):
		return inDoubt(either, "%s stands before an end, where weights seldom do", c)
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
	// A contact recurs at another time, but an edge seldom recurs with another weight.
	earlier, recurring := map[[2]string]string{}, 0
	for i, value := range c.values {
		edge := [2]string{e.column(ends.source).values[i], e.column(ends.target).values[i]}
		if before, seen := earlier[edge]; seen && before != value {
			recurring++
		}
		earlier[edge] = value
	}
	return recurring >= 3 && 10*recurring >= len(c.values)
}

func (e *evidence) isRowNumber(c *column, ends pair) bool {
	if e.isIndex(c) {
		return true
	}
	leads := c.index < max(ends.source, ends.target)
	return c.countsUp() && (leads && (c.index == 0 && c.least <= 1 || len(e.rows) >= manyRows) ||
		len(e.rows) >= manyRows && (!e.positional || e.hasOtherNumbers(c, ends)))
}

// hasOtherNumbers reports whether another column makes a better weight.
func (e *evidence) hasOtherNumbers(c *column, ends pair) bool {
	return slices.ContainsFunc(e.filled(), func(other *column) bool {
		return other != c && !ends.has(other.index) && other.isNumeric() && !other.isEpoch() && !other.neverFalls()
	})
}
