package network

import (
	"slices"
	"strings"
)

// link is an edge whose ends are not resolved yet: they are positions in Document.ends.
type link struct{ source, target, line int32 }

const linksInChunk = 1 << 14

// links lie in chunks, since a slice that grows leaves four times its size as garbage.
type links struct {
	chunks [][]link
	count  int
}

func (l *links) add(next link) {
	if l.count%linksInChunk == 0 {
		l.chunks = append(l.chunks, make([]link, 0, min(l.count, linksInChunk)))
	}
	last := &l.chunks[len(l.chunks)-1]
	*last = append(*last, next)
	l.count++
}

func (l *links) at(i int) link { return l.chunks[i/linksInChunk][i%linksInChunk] }

// end returns the position of an id in ends. Nodes mostly come first, and their index
// then saves a second one.
func (d *Document) end(id string) int32 {
	v, isVertex := d.Find(id)
	if isVertex && int(v) < len(d.endOfVertex) && d.endOfVertex[v] > 0 {
		return d.endOfVertex[v] - 1
	}
	at, known := d.endIndex[id]
	if !known {
		at = int32(len(d.ends))
		d.ends = append(slices.Grow(d.ends, max(len(d.Names)-len(d.ends), 0)), strings.Clone(id))
	}
	if isVertex {
		d.endOfVertex = append(d.endOfVertex, make([]int32, max(int(v)+1-len(d.endOfVertex), 0))...)
		d.endOfVertex[v] = at + 1
	} else if !known {
		d.endIndex[d.ends[at]] = at
	}
	return at
}
