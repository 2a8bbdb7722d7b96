package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
)

// choice has the readings of one matter that remain plausible, the most likely first,
// and why there are several.
type choice[T any] struct {
	options []T
	doubt   string
}

func settled[T any](only T) choice[T] { return choice[T]{options: []T{only}} }

func inDoubt[T any](options []T, doubt string, arguments ...any) choice[T] {
	return choice[T]{options, fmt.Sprintf(doubt, arguments...)}
}

// ends returns the pairs of columns that may be the ends. The user's word comes first,
// then headings that name them, then the values.
func (e *evidence) ends(source, target, weight int) (choice[pair], error) {
	if source != heading.None && target != heading.None {
		return settled(pair{source, target}), nil
	}
	switch named, found := namedEnds(e.headings); {
	case !found:
	case source != heading.None:
		return settled(pair{source, named.target}), nil
	case target != heading.None:
		return settled(pair{named.source, target}), nil
	case e.areTimes(named):
		e.column(named.source).timed, e.column(named.target).timed = true, true
	default:
		return e.checkNamed(named), nil
	}
	if len(e.rows) == 0 || e.width <= 2 && e.headings == nil && source == heading.None && target == heading.None {
		return settled(pair{max(source, 0), max(target, 1)}), nil
	}
	pairs := e.candidates(source, target, weight)
	switch {
	case len(pairs) == 1 && (source != heading.None || target != heading.None || !e.lacksAnEnd(pairs[0])):
		return settled(pairs[0]), nil
	case len(pairs) == 1:
		return choice[pair]{}, text.Faultf(e.header.Line, "the header %s names no two columns of vertices; if this is no table of vertices "+
			"and no column is missing, pass Options.Source %d Options.Target %d", text.QuoteAll(e.headings), pairs[0].source+1, pairs[0].target+1)
	case len(pairs) > 1:
		return e.byValues(pairs), nil
	case e.headings == nil:
		// Reading will name the first line that lacks an end.
		first := e.filled()[0].index
		return settled(pair{first, first + 1}), nil
	}
	return choice[pair]{}, text.Faultf(e.header.Line, "the header %s names no two columns of vertices; set Options.Source and Options.Target", text.QuoteAll(e.headings))
}

// lacksAnEnd reports whether one of the only two columns left has another role by its heading.
func (e *evidence) lacksAnEnd(p pair) bool {
	hasOtherRole := func(c *column) bool {
		isID := heading.Is(c.heading, "id") && c.isKey() && len(e.rows) >= fewRows
		return isID || c.timed && c.neverFalls() || e.isIndex(c) && c.countsUp() && len(e.rows) >= fewRows
	}
	return e.headings != nil && (hasOtherRole(e.column(p.source)) || hasOtherRole(e.column(p.target))) && !e.sharesNames(p)
}

// areTimes finds headings such as start and end above the times of a contact.
func (e *evidence) areTimes(p pair) bool {
	if e.width < 4 || heading.Is(e.headings[p.source], "source") {
		return false
	}
	isTime := func(c *column) bool { return c.kind == date || c.timed }
	x, y := e.column(p.source), e.column(p.target)
	if isTime(x) && isTime(y) {
		return true
	}
	if !x.isNumeric() || !y.isNumeric() || !heading.Is(x.heading, "start", "from") {
		return false
	}
	// An interval never ends before it starts, and other columns then have the ends.
	for i := range min(len(x.numbers), len(y.numbers)) {
		if x.numbers[i] > y.numbers[i] {
			return false
		}
	}
	others := slices.DeleteFunc(e.candidates(heading.None, heading.None, heading.None), p.meets)
	return slices.ContainsFunc(others, e.isConvincing) && (heading.Is(x.heading, "start") || x.isEpoch() || x.isYear())
}

// checkNamed finds "regulator, target, source", where the source is a database.
func (e *evidence) checkNamed(named pair) choice[pair] {
	if named.source < named.target || named.target == 0 || !heading.Is(e.headings[named.source], "source") {
		return settled(named)
	}
	before := e.column(named.target - 1)
	if before.kind != word || e.isIndex(before) || e.overlap(named).shared > 0 || len(before.count) <= len(e.column(named.source).count) {
		return settled(named)
	}
	return inDoubt([]pair{{before.index, named.target}, named}, "%s may say where each edge was found", e.column(named.source))
}

// candidates returns the pairs of columns that neither the user nor a heading rules out.
// The first is the customary one, of the first two columns.
func (e *evidence) candidates(source, target, weight int) (pairs []pair) {
	columns := slices.DeleteFunc(e.filled(), func(c *column) bool {
		isWeight := c.isNumeric() && c.index == weightColumn(e.headings, noEnds) && (weight == heading.None || e.width <= 3)
		return c.index != source && c.index != target && (c.index == weight || isWeight)
	})
	for _, unfit := range []func(*column) bool{
		e.isIndex,
		func(c *column) bool { return c.kind == date || c.timed },
		func(c *column) bool { return c.index > 1 && 2*len(e.rows) > 3*c.filled() },
	} {
		fit := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return c.index != source && c.index != target && unfit(c) })
		if len(fit) >= 2 {
			columns = fit
		}
	}
	for i, x := range columns {
		for _, y := range columns[i+1:] {
			switch p := (pair{x.index, y.index}); {
			case source != heading.None && !p.has(source), target != heading.None && !p.has(target):
			case y.index == source || x.index == target:
				pairs = append(pairs, pair{y.index, x.index})
			default:
				pairs = append(pairs, p)
			}
		}
	}
	return pairs
}

// byValues keeps the customary pair unless the values speak against it.
func (e *evidence) byValues(pairs []pair) choice[pair] {
	customary := pairs[0]
	if paired, found := e.byPairedHeadings(pairs); found {
		return paired
	}
	rivals := slices.DeleteFunc(slices.Clone(pairs[1:]), func(p pair) bool { return !e.challenges(p, customary) })
	if len(rivals) == 0 && e.sharesNames(customary) {
		return settled(customary)
	}
	if len(rivals) == 0 {
		return e.twoSides(pairs)
	}
	found := slices.Clone(rivals)
	rivals = slices.DeleteFunc(rivals, func(p pair) bool {
		return slices.ContainsFunc(found, func(ends pair) bool { return e.areClassesOf(p, ends) })
	})
	// Words are surer than numbers.
	slices.SortStableFunc(rivals, func(p, q pair) int {
		return cmp.Or(cmp.Compare(e.column(p.source).kind, e.column(q.source).kind), cmp.Compare(e.strength(q), e.strength(p)))
	})
	best := rivals[0]
	rivals = slices.DeleteFunc(rivals, func(p pair) bool { return p != best && e.outshines(best, p) })
	if len(rivals) == 1 && e.replaces(best, customary) {
		return settled(best)
	}
	displaced := e.column(customary.source)
	if best.has(displaced.index) {
		displaced = e.column(customary.target)
	}
	return inDoubt(append(rivals, customary), "%s %s", displaced, looksLike(displaced))
}

func looksLike(c *column) string {
	switch {
	case c.countsUp():
		return "looks like row numbers"
	case c.neverFalls() || c.isEpoch():
		return "looks like times"
	}
	return "may hold no vertices"
}

// byPairedHeadings follows headings such as node1 and node2, unless they are those of
// an attribute of the ends.
func (e *evidence) byPairedHeadings(pairs []pair) (c choice[pair], found bool) {
	customary, best := pairs[0], noEnds
	for _, p := range pairedEnds(e.headings) {
		allowed := slices.Contains(pairs, p) || slices.Contains(pairs, pair{p.target, p.source})
		if allowed && e.column(p.source).kind != fraction && (best == noEnds || e.overlap(p).names > e.overlap(best).names) {
			best = p
		}
	}
	if best == noEnds {
		return c, false
	}
	for _, p := range pairs {
		if !p.meets(best) && e.isConvincing(p) && e.overlap(p).names > e.overlap(best).names &&
			!e.isExplained(e.column(p.source)) && !e.isExplained(e.column(p.target)) {
			return c, false
		}
	}
	inPlace := best.has(customary.source) && best.has(customary.target)
	return settled(best), inPlace || e.sharesNames(best) || e.column(best.source).kind == word
}
