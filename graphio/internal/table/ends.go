package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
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

// ends returns the pairs of columns that may be the ends. The user's word comes first, then
// the format and the headings, then the values.
func (e *evidence) ends() (choice[pair], error) {
	source, noSource := e.askedColumn(e.options.Source)
	target, noTarget := e.askedColumn(e.options.Target)
	weight, noWeight := e.askedColumn(e.options.Weight)
	if err := cmp.Or(noSource, noTarget, noWeight); err != nil {
		return choice[pair]{}, err
	}
	if asked := (pair{source, target}); asked != noEnds {
		return e.completeEnds(asked, weight)
	}
	named, isNamed := namedEnds(e.headings)
	switch joined := e.joinedColumn(); {
	case joined != heading.None:
		return settled(pair{joined, joined}), nil
	case e.konect, e.hasDictionaries():
		return settled(firstTwo), nil
	case isNamed && e.areTimes(named):
		e.column(named.source).timed = true
		e.column(named.target).timed = true
	case isNamed:
		return e.checkNamed(named), nil
	case len(e.rows) == 0, e.width <= 2 && e.headings == nil:
		return settled(firstTwo), nil
	}
	return e.byValues(e.candidates(noEnds, weight))
}

// completeEnds finds the other end, if the user has chosen only one.
func (e *evidence) completeEnds(p pair, weight int) (choice[pair], error) {
	usual, isNamed := namedEnds(e.headings)
	if !isNamed && p.has(heading.None) && len(e.rows) > 0 {
		return e.byValues(e.candidates(p, weight))
	}
	if !isNamed {
		usual = firstTwo
	}
	if p.source == heading.None {
		p.source = usual.source
	}
	if p.target == heading.None {
		p.target = usual.target
	}
	if p.source == p.target {
		return choice[pair]{}, text.Faultf(0, "source and target are the same column; "+
			"set both %s and %s", option.Source, option.Target)
	}
	return settled(p), nil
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
	others := slices.DeleteFunc(e.candidates(noEnds, heading.None), p.meets)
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
func (e *evidence) candidates(asked pair, weight int) (pairs []pair) {
	source, target := asked.source, asked.target
	columns := slices.DeleteFunc(e.filled(), func(c *column) bool {
		isWeight := c.isNumeric() && c.index == weightColumn(e.headings, noEnds) && (weight == heading.None || e.width <= 3)
		return !asked.has(c.index) && (c.index == weight || isWeight)
	})
	for _, unfit := range []func(*column) bool{
		e.isIndex,
		func(c *column) bool { return c.kind == date || c.timed },
		func(c *column) bool { return c.index > 1 && 2*len(e.rows) > 3*c.filled() },
	} {
		fit := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !asked.has(c.index) && unfit(c) })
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
func (e *evidence) byValues(pairs []pair) (choice[pair], error) {
	switch {
	case len(pairs) == 1:
		return settled(pairs[0]), nil
	case len(pairs) == 0 && e.headings == nil:
		// Reading will name the first line that lacks an end.
		first := delimited.FirstFilledColumn(e.rows)
		return settled(pair{first, first + 1}), nil
	case len(pairs) == 0:
		return choice[pair]{}, e.askForEnds("the header names no two columns for the ends")
	}
	ends, found := e.byPairedHeadings(pairs)
	if !found {
		ends, found = e.bySharedNames(pairs)
	}
	if !found {
		return inDoubt(pairs, noNamedEnds), nil
	}
	return settled(ends), nil
}

// bySharedNames finds the customary pair if it has no rival, and a rival if that is beyond doubt.
func (e *evidence) bySharedNames(pairs []pair) (ends pair, found bool) {
	customary := pairs[0]
	rivals := slices.DeleteFunc(slices.Clone(pairs[1:]), func(p pair) bool { return !e.challenges(p, customary) })
	if len(rivals) == 0 && e.sharesNames(customary) {
		return customary, true
	}
	if len(rivals) == 0 {
		return e.twoSides(pairs)
	}
	rivals = slices.DeleteFunc(slices.Clone(rivals), func(p pair) bool {
		return slices.ContainsFunc(rivals, func(ends pair) bool { return e.areClassesOf(p, ends) })
	})
	// Words are surer than numbers.
	best := slices.MinFunc(rivals, func(p, q pair) int {
		byKind := cmp.Compare(e.column(p.source).kind, e.column(q.source).kind)
		return cmp.Or(byKind, cmp.Compare(e.strength(q), e.strength(p)))
	})
	hasEqual := slices.ContainsFunc(rivals, func(p pair) bool { return p != best && !e.outshines(best, p) })
	return best, !hasEqual && e.replaces(best, customary)
}

// byPairedHeadings follows headings such as node1 and node2, unless they are those of
// an attribute of the ends.
func (e *evidence) byPairedHeadings(pairs []pair) (ends pair, found bool) {
	customary, best := pairs[0], noEnds
	for _, p := range pairedEnds(e.headings) {
		allowed := slices.Contains(pairs, p) || slices.Contains(pairs, pair{p.target, p.source})
		if allowed && e.column(p.source).kind != fraction && (best == noEnds || e.overlap(p).names > e.overlap(best).names) {
			best = p
		}
	}
	if best == noEnds {
		return noEnds, false
	}
	for _, p := range pairs {
		if !p.meets(best) && e.isConvincing(p) && e.overlap(p).names > e.overlap(best).names &&
			!e.isExplained(e.column(p.source)) && !e.isExplained(e.column(p.target)) {
			return noEnds, false
		}
	}
	return best, best.meets(customary) || e.sharesNames(best) || e.column(best.source).kind == word
}
