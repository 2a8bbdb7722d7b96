package table

import "slices"

// twoSides chooses among columns that share no names: the customary pair, unless another
// column looks more like an end. Then only the sole two columns of names will do.
func (e *evidence) twoSides(pairs []pair) (ends pair, found bool) {
	customary := pairs[0]
	columns := slices.DeleteFunc(e.filled(), func(c *column) bool {
		return !slices.ContainsFunc(pairs, func(p pair) bool { return p.has(c.index) })
	})
	first, second := e.column(customary.source), e.column(customary.target)
	isMatching := first.isKey() && second.isKey() && first.kind == second.kind
	regular := isMatching || e.isNumbered(customary) && e.overlap(customary).shared == 0
	isFitter := func(c *column) bool {
		return !customary.has(c.index) && (e.isLessFit(first, c, regular) || e.isLessFit(second, c, regular))
	}
	// Two ends and then a column named weight are the most common table of all.
	precedeWeight := customary == firstTwo && weightColumn(e.headings, customary) == 2
	if !e.hasCounter(customary) && (precedeWeight || !slices.ContainsFunc(columns, isFitter)) {
		return customary, true
	}
	isNoEnd := func(c *column) bool {
		return c.kind == fraction || c.isSurelyTime() && !c.isConstant() || c.countsUp()
	}
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool {
		return isNoEnd(e.column(p.source)) || isNoEnd(e.column(p.target))
	})
	if len(pairs) != 1 {
		return noEnds, false
	}
	// An end that has each name once would make a forest of stars.
	isSide := func(c *column) bool { return c.kind == word && (!c.isKey() || !e.complete) }
	return pairs[0], isSide(e.column(pairs[0].source)) && isSide(e.column(pairs[0].target))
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
