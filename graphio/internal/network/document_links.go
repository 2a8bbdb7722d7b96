package network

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
