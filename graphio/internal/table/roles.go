package table

import (
	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// The roles of a column.
const (
	roleSource    = "source"
	roleTarget    = "target"
	roleBothEnds  = "both ends"
	roleWeight    = "weight"
	roleTime      = "time"
	roleRowNumber = "row number"
	roleOther     = "other"
)

func (r reading) role(index int) string {
	switch {
	case index == r.ends.source && index == r.ends.target:
		return roleBothEnds
	case index == r.ends.source:
		return roleSource
	case index == r.ends.target:
		return roleTarget
	case index == r.weight:
		return roleWeight
	case index >= maxColumns:
		return roleOther
	}
	switch c := r.column(index); {
	case r.isRowNumber(c, r.ends):
		return roleRowNumber
	case r.isTime(c, r.ends), c.isEpoch():
		return roleTime
	}
	return roleOther
}

// describeColumns records the role of each, and tells of those that a user may have
// meant as weights.
func (t *table) describeColumns(r reading) {
	headings := delimited.Row{Fields: r.headings}
	if r.weight != heading.None {
		t.Weight = describeColumn(r.weight, headings.Field(r.weight))
	}
	var unused []string
	width := max(r.width, r.ends.source+1, r.ends.target+1)
	if r.hasWeights() {
		width = max(width, r.weight+1)
	}
	for index := range width {
		h, role := headings.Field(index), r.role(index)
		t.Columns = append(t.Columns, network.Column{Heading: h, Role: role})
		if r.ends.has(index) || index == r.weight || index >= maxColumns || r.column(index).kind == blank {
			continue
		}
		if h == "" && role != roleRowNumber {
			t.Omit(describeColumn(index, h))
		}
		switch c := r.column(index); {
		case c.hasSigns() && !t.Options.Unweighted:
			t.Notice("%s has signs, but was not used; only negative numbers among the weights make negative edges", c)
		case t.Options.Unweighted || t.Options.Weight != "" || role == roleRowNumber || t.konectKind() != "":
		case h == "" && role == roleTime:
			t.Notice("%s looks like times, and was not used; %s takes it for the weights",
				c, r.choose(option.Weight, index))
		case h == "":
			t.Notice("%s was not used", c)
		case c.isNumeric() && r.weight == heading.None:
			unused = append(unused, h)
		case c.least < 0 && t.Options.Negative != "":
			t.Notice("%s has negative values, but was not used; the weights are %s", c, t.Weight)
		}
	}
	if len(unused) > 0 {
		verb := "was"
		if len(unused) > 1 {
			verb = "were"
		}
		t.Notice("no column is named weight, so %s %s not used; choose one with %s",
			text.QuoteEach(unused), verb, option.Weight)
	}
	if r.weight != heading.None && r.positional && t.Options.Weight == "" && t.konectKind() == "" {
		t.noticeDoubtfulWeight(r)
	}
}

// noticeDoubtfulWeight tells of signs that are too weak for a refusal.
func (t *table) noticeDoubtfulWeight(r reading) {
	c := r.column(r.weight)
	if c.neverFalls() && c.orders() > 1 {
		t.Notice("%s never falls, and was read as weights; if it has times or row numbers, pass %s",
			c, option.Unweighted)
	}
	if r.ends != (pair{0, 1}) || c.kind != whole || t.Options.Source != "" {
		return
	}
	for _, rival := range []pair{{1, 2}, {0, 2}} {
		if theirs := r.overlap(rival); r.overlap(r.ends).flaws() >= 2 && theirs.flaws() == 0 && theirs.share >= 0.5 && r.isConvincing(rival) {
			other := reading{r.evidence, rival, 3 - rival.source - rival.target}
			t.Notice("the first two columns were taken for the ends; %s would give a graph without loops or repeated pairs", other.settings())
		}
	}
	if c.hasGaps() && r.column(r.ends.source).isKey() {
		t.Notice("rows of differing length may be an adjacency list; if so, pass %s", asFormat(AdjacencyList))
	}
}

// findSides looks for two-mode data, where a file says so or its headings name two
// kinds of thing.
func (t *table) findSides(r reading) {
	if t.konectKind() == "bip" {
		t.NameSides(network.LeftSide, network.RightSide)
		return
	}
	if t.Options.Bipartite || r.positional || r.ends.source == r.ends.target || r.headingsNameEnds() {
		return
	}
	x, y := r.column(r.ends.source), r.column(r.ends.target)
	if !t.FindSides() && x.kind == whole && y.kind == whole {
		t.Notice("a number is the same vertex in %s and in %s; if those number two kinds of thing, pass %s",
			x, y, option.Bipartite)
	}
}
