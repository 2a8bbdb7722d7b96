package network

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/option"
)

// The names of the sides of a matrix, and of a list of edges.
const (
	LeftSide   = "left"
	RightSide  = "right"
	RowSide    = "row"
	ColumnSide = "column"
)

// DeclareSides adds the vertices of a rectangular matrix without labels: its rows and
// then its columns, each numbered from first.
func (b *Builder) DeclareSides(line, rows, columns, first int) error {
	if err := b.checkDeclared(line, rows+columns); err != nil {
		return err
	}
	for _, count := range []int{rows, columns} {
		for i := range count {
			b.Names = append(b.Names, strconv.Itoa(first+i))
		}
	}
	b.Ordered, b.Directed = true, b.Options.Directed
	b.SplitSides(rows)
	b.NameSides(RowSide, ColumnSide)
	return nil
}

// SplitSides puts so many vertices on the first side, and the rest on the second.
func (b *Builder) SplitSides(onFirst int) {
	b.Sides = slices.Repeat([]uint8{2}, len(b.Names))
	for v := range onFirst {
		b.Sides[v] = 1
	}
}

// NameSides keeps the sides distinct: if they share a name, each name gets that of its
// side in front, as in "row:1".
func (b *Builder) NameSides(first, second string) {
	onFirst := map[string]bool{}
	for v, name := range b.Names {
		if b.Sides[v] == 1 {
			onFirst[name] = true
		}
	}
	shared := false
	for v, name := range b.Names {
		shared = shared || b.Sides[v] == 2 && onFirst[name]
	}
	if !shared {
		return
	}
	prefix := [...]string{1: first + ":", 2: second + ":"}
	for v, name := range b.Names {
		b.Names[v] = prefix[b.Sides[v]] + name
	}
	// A front end keeps the sides apart in its own way.
	if b.Held == nil {
		b.Notice("the two sides have names in common, so each name begins with its side: %q or %q", prefix[1], prefix[2])
	}
}

// VertexOn is Vertex for a file whose two sides have their own names. NameSides must
// follow the last call.
func (b *Builder) VertexOn(side uint8, name string) int32 {
	if b.sideIndex[side-1] == nil {
		b.sideIndex[side-1] = map[string]int32{}
	}
	v, known := b.sideIndex[side-1][name]
	if !known {
		name = strings.Clone(name)
		v = int32(len(b.Names))
		b.Names, b.Sides, b.sideIndex[side-1][name] = append(b.Names, name), append(b.Sides, side), v
	}
	return v
}

// A vertex is among the sources, the targets or both. The first two are also its side.
const (
	asSource = 1
	asTarget = 2
	asBoth   = asSource | asTarget
)

type loneEnd struct {
	vertex int32
	side   uint8
}

// Alone records the side of a vertex that a row names without a partner.
func (b *Builder) Alone(v int32, side uint8) { b.alone = append(b.alone, loneEnd{v, side}) }

// placesOfEnds has the place of each vertex, or 0 for one that no edge names.
func (b *Builder) placesOfEnds() []uint8 {
	places := make([]uint8, len(b.Names))
	for _, e := range b.edges {
		places[e.U] |= asSource
		// A loop of weight 0 only declares its vertex.
		if e.Weight != 0 || e.U != e.V {
			places[e.V] |= asTarget
		}
	}
	return places
}

// FindSides takes the graph for a two-mode one if no vertex is both a source and a
// target, and reports whether that is so.
func (b *Builder) FindSides() bool {
	sides := b.placesOfEnds()
	for _, end := range b.alone {
		sides[end.vertex] |= end.side
	}
	if len(sides) == 0 || slices.Contains(sides, 0) || slices.Contains(sides, asBoth) {
		return false
	}
	b.Sides = sides
	return true
}

// JoinsAllPairs reports whether nearly every source has an edge to every target, as in a
// matrix that was written out cell by cell. It is false where a real graph may be so.
func (b *Builder) JoinsAllPairs() bool {
	const (
		// A star, or a small clique, is complete by nature.
		leastEnds  = 3
		leastPairs = 10
		// A few cells may have been left out as unknown.
		leastShare = 0.95
	)
	var count [asBoth + 1]float64
	for _, place := range b.placesOfEnds() {
		count[place]++
	}
	both := count[asBoth]
	sources := count[asSource] + both
	targets := count[asTarget] + both
	// Among the vertices that are both, loops do not count, and other pairs count once.
	possible := sources*targets - both*(both+1)/2
	if min(sources, targets) < leastEnds || possible < leastPairs || float64(len(b.edges)) < leastShare*possible {
		return false
	}
	links := slices.DeleteFunc(slices.Clone(b.edges), func(e graph.Edge) bool { return e.U == e.V })
	return float64(len(links)-len(findRepeats(len(b.Names), links, false))) >= leastShare*possible
}

func (b *Builder) noticeSides() {
	var count [3]int
	for _, side := range b.Sides {
		count[side]++
	}
	b.Notice("this is two-mode data, with %d and %d vertices on its sides; "+
		"they are treated alike unless you pass %s", count[1], count[2], option.Bipartite)
}
