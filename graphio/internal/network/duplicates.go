package network

import (
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// The rules for a pair that is listed again, other than the usual one.
const (
	SumDuplicates    = "sum"
	MaxDuplicates    = "max"
	RejectDuplicates = "error"
)

// repeat says that an edge joins the same pair as an earlier one.
type repeat struct{ first, again int32 }

// findRepeats takes O(n + edges). The repeats of one pair come in file order. If
// ordered is set, an arc and its reverse are different pairs.
func findRepeats(n int, edges []graph.Edge, ordered bool) []repeat {
	ends := func(e graph.Edge) (lower, other int32) {
		if ordered {
			return e.U, e.V
		}
		return min(e.U, e.V), max(e.U, e.V)
	}
	start := make([]int32, n+2)
	for _, e := range edges {
		lower, _ := ends(e)
		start[lower+2]++
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	type listing struct{ edge, other int32 }
	byLowerEnd := make([]listing, len(edges))
	for i, e := range edges {
		lower, other := ends(e)
		next := &start[lower+1]
		byLowerEnd[*next] = listing{int32(i), other}
		*next++
	}
	var repeats []repeat
	firstAt := slices.Repeat([]int32{-1}, n)
	for v := range n {
		for at := start[v]; at < start[v+1]; at++ {
			l := byLowerEnd[at]
			if edges[l.edge].Weight == 0 {
				continue
			}
			if first := firstAt[l.other]; first >= start[v] {
				repeats = append(repeats, repeat{byLowerEnd[first].edge, l.edge})
			} else {
				firstAt[l.other] = at
			}
		}
	}
	return repeats
}

func (b *Builder) mergeDuplicates() error {
	repeats := findRepeats(len(b.Names), b.edges, b.Options.Directed)
	if len(repeats) == 0 {
		return nil
	}
	rule, count := b.Options.Duplicates, text.Plural(len(repeats), "repeated pair", "repeated pairs")
	b.Merged = rule != ""
	symmetric := (b.Mirrored || rule == "") && !b.Options.Directed && b.symmetrise(repeats)
	whatever := ", whatever the direction"
	if b.Options.Directed {
		whatever = ""
	}
	switch {
	case b.Mirrored && symmetric:
		rule, b.symmetric = MaxDuplicates, true
	case rule == RejectDuplicates:
		r := slices.MinFunc(repeats, func(x, y repeat) int { return int(x.again - y.again) })
		e := b.edges[r.again]
		return text.Faultf(b.lines[r.again], "the pair %s and %s is listed again; it was first on %s",
			text.Quote(b.Names[e.U]), text.Quote(b.Names[e.V]), b.Place(b.lines[r.first]))
	case rule == MaxDuplicates:
		b.Notice("%s: the greatest weight was kept", count)
	case symmetric:
		b.Notice("%s: every edge is listed in both directions, and counts once", count)
		b.symmetric = true
	case rule == "" && b.weighted == 0:
		b.Notice("%s: each is one edge%s (%s counts them)",
			count, whatever, option.With(option.Duplicates, SumDuplicates))
	default:
		b.Notice("%s: the weights were added%s", count, whatever)
		rule = SumDuplicates
	}
	for _, r := range repeats {
		first, again := &b.edges[r.first].Weight, &b.edges[r.again].Weight
		if rule == SumDuplicates {
			*first += *again
		} else {
			*first = max(*first, *again)
		}
		*again = 0
	}
	return nil
}
