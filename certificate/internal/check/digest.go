package check

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
)

// digest takes the vertices in the given order, and may swap the sides. For a plain graph it is
// that of version 1.
func digest(g *graph.Graph, order []int32, swapsSides bool) string {
	position := make([]uint64, len(order))
	for i, v := range order {
		position[v] = uint64(i)
	}
	hash := sha256.New()
	kind := g.Kind()
	if kind.Directed {
		hash.Write([]byte("directed"))
	} else if kind.Sides != nil {
		hash.Write([]byte("bipartite"))
	}
	var record []byte
	var row [][2]uint64
	for i, v := range order {
		row = append(row[:0], [2]uint64{uint64(i), math.Float64bits(g.SignedLoop(int(v)))})
		targets, out, _ := g.Arcs(int(v))
		for j, u := range targets {
			row = append(row, [2]uint64{position[u], math.Float64bits(out[j])})
		}
		slices.SortFunc(row, func(a, b [2]uint64) int { return cmp.Compare(a[0], b[0]) })
		name := g.Name(int(v))
		record = append(binary.LittleEndian.AppendUint64(record[:0], uint64(len(name))), name...)
		record = binary.LittleEndian.AppendUint64(record, uint64(len(row)))
		for _, entry := range row {
			record = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(record, entry[0]), entry[1])
		}
		if kind.Sides != nil {
			side := uint64(kind.Sides[v])
			if swapsSides {
				side = 3 - side
			}
			record = binary.LittleEndian.AppendUint64(record, side)
		}
		hash.Write(record)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// digested says what the digest covers.
func digested(kind graph.Kind) string {
	switch {
	case kind.Directed:
		return "edges, their directions and weights"
	case kind.Sides != nil:
		return "sides, edges and weights"
	}
	return "edges and weights"
}
