package table

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

// Cytoscape's edge table has both ends in one name: "ash (binds) birch".
var joinedEnds = lazy.Regexp(`^(.+) \(([^()]*)\) (.+)$`)

// joinedColumn finds such a name, in a table that has no other columns for the ends.
func (e *evidence) joinedColumn() int {
	at := heading.Find(e.headings, "name", "sharedname")
	if at == heading.None || namesEnds(e.headings) || heading.Find(e.headings, "interaction", "sharedinteraction", "suid") == heading.None {
		return heading.None
	}
	if !all(e.rows, at, joinedEnds().MatchString) {
		return heading.None
	}
	return at
}

// endsOf returns "" for an end that a row lacks.
func (r reading) endsOf(row delimited.Row) (source, target string) {
	if r.ends.source != r.ends.target {
		return row.Field(r.ends.source), row.Field(r.ends.target)
	}
	name := row.Field(r.ends.source)
	// The names may have brackets of their own, so the interaction tells where to cut.
	if interaction := row.Field(heading.Find(r.headings, "interaction", "sharedinteraction")); interaction != "" {
		if source, target, found := strings.Cut(name, " ("+interaction+") "); found {
			return source, target
		}
	}
	if match := joinedEnds().FindStringSubmatch(name); match != nil && strings.Count(name, ") ") == 1 {
		return match[1], match[3]
	}
	return "", ""
}

// bareIsMissing reports whether NA cannot be a name: the other ends are numbers, or the
// file quotes its names, as R does.
func (r reading) bareIsMissing() bool {
	hasOthers := false
	for _, row := range r.rows {
		for _, column := range []int{r.ends.source, r.ends.target} {
			switch field := row.Field(column); {
			case field == "NA":
			case row.WasQuoted(column) || text.IsNumber(field):
				hasOthers = true
			default:
				return false
			}
		}
	}
	return hasOthers
}

// hasPointedEnd reports whether one end has 2.0 wherever the other has 2.
func (r reading) hasPointedEnd() bool {
	hasPoint := func(row delimited.Row) bool {
		return strings.HasSuffix(row.Field(r.ends.source), ".0") != strings.HasSuffix(row.Field(r.ends.target), ".0")
	}
	if !slices.ContainsFunc(r.body, hasPoint) {
		return false
	}
	pointed, plain := r.column(r.ends.source), r.column(r.ends.target)
	if plain.pointed {
		pointed, plain = plain, pointed
	}
	hasNoPoint := func(field string) bool { return text.IsNumber(field) && !strings.Contains(field, ".") }
	return pointed.pointed && all(r.rows, plain.index, hasNoPoint) && r.overlap(r.ends).share > 0
}
