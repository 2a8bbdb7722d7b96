package nodelink

import (
	"hash/maphash"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/jsonscan"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
)

// checkBareList refuses lists of numbers that would pass for edges but may mean
// something else.
func checkBareList(file *source.File, list jsonscan.Outline) error {
	const advice = `save it as a table, or write {"edges": [...]} if each row is an edge`
	s := list.Open(file.Open())
	square, fromZero, fromOne := true, newAdjacency(0, list.Count), newAdjacency(1, list.Count)
	s.Enter()
	for row := 0; s.More(); row++ {
		if s.Kind() != jsonscan.List {
			return nil
		}
		width := 0
		for s.Enter(); s.More(); width++ {
			if s.Kind() != jsonscan.Number && s.Kind() != jsonscan.Boolean && s.Kind() != jsonscan.Null {
				return nil
			}
			entry := s.Scalar()
			fromZero.add(row, entry)
			fromOne.add(row, entry)
		}
		square = square && width == list.Count
	}
	switch {
	case s.Err() != nil || list.Count < 2:
		return s.Err()
	case square:
		return text.Faultf(list.Line, "this is a %d by %d table of numbers, which may be an adjacency matrix; %s", list.Count, list.Count, advice)
	// Three rows of neighbours pass for edges only in a triangle, which both readings give.
	case list.Count > 3 && (fromZero.isSymmetric() || fromOne.isSymmetric()):
		return text.Faultf(list.Line, "each row here may list the neighbours of one vertex; %s", advice)
	}
	return nil
}

// adjacency watches whether row u names v as often as row v names u. It sums hashes in
// place of keeping the pairs.
type adjacency struct {
	first, rows int
	seed        maphash.Seed
	balance     uint64
	ruledOut    bool
}

func newAdjacency(first, rows int) *adjacency {
	return &adjacency{first: first, rows: rows, seed: maphash.MakeSeed()}
}

func (a *adjacency) add(u int, entry string) {
	if a.ruledOut {
		return
	}
	number, err := strconv.Atoi(entry)
	v := number - a.first
	a.ruledOut = err != nil || v < 0 || v >= a.rows
	a.balance += maphash.Comparable(a.seed, [2]int{u, v}) - maphash.Comparable(a.seed, [2]int{v, u})
}

func (a *adjacency) isSymmetric() bool { return !a.ruledOut && a.balance == 0 }
