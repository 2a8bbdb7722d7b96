package table

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

var (
	sourceWords = strings.Fields("source src from sender start origin ego tail quelle von")
	targetWords = strings.Fields("target tgt trg dst dest destination to receiver recipient end alter head ziel nach")
	timeWords   = strings.Fields("t ts time times timestamp timestep datetime date day week month year when epoch unixtime")
	// An index that pandas or R has written, and perhaps read and written again.
	rowNumberKeys = strings.Fields("index idx row rowid rownumber rowname rownames unnamed0 level0 edgeid edge eid suid")
	// commonWords head the columns of real edge lists, and seldom name a vertex.
	commonWords = strings.Fields(`id name label node vertex type kind relation interaction score rating no nr of
		person people friend user member actor author character student teacher player contact partner neighbor neighbour
		parent child follower followee followed citing cited caller callee buyer seller importer exporter winner loser
		item movie film paper event group product customer company word tag page url site country city airport
		gene protein tf regulator interactor drug disease species plant pollinator host parasite predator prey
		subject predicate object left right first second column col var`)

	sourceHeading = lazy.Regexp(`^(` + strings.Join(sourceWords, "|") + `)(node|vertex)?(id|name|label|escaped)?$`)
	targetHeading = lazy.Regexp(`^(` + strings.Join(targetWords, "|") + `)(node|vertex)?(id|name|label)?$`)
	wordPattern   = lazy.Regexp(`\p{Lu}+\p{Ll}*|\pL[\p{Ll}\p{Lo}]*|\d+`)
)

// words splits from_url, fromURL and Node1 alike.
func words(h string) []string {
	found := wordPattern().FindAllString(h, 16)
	for i := range found {
		found[i] = strings.ToLower(found[i])
	}
	return found
}

// pair is two columns, as the ends of the edges.
type pair struct{ source, target int }

func (p pair) has(column int) bool { return column == p.source || column == p.target }

func (p pair) meets(other pair) bool { return p.has(other.source) || p.has(other.target) }

// namedEnds finds the columns whose headings mean the ends of an edge.
func namedEnds(headings []string) (p pair, found bool) {
	p = pair{heading.Find(headings, "source"), heading.Find(headings, "target")}
	if p.source == heading.None || p.target == heading.None {
		p.source = slices.IndexFunc(headings, func(h string) bool { return sourceHeading().MatchString(heading.Key(h)) })
		p.target = slices.IndexFunc(headings, func(h string) bool { return targetHeading().MatchString(heading.Key(h)) })
	}
	return p, p.source >= 0 && p.target >= 0
}

func namesEnds(headings []string) bool {
	_, found := namedEnds(headings)
	return found
}

// counterparts are words that tell the two ends apart in headings that are otherwise
// the same, each with the word that would continue a series.
var counterparts = [][3]string{{"1", "2", "3"}, {"a", "b", "c"}, {"x", "y", "z"}, {"i", "j", ""}, {"u", "v", ""}}

// pairedEnds finds headings such as node1 and node2, i and j, or from_url and to_url.
// Those may also head an attribute of each end.
func pairedEnds(headings []string) (pairs []pair) {
	headings = headings[:min(len(headings), maxColumns)]
	column := map[string]int{}
	for at, h := range slices.Backward(headings) {
		column[strings.Join(words(h), " ")] = at
	}
	for source, h := range headings {
		parts := words(h)
		with := func(at int, word string) (int, bool) {
			other, found := column[strings.Join(slices.Concat(parts[:at], []string{word}, parts[at+1:]), " ")]
			return other, found && word != ""
		}
		for at, word := range parts {
			for _, series := range counterpartsOf(word) {
				target, found := with(at, series[1])
				if _, goesOn := with(at, series[2]); found && !goesOn {
					pairs = append(pairs, pair{source, target})
				}
			}
		}
	}
	return pairs
}

func counterpartsOf(word string) (found [][3]string) {
	for _, series := range counterparts {
		if series[0] == word {
			found = append(found, series)
		}
	}
	if slices.Contains(sourceWords, word) {
		for _, target := range targetWords {
			found = append(found, [3]string{word, target})
		}
	}
	return found
}

func isTimeHeading(h string) bool {
	parts := words(h)
	return heading.Is(h, timeWords...) || len(parts) > 1 && slices.ContainsFunc(parts, func(word string) bool {
		return len(word) > 1 && slices.Contains(timeWords, word)
	})
}

// weightColumn finds the heading that means a weight, away from the ends.
func weightColumn(headings []string, ends pair) int {
	free := slices.Clone(headings)
	for column := range free {
		if ends.has(column) {
			free[column] = ""
		}
	}
	if at := heading.Find(free, heading.Weights...); at != heading.None {
		return at
	}
	return slices.IndexFunc(free, func(h string) bool { return strings.HasPrefix(heading.Key(h), "weight") })
}

var (
	noEnds   = pair{heading.None, heading.None}
	firstTwo = pair{0, 1}
)

// isCommonHeading reports whether all words of a field are those of headings. A letter
// or a digit may tell two of them apart.
func isCommonHeading(field string) bool {
	known := false
	for _, word := range words(field) {
		switch {
		case len(word) == 1:
		case isCommonWord(word), isCommonWord(strings.TrimSuffix(word, "s")), isCommonWord(strings.TrimSuffix(word, "id")):
			known = true
		default:
			return false
		}
	}
	return known
}

func isCommonWord(word string) bool {
	return slices.ContainsFunc([][]string{commonWords, sourceWords, targetWords, timeWords, rowNumberKeys, heading.Weights}, func(list []string) bool {
		return slices.Contains(list, word)
	})
}

// hasAskedHeading reports whether the user chose a column by one of these fields.
func hasAskedHeading(fields []string, o network.Options) bool {
	return slices.ContainsFunc([]string{o.Source, o.Target, o.Weight}, func(asked string) bool {
		return text.IsNotNumber(asked) && heading.Named(fields, asked) != heading.None
	})
}

// hasKnownHeadings reports whether the words alone make a row a likely header.
func hasKnownHeadings(fields []string) bool {
	known := len(slices.DeleteFunc(slices.Clone(fields), func(field string) bool { return !isCommonHeading(field) }))
	return 2*known > len(fields) || namesEnds(fields) || len(pairedEnds(fields)) > 0 || weightColumn(fields, noEnds) != heading.None
}
