package sdp

import (
	"context"
	"math/bits"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/mip/internal/problem"
)

// These limits hold the memory of one factorisation near 100 MB.
const (
	maxVertices = 1 << 14
	maxDense    = 2500
	maxEntries  = 1 << 21
)

// ordering is the plan of a sparse factorisation. The first rows, the head, are
// sparse; the remaining tail is treated as a dense matrix.
type ordering struct {
	// vertex and position map between rows and vertices.
	vertex, position []int32
	head             int
	// Head row j has its entries right of the diagonal at
	// column[start[j]:start[j+1]], in rising order. The last ones are the border
	// columns from n on: one for each term, and one for the fixed vertices.
	start, column []int32
	// above[aboveStart[j]:aboveStart[j+1]] are the entries of head column j.
	aboveStart []int32
	above      []entry
}

type entry struct{ row, index int32 }

// newOrdering eliminates vertices of minimum degree until dense arithmetic is
// the faster. It returns nil if the factor would be too large or ctx ends.
func newOrdering(ctx context.Context, p *problem.Problem) *ordering {
	n, borders := p.Size(), int32(len(p.Terms)+1)
	if n > maxVertices {
		return nil
	}
	o := &ordering{position: make([]int32, n), start: []int32{0}}
	// The fill graph has a bit for each pair.
	var g *fillGraph
	if memory.Allocate(ctx, int64(n*n/8), func() { g = newFillGraph(p) }) != nil {
		return nil
	}
	for len(g.remaining) > 0 {
		if ctx.Err() != nil || len(o.column) > maxEntries {
			return nil
		}
		i := g.lightest()
		v := g.remaining[i]
		// A sparse update costs about 16 times as much per entry as a dense one.
		if 4*int(g.degree[v]) > len(g.remaining) {
			break
		}
		o.vertex = append(o.vertex, v)
		o.column = g.eliminate(i, o.column)
		for border := range borders {
			o.column = append(o.column, int32(n)+border)
		}
		o.start = append(o.start, int32(len(o.column)))
	}
	if len(g.remaining) > maxDense {
		return nil
	}
	o.head = len(o.vertex)
	o.vertex = append(o.vertex, g.remaining...)
	for j, v := range o.vertex {
		o.position[v] = int32(j)
	}
	for j := range o.head {
		row := o.column[o.start[j] : o.start[j+1]-borders]
		for i, v := range row {
			row[i] = o.position[v]
		}
		slices.Sort(row)
	}
	o.indexColumns()
	return o
}

func (o *ordering) indexColumns() {
	o.aboveStart = make([]int32, o.head+1)
	for _, j := range o.column {
		if int(j) < o.head {
			o.aboveStart[j+1]++
		}
	}
	for j := range o.head {
		o.aboveStart[j+1] += o.aboveStart[j]
	}
	o.above = make([]entry, o.aboveStart[o.head])
	next := slices.Clone(o.aboveStart)
	for row := range o.head {
		for i := o.start[row]; int(o.column[i]) < o.head; i++ {
			o.above[next[o.column[i]]] = entry{int32(row), i}
			next[o.column[i]]++
		}
	}
}

// work estimates the cost of a factorisation in the units of a budget.
func (o *ordering) work() int64 {
	tail := int64(len(o.vertex) - o.head)
	work := tail*tail*tail/64 + 3*tail*tail
	for j := range o.head {
		length := int64(o.start[j+1] - o.start[j])
		work += length * (length + 8)
	}
	return work
}

// fillGraph is the adjacency, as bit sets, of the vertices not yet eliminated.
type fillGraph struct {
	words     int
	adjacent  []uint64
	degree    []int32
	remaining []int32
}

func newFillGraph(p *problem.Problem) *fillGraph {
	n := p.Size()
	g := &fillGraph{words: (n + 63) / 64, degree: make([]int32, n), remaining: make([]int32, n)}
	g.adjacent = make([]uint64, n*g.words)
	for v := range int32(n) {
		targets, _ := p.Row(int(v))
		for _, u := range targets {
			g.row(v)[u/64] |= 1 << (u % 64)
		}
		g.degree[v], g.remaining[v] = int32(len(targets)), v
	}
	return g
}

func (g *fillGraph) row(v int32) []uint64 { return g.adjacent[int(v)*g.words:][:g.words] }

// lightest returns the index in remaining of a vertex of least degree.
func (g *fillGraph) lightest() int {
	best, least := 0, g.degree[g.remaining[0]]
	for i, v := range g.remaining {
		if g.degree[v] < least {
			best, least = i, g.degree[v]
		}
	}
	return best
}

// eliminate removes remaining[i], joins its neighbours to each other and
// appends them to list.
func (g *fillGraph) eliminate(i int, list []int32) []int32 {
	v := g.remaining[i]
	g.remaining = slices.Delete(g.remaining, i, i+1)
	clique := g.row(v)
	for w, word := range clique {
		for ; word != 0; word &= word - 1 {
			u := int32(64*w + bits.TrailingZeros64(word))
			list = append(list, u)
			row, count := g.row(u), 0
			for k, other := range clique {
				row[k] |= other
				count += bits.OnesCount64(row[k])
			}
			row[u/64] &^= 1 << (u % 64)
			row[v/64] &^= 1 << (v % 64)
			g.degree[u] = int32(count - 2)
		}
	}
	return list
}
