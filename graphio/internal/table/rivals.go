package table

// The first two columns are the ends by custom, and a third is the weight. These rules
// say when the values overrule that. Weights and ids are often small whole numbers alike,
// so the rules ask for more than chance gives in a small table.

// isConvincing reports whether two columns look like the ends of a one-mode graph.
func (e *evidence) isConvincing(p pair) bool {
	x, y := e.column(p.source), e.column(p.target)
	switch {
	case x.kind != y.kind, x.kind == date, x.kind == fraction, !e.sharesNames(p):
		return false
	case x.kind == word:
		return 3*e.overlap(p).loops <= len(e.rows)
	}
	return len(e.rows) >= fewRows && e.hasFewLoops(p)
}

// strength ranks convincing pairs.
func (e *evidence) strength(p pair) float64 {
	o := e.overlap(p)
	if e.column(p.source).countsUp() || e.column(p.target).countsUp() {
		return o.share * float64(o.shared) / 4
	}
	return o.share * float64(max(o.shared, 1))
}

// outshines reports whether one convincing pair leaves no room for another.
func (e *evidence) outshines(best, other pair) bool {
	if e.column(best.source).kind == word && e.column(other.source).kind != word {
		return e.overlap(best).pairs >= e.overlap(other).pairs || e.isExplained(e.column(other.source)) || e.isExplained(e.column(other.target))
	}
	// Ids and names of the same ends give the same graph.
	if !best.meets(other) && e.overlap(best) == e.overlap(other) && !e.spaced {
		return true
	}
	return e.strength(best) >= 2*e.strength(other)
}

// challenges reports whether a pair is a plausible rival of the customary one.
func (e *evidence) challenges(rival, customary pair) bool {
	if !e.isConvincing(rival) {
		return false
	}
	theirs, ours := e.overlap(rival), e.overlap(customary)
	first, second := e.column(customary.source), e.column(customary.target)
	switch {
	case e.hasCounter(customary):
		return true
	case first.kind == word && second.kind == word:
		// Spaces may have cut names in two.
		return e.column(rival.source).kind == word && (!e.sharesNames(customary) || theirs.pairs > ours.pairs && theirs.share >= ours.share) ||
			!e.isConvincing(customary) && !rival.meets(customary) && theirs.pairs > ours.pairs
	case e.column(rival.source).kind == word:
		return !e.isConvincing(customary) || theirs.pairs >= ours.pairs || first.countsUp() || second.countsUp()
	case first.kind != whole || second.kind != whole:
		return first.kind != second.kind || !e.sharesNames(customary)
	}
	return e.challengesNumbers(rival, customary)
}

// challengesNumbers compares two pairs of columns that all have whole numbers.
func (e *evidence) challengesNumbers(rival, customary pair) bool {
	theirs, ours := e.overlap(rival), e.overlap(customary)
	first, second := e.column(customary.source), e.column(customary.target)
	// Custom is strong only for three columns without a header.
	strongCustom := e.width == 3 && e.positional
	switch {
	case len(e.rows) >= manyRows && (first.countsUp() && !rival.has(first.index) || second.countsUp() && !rival.has(second.index)):
		// A path, a cycle or a tree may be listed vertex by vertex.
		isChain := ours.share >= 0.7 && ours.loops == 0 && first.isKey() && second.isKey()
		isGraph := theirs.share >= 0.5 && (e.isNumbered(rival) || len(e.rows) >= 2*manyRows)
		if isTree := strongCustom && ours.flaws() == 0 && ours.share >= 0.3; isTree {
			return !isChain && isGraph && theirs.flaws() == 0 && theirs.share >= ours.share
		}
		return !isChain && (ours.shared == 0 || ours.loops > 0 || isGraph || !strongCustom)
	case ours.share < 0.1 && !e.isNumbered(customary):
		return theirs.share >= 0.3 && (theirs.shared >= 3 || !e.complete) && (len(e.rows) >= 2*manyRows || !e.hasSmallNumbers(customary))
	case e.isSortedBy(customary) && ours.share >= 0.3:
		return false
	case !strongCustom && theirs.flaws() < ours.flaws() && theirs.share >= ours.share-0.2:
		return true
	case !strongCustom:
		return theirs.flaws() <= ours.flaws() && e.strength(rival) > 1.2*e.strength(customary)
	case ours.flaws() >= 2 && theirs.flaws() == 0 && theirs.share >= max(0.5, ours.share-0.2) && e.isNoAccident(rival, customary):
		return true
	case !e.hasFewLoops(customary) && ours.loops >= 2 && theirs.loops == 0:
		return theirs.shared >= 10 && theirs.share >= ours.share+0.25
	}
	return theirs.shared >= 10 && theirs.share >= ours.share+0.4 && theirs.loops <= ours.loops && !first.isConstant()
}

// isNoAccident reports whether chance would have given the rival several loops and repeats.
// Less is needed where the customary weights would include 0, as ids do and weights do not.
func (e *evidence) isNoAccident(rival, customary pair) bool {
	if weight := e.column(customary.target + 1); weight.kind == whole && weight.least == 0 {
		return e.expectedFlaws(rival) >= 2.5
	}
	return e.expectedFlaws(rival) >= 4
}

// hasSmallNumbers finds the ends of a small graph, which any weight may resemble.
func (e *evidence) hasSmallNumbers(p pair) bool {
	return max(e.column(p.source).greatest, e.column(p.target).greatest) <= 20
}

// isExplained reports whether a column has a likely role other than that of an end.
func (e *evidence) isExplained(c *column) bool {
	return c.kind == fraction || c.isSurelyTime() || c.countsUp() || c.rises() && c.isKey() || c.isConstant()
}

// replaces reports whether a rival is so much better that the customary pair is not
// worth offering.
func (e *evidence) replaces(rival, customary pair) bool {
	theirs, ours := e.overlap(rival), e.overlap(customary)
	inWords := e.column(rival.source).kind == word
	isSimple := theirs.flaws() == 0 && e.expectedFlaws(rival) >= 3
	for _, c := range []*column{e.column(customary.source), e.column(customary.target)} {
		// A class or a relation has few values.
		isClass := c.kind == word && 2*len(c.count) <= theirs.names && (inWords || isSimple) || inWords && c.isNumeric()
		isTime := c.rises() && theirs.names >= 2*manyRows && theirs.loops == 0 && theirs.share >= 0.7
		switch {
		case rival.has(c.index), e.isExplained(c), isTime:
		case isClass && theirs.pairs >= ours.pairs, inWords && c.isKey() && e.hasFewLoops(rival) && theirs.share >= 0.5:
		default:
			return false
		}
	}
	if inWords {
		return e.hasFewLoops(rival) && theirs.names >= 3 && (rival.meets(customary) || !e.sharesNames(customary) || 2*theirs.pairs > ours.pairs)
	}
	return theirs.share >= 0.5 && theirs.loops == 0 && (ours.shared == 0 || isSimple && !e.positional && ours.flaws() > 0 || 4*ours.share <= theirs.share && theirs.shared >= 10)
}

// areClassesOf reports whether two columns give a class of each end, such as its ward: one
// value for each name, and fewer values than names.
func (e *evidence) areClassesOf(classes, ends pair) bool {
	if classes.meets(ends) || 2*e.overlap(classes).names > e.overlap(ends).names {
		return false
	}
	classOf := map[string]string{}
	for _, p := range []pair{{ends.source, classes.source}, {ends.target, classes.target}} {
		for row, name := range e.column(p.source).values {
			class := e.column(p.target).values[row]
			if earlier, seen := classOf[name]; seen && earlier != class {
				return false
			}
			classOf[name] = class
		}
	}
	return true
}
