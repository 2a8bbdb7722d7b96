package network

import (
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
)

// settleSides gives each vertex a side, from the surest source that the file has, and checks
// that every edge joins the two.
func (b *Builder) settleSides() error {
	isNumbered := !slices.ContainsFunc(b.Names, text.IsNotNumber)
	switch {
	case b.Sides != nil, b.sidesByAttribute():
	case b.Columns != nil && b.FindSides():
	case b.Columns != nil && isNumbered:
		b.splitByEnds(false)
		b.NameSides(LeftSide, RightSide)
	case b.Mirrored && b.Weight == MatrixEntries && isNumbered && !b.isAdjacency():
		b.splitByEnds(true)
		b.NameSides(RowSide, ColumnSide)
	case b.Columns != nil && b.Held != nil:
		b.colourOrSplit()
	default:
		// An object need not give sides that its edges leave no doubt of.
		if components := b.colour(); b.Held == nil || components > 1 {
			b.noticeColouring()
		}
	}
	for i, e := range b.edges {
		if b.isInsideASide(e) {
			return text.Faultf(b.lineOf(i), "the graph is not bipartite: the edge between %s and %s joins two vertices of one side",
				text.Quote(b.Names[e.U]), text.Quote(b.Names[e.V]))
		}
	}
	return nil
}

func (b *Builder) isInsideASide(e graph.Edge) bool {
	return e.Weight != 0 && b.Sides[e.U] == b.Sides[e.V]
}

// colourOrSplit is for a table in memory whose ends share names. If no colouring fits its edges, each column is a
// side, as a front end promises. A file is refused then.
func (b *Builder) colourOrSplit() {
	b.colour()
	if !slices.ContainsFunc(b.edges, b.isInsideASide) {
		b.noticeColouring()
		return
	}
	b.splitByEnds(false)
	b.NameSides(LeftSide, RightSide)
	b.Notice("the graph is bipartite only if a name in both columns stands for two vertices, and was read so")
}

func (b *Builder) lineOf(edge int) int {
	if edge >= len(b.lines) {
		return 0
	}
	return b.lines[edge]
}

// sidesByAttribute follows NetworkX's "bipartite", igraph's "type" or our own "side", if every
// vertex has one of two values. The vaguer names count only if the edges agree.
func (b *Builder) sidesByAttribute() bool {
	keys := b.VertexAttributes.Keys()
	for _, key := range []string{"bipartite", sideKey, "type", "mode"} {
		at := heading.Find(keys, key)
		if at == heading.None {
			continue
		}
		values := b.VertexAttributes.Values(keys[at], len(b.Names))
		distinct := slices.Compact(slices.Sorted(slices.Values(values)))
		if len(distinct) != 2 || distinct[0] == "" {
			continue
		}
		sides := make([]uint8, len(values))
		for v, value := range values {
			sides[v] = uint8(1 + slices.Index(distinct, value))
		}
		if key == "bipartite" || !slices.ContainsFunc(b.edges, func(e graph.Edge) bool { return e.Weight != 0 && sides[e.U] == sides[e.V] }) {
			b.Sides = sides
			if b.Held == nil {
				b.Notice("the sides are those of the attribute %s", text.Quote(keys[at]))
			}
			return true
		}
	}
	return false
}

// isAdjacency reports whether a square matrix is symmetric, with nothing on its diagonal.
func (b *Builder) isAdjacency() bool {
	hasLoop := slices.ContainsFunc(b.edges, func(e graph.Edge) bool { return e.U == e.V })
	return !hasLoop && isSymmetric(b.edges, findRepeats(len(b.Names), b.edges, false))
}

// splitByEnds makes a number one vertex as a source and another as a target. A matrix has
// all its rows and columns, and a list only those that it names.
func (b *Builder) splitByEnds(isMatrix bool) {
	names := b.Names
	b.Names, b.Sides, b.Ordered, b.Directed, b.Mirrored = nil, nil, isMatrix, false, false
	for side := uint8(1); side <= 2 && isMatrix; side++ {
		for _, name := range names {
			b.VertexOn(side, name)
		}
	}
	for i, e := range b.edges {
		u := b.VertexOn(1, names[e.U])
		v := u
		// A loop of weight 0 only declares its vertex.
		if e.Weight != 0 || e.U != e.V {
			v = b.VertexOn(2, names[e.V])
		}
		b.edges[i].U, b.edges[i].V = u, v
	}
	for _, end := range b.alone {
		b.VertexOn(end.side, names[end.vertex])
	}
	b.followSplit()
}

// colour finds sides by breadth-first search. If there are none, it leaves an edge of an odd
// cycle inside a side. The source of a component's first edge is on the first side.
func (b *Builder) colour() (components int) {
	neighbours := make([][]int32, len(b.Names))
	for _, e := range b.edges {
		if e.Weight != 0 {
			neighbours[e.U], neighbours[e.V] = append(neighbours[e.U], e.V), append(neighbours[e.V], e.U)
		}
	}
	b.Sides = make([]uint8, len(b.Names))
	for _, e := range b.edges {
		if b.Sides[e.U] != 0 {
			continue
		}
		b.Sides[e.U] = 1
		components++
		for queue := []int32{e.U}; len(queue) > 0; queue = queue[1:] {
			for _, v := range neighbours[queue[0]] {
				if b.Sides[v] == 0 {
					b.Sides[v], queue = 3-b.Sides[queue[0]], append(queue, v)
				}
			}
		}
	}
	for v, side := range b.Sides {
		b.Sides[v] = max(side, 1)
	}
	return components
}

func (b *Builder) noticeColouring() {
	b.Notice("the %s does not give the sides, so they were found from the edges", b.noun())
}
