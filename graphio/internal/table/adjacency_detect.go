package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
)

// looksLikeAdjacency tells lists of neighbours from edges of which only some have a
// weight. In the former no vertex has two rows, and what follows the first neighbour names
// vertices too.
func (t *table) looksLikeAdjacency() (bool, error) {
	if len(t.head) < 2 || namesEnds(t.head[0].Fields) || weightColumn(t.head[0].Fields, noEnds) != heading.None {
		return false, nil
	}
	if t.findHeader() >= 0 && !t.headsLists() || t.isTitle(0) && !t.isRagged() {
		return false, nil
	}
	body, style := t.lists()
	s, possible := summariseLists(slices.Concat(body, t.spread), style)
	switch {
	case !possible:
		return false, nil
	case style.colon || style.joined:
		return true, nil
	case s.widest < 3 || len(body) < 3:
		return false, nil
	}
	further := s.furtherKnown == s.further && s.longRows >= 2
	// The first fields of a large file name few of its vertices.
	named := 2*s.furtherKnown >= s.further || !t.complete && s.widths > 3
	switch {
	case s.widths >= 3 && named && s.firstKnown, s.widths == 2 && further && (s.ascending || s.symmetric) && len(body) > fewRows:
		t.Notice("the rows differ in length and were read as an adjacency list; %s reads them as edges",
			asFormat(EdgeList))
		return true, nil
	case s.widths >= 2 && further && len(body) > fewRows, s.widths == 1 && further && s.isRegular(len(body)):
		return false, refusal(body[0].Line, "this can be read as an adjacency list or as an edge list",
			listOffer(asFormat(AdjacencyList), style.split(body[0])),
			offer{asFormat(EdgeList), "the first row is one edge"})
	}
	return false, nil
}

func listOffer(settings message.Settings, list []string) offer {
	return offer{settings, fmt.Sprintf("%s has the neighbours %s", text.Quote(list[0]), text.QuoteAll(list[1:]))}
}

// mayListNeighbours finds a header above one row for each vertex, whose other columns all name
// vertices too. Numbers do so by chance, so they need numbered headings or lists that end early.
func (e *evidence) mayListNeighbours() bool {
	columns := e.filled()
	if e.header.Fields == nil || len(columns) < 3 || namesEnds(e.headings) || !columns[0].isKey() {
		return false
	}
	first, last := columns[0], columns[len(columns)-1]
	isStranger := func(c *column) bool {
		shared := e.overlap(pair{first.index, c.index}).shared
		return c.kind != first.kind || c.isConstant() && !c.hasGaps() || shared == 0
	}
	if weightColumn(e.headings, noEnds) != heading.None || slices.ContainsFunc(columns[1:], isStranger) {
		return false
	}
	endsEarly := last.hasGaps() && (columns[len(columns)-2].hasGaps() || len(pairedEnds(e.headings)) > 0)
	return first.kind == word || numbersPicks(e.headings) || endsEarly
}

// isRagged reports whether the rows differ in length below a title, if there is one.
func (t *table) isRagged() bool {
	usual := delimited.UsualWidth(t.head)
	first := slices.IndexFunc(t.head, func(row delimited.Row) bool { return len(row.Fields) == usual })
	return slices.ContainsFunc(t.head[first:], func(row delimited.Row) bool { return len(row.Fields) != usual })
}

// listSummary is what rows say when they are taken for lists of neighbours.
type listSummary struct {
	// widths counts the different lengths, and longRows the rows with two neighbours or more.
	widths, widest, longRows int
	// further counts the neighbours after the first, and furtherKnown those of them that
	// stand in the first two columns too. firstKnown says that some first neighbour has a
	// row or is a further one, which the relation in SIF never is.
	further, furtherKnown int
	firstKnown            bool
	// closed says that every neighbour has a row, and wordy that they are not numbers.
	ascending, symmetric, closed, wordy bool
}

// isRegular reports whether rows of one length are likely to list nearest neighbours.
func (s listSummary) isRegular(rows int) bool {
	return s.closed && (s.symmetric || s.wordy || rows >= 20 || s.widest > 3 && rows >= manyRows)
}

func summariseLists(rows []delimited.Row, style listStyle) (s listSummary, possible bool) {
	neighbours, early := map[string][]string{}, map[string]bool{}
	widths := map[int]bool{}
	s.ascending = true
	for _, row := range rows {
		list := style.split(row)
		_, hasRow := neighbours[list[0]]
		if hasRow || !text.AllDistinct(list[1:]) || slices.ContainsFunc(list, isAmount) {
			return s, false
		}
		neighbours[list[0]], widths[len(list)], s.widest = list[1:], true, max(s.widest, len(list))
		for _, name := range list[:min(len(list), 2)] {
			early[name] = true
		}
		s.ascending = s.ascending && slices.IsSortedFunc(list, compareNames)
	}
	s.widths, s.symmetric, s.closed = len(widths), true, true
	arcs, later := map[[2]string]bool{}, map[string]bool{}
	for vertex, list := range neighbours {
		for i, name := range list {
			arcs[[2]string{vertex, name}], later[name] = true, later[name] || i > 0
		}
	}
	for vertex, list := range neighbours {
		if len(list) >= 2 {
			s.longRows++
		}
		for i, name := range list {
			_, hasRow := neighbours[name]
			s.symmetric, s.closed = s.symmetric && arcs[[2]string{name, vertex}], s.closed && hasRow && name != vertex
			s.wordy = s.wordy || !text.IsNumber(name)
			switch {
			case i == 0:
				s.firstKnown = s.firstKnown || hasRow || later[name]
			case early[name] && name != vertex:
				s.further, s.furtherKnown = s.further+1, s.furtherKnown+1
			default:
				s.further++
			}
		}
	}
	return s, true
}

// isAmount finds a fraction or a NetworkX dictionary, which is no neighbour.
func isAmount(field string) bool {
	return strings.HasPrefix(field, "{") || text.IsNumber(field) && strings.ContainsAny(field, ".,")
}

func compareNames(x, y string) int {
	first, notFirst := strconv.Atoi(x)
	second, notSecond := strconv.Atoi(y)
	if notFirst == nil && notSecond == nil {
		return cmp.Compare(first, second)
	}
	return cmp.Compare(x, y)
}
