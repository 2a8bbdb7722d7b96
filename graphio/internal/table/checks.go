package table

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
)

// checkEnds finds columns that no reading should take for vertices without being told.
func (r reading) checkEnds() error {
	o := r.options
	if len(r.body) == 0 || o.Source+o.Target != "" || namesEnds(r.headings) || r.ends.source == r.ends.target {
		return nil
	}
	opens := func(field string) bool {
		return strings.IndexAny(field, "([") == 0 && !strings.ContainsAny(field, ")]")
	}
	first := r.body[0]
	switch {
	case r.listsVertices():
		return r.askForEnds("this looks like a table of vertices, not of edges")
	case o.Format != "" || r.konect:
	case all(r.body, r.ends.source, opens):
		return text.Faultf(first.Line, "the rows are in brackets, which would become part of the names; remove them")
	case len(r.body) == 1 && !r.hasHeadings() && len(first.Fields) > 2 && (first.Fields[0] == "" || !r.hasWeights()):
		return r.askForEnds("the only row may be the header of a matrix that is cut short")
	case r.width-r.held.labelColumns() >= wideTable && len(r.rows) >= fewRows &&
		r.column(r.ends.source).isSparse() && r.column(r.ends.target).isSparse():
		return r.askForEnds("this looks like a matrix, but that has no text after its first entries")
	}
	return nil
}

// listsVertices reports whether each row describes one vertex. Then most rows would be loops,
// as of an id and a label, or the heading of one end gives it another role.
func (r reading) listsVertices() bool {
	x, y := r.column(r.ends.source), r.column(r.ends.target)
	areLoops := 2*r.overlap(r.ends).loops > len(r.rows)
	if r.headings == nil || r.headingsNameEnds() {
		// A plain list may have loops alone, as modmax writes isolated vertices.
		return r.headings == nil && areLoops && r.width >= wideTable && x.isKey() && !r.konect
	}
	hasOtherRole := func(c *column) bool {
		isID := heading.Is(c.heading, "id", "label") && c.isKey() || r.isIndex(c) && c.countsUp()
		return isID && len(r.rows) >= fewRows || c.timed && c.neverFalls()
	}
	// A tree may have a row for each id, and share only its few inner vertices.
	mayBeTree := r.overlap(r.ends).shared > 0 && len(r.candidates(noEnds, heading.None)) > 1
	return areLoops || (hasOtherRole(x) || hasOtherRole(y)) && !r.sharesNames(r.ends) && !mayBeTree
}

// checkAllPairs follows the reading of the edges. If every pair has a row, then a further
// column says which are edges, and without it the graph would be complete.
func (t *table) checkAllPairs(r reading) error {
	if r.hasWeights() || t.Options.Unweighted || t.Options.SignsOnly {
		return nil
	}
	var weighted []reading
	hasAnswers := false
	for _, c := range r.filled() {
		switch {
		case r.role(c.index) != roleOther || c.isConstant() || c.countsUp():
		case c.isNumeric():
			weighted = append(weighted, reading{r.evidence, r.ends, c.index})
		case slices.ContainsFunc(c.values, func(value string) bool { return heading.Is(value, "no", "false") }):
			hasAnswers = true
		}
	}
	if weighted == nil && !hasAnswers || !t.JoinsAllPairs() {
		return nil
	}
	doubt := "all pairs are listed, so a further column may say which are edges"
	if hasAnswers {
		doubt += ", though only numbers can be weights"
	}
	return refusal(r.firstLine(), doubt, offers(append(weighted, r))...)
}
