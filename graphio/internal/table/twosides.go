package table

import "slices"

// twoSides chooses among columns that share no names.
func (e *evidence) twoSides(pairs []pair) choice[pair] {
	customary := pairs[0]
	var columns []*column
	for _, c := range e.filled() {
		if slices.ContainsFunc(pairs, func(p pair) bool { return p.has(c.index) }) {
			columns = append(columns, c)
		}
	}
	unfit := e.unfitEnd(customary, columns)
	if unfit == nil {
		return settled(customary)
	}
	plausible := slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool {
		return slices.ContainsFunc([]*column{e.column(p.source), e.column(p.target)}, func(c *column) bool {
			return c.kind == fraction || c.isSurelyTime() && !c.isConstant()
		})
	})
	// An end that has each name once would make a forest of stars.
	likely := slices.DeleteFunc(slices.Clone(plausible), func(p pair) bool { return e.column(p.source).countsUp() || e.column(p.target).countsUp() })
	if len(likely) == 1 && e.column(likely[0].source).kind == word && e.column(likely[0].target).kind == word {
		if x, y := e.column(likely[0].source), e.column(likely[0].target); !x.isKey() && !y.isKey() || !e.complete {
			return settled(likely[0])
		}
	}
	for _, p := range append(plausible, customary) {
		if !slices.Contains(likely, p) {
			likely = append(likely, p)
		}
	}
	if len(likely) == 1 {
		likely = pairs
	}
	return inDoubt(likely, "%s %s", unfit, looksLike(unfit))
}

// unfitEnd returns a customary end that looks less like one than another column does.
func (e *evidence) unfitEnd(customary pair, columns []*column) *column {
	first, second := e.column(customary.source), e.column(customary.target)
	if e.hasCounter(customary) && first.countsUp() {
		return first
	} else if e.hasCounter(customary) {
		return second
	}
	isMatching := first.isKey() && second.isKey() && first.kind == second.kind
	for _, end := range []*column{first, second} {
		for _, other := range columns {
			if !customary.has(other.index) && e.isLessFit(end, other, isMatching || e.isNumbered(customary) && e.overlap(customary).shared == 0) {
				return end
			}
		}
	}
	return nil
}

// isLessFit compares a customary end with another column. regular says that the customary
// ends form a matching or a numbered star, which explains their patterns.
func (e *evidence) isLessFit(end, other *column, regular bool) bool {
	switch {
	case end.kind == fraction:
		return true
	case other.kind == fraction, other.kind == date, other.isConstant(), other.isEpoch() && !end.isEpoch(), len(e.rows) < fewRows:
		return false
	case end.kind == word && other.kind == word:
		return !regular && (len(end.count) < len(other.count) && !other.isKey() || end.isKey() && !other.isKey() || end.isConstant())
	case end.kind == word:
		return end.isConstant() && e.width > 3
	case other.kind == word:
		return len(other.count) >= len(end.count) || e.isExplained(end) || end.rises() || end.isCountLike() && len(other.count) > 2
	case regular:
		return false
	}
	if end.countsUp() {
		return len(e.rows) >= manyRows && !(other.isCountLike() && end.greatest <= 20 && e.hasSmallNumbers(pair{0, 1}))
	}
	return end.isSurelyTime() && !other.isCountLike() || end.isEpoch() && end.neverFalls() || end.rises() && !end.isCountLike() && !other.isCountLike()
}
