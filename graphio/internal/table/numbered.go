package table

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/parallel"
)

const (
	blockSize = 1 << 17
)

// block is a run of whole lines, each with two plain numbers and perhaps a weight.
// Most large files have nothing else, and are read in parallel.
type block struct {
	text  string
	lines int
	// edges has room for a line each. They hold the numbers of the file at first.
	edges    []graph.Edge
	greatest int32
}

// readNumbered reads the edges as an edgeReader would, or declines and leaves b as it
// was. weighted says that each line has a third column.
func readNumbered(content string, delimiter byte, weighted bool, b *network.Builder) (done bool, err error) {
	blocks, lines := cutBlocks(content)
	if err := b.Afford(0, 0, lines); err != nil {
		return false, err
	}
	edges := memory.Make[graph.Edge](lines)
	for i, rest := 0, edges; i < len(blocks); i++ {
		blocks[i].edges, rest = rest[:0:blocks[i].lines], rest[blocks[i].lines:]
	}
	var declined atomic.Bool
	parallel.For(context.Background(), 0, len(blocks), func(i int) {
		if declined.Load() || !blocks[i].parse(delimiter, weighted) {
			declined.Store(true)
		}
	})
	if declined.Load() {
		return false, nil
	}
	numbers, edges := renumber(blocks, edges)
	if err := b.Afford(0, len(numbers), len(edges)); err != nil {
		return false, err
	}
	b.SetEdges(spell(numbers), edges, weighted)
	return true, nil
}

func cutBlocks(content string) (blocks []block, lines int) {
	for content != "" {
		end := min(blockSize, len(content)-1)
		if next := strings.IndexByte(content[end:], '\n'); next >= 0 {
			end += next + 1
		} else {
			end = len(content)
		}
		// The shortest line has four bytes. Blank ones must not take memory.
		count := min(strings.Count(content[:end], "\n"), end/4) + 1
		blocks, lines = append(blocks, block{text: content[:end], lines: count}), lines+count
		content = content[end:]
	}
	return blocks, lines
}

func (k *block) parse(delimiter byte, weighted bool) bool {
	s, edges, greatest := k.text, k.edges, int32(0)
	divides := func(at int) bool {
		return at < len(s) && (s[at] == delimiter || s[at] == '\t' && delimiter == delimited.Spaces)
	}
	for at := 0; at < len(s); at++ {
		if s[at] == '\n' || s[at] == '\r' {
			continue
		}
		e := graph.Edge{Weight: 1}
		if e.U, at = text.PlainNumber(s, at); e.U < 0 || !divides(at) {
			return false
		}
		if e.V, at = text.PlainNumber(s, at+1); e.V < 0 || weighted && !divides(at) {
			return false
		}
		if weighted {
			e.Weight, at = plainWeight(s, at+1)
		}
		for at < len(s) && s[at] == ' ' {
			at++
		}
		if at < len(s) && s[at] != '\n' && s[at] != '\r' || e.Weight <= 0 || len(edges) == cap(edges) {
			return false
		}
		edges, greatest = append(edges, e), max(greatest, e.U, e.V)
	}
	k.edges, k.greatest = edges, greatest
	return true
}

// plainWeight returns 0 for all that needs a notice or an error.
func plainWeight(s string, start int) (weight float64, end int) {
	for end = start; end < len(s) && (s[end]-'0' <= 9 || strings.IndexByte(".eE+-", s[end]) >= 0); {
		end++
	}
	weight, err := strconv.ParseFloat(s[start:end], 64)
	if err != nil {
		return 0, end
	}
	return weight, end
}

// renumber moves the blocks' edges together, and numbers the vertices in the order
// in which they appear.
func renumber(blocks []block, room []graph.Edge) (numbers []int32, edges []graph.Edge) {
	var near []int32
	far := map[int32]int32{}
	if len(blocks) > 0 {
		greatest := slices.MaxFunc(blocks, func(x, y block) int { return int(x.greatest - y.greatest) }).greatest
		near = memory.Make[int32](min(int(greatest)+1, 8*len(room)))
	}
	find := func(number int32) int32 {
		v, known := far[number]
		if !known {
			v, numbers = int32(len(numbers)), append(numbers, number)
			if int(number) < len(near) {
				near[number] = v + 1
			} else {
				far[number] = v
			}
		}
		return v
	}
	vertex := func(number int32) int32 {
		if int(number) < len(near) && near[number] != 0 {
			return near[number] - 1
		}
		return find(number)
	}
	edges = room[:0]
	for _, k := range blocks {
		for _, e := range k.edges {
			edges = append(edges, graph.Edge{U: vertex(e.U), V: vertex(e.V), Weight: e.Weight})
		}
	}
	return numbers, edges
}

// spell returns names that share one allocation.
func spell(numbers []int32) []string {
	var all strings.Builder
	var digits [text.MaxDigits]byte
	all.Grow(text.MaxDigits * len(numbers))
	names := make([]string, len(numbers))
	for v, number := range numbers {
		start := all.Len()
		all.Write(strconv.AppendInt(digits[:0], int64(number), 10))
		names[v] = all.String()[start:]
	}
	return names
}
