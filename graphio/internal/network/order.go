package network

import (
	"crypto/sha256"
	"fmt"
	"strconv"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/text"
)

// Order returns the vertices as a file without names lists them: as the graph's
// file declares them, or by their numbers if those run from 0 or 1 without a gap.
// Otherwise it is not known, and they come as the file first names them.
func (in *Network) Order() (vertices []int, known bool) {
	n := in.Graph.Vertices()
	if in.Ordered {
		return graph.Singletons(n), true
	}
	// byNumber holds each vertex plus 1.
	byNumber := make([]int, n+1)
	for v := range n {
		name := in.Graph.Name(v)
		number, end := text.PlainNumber(name, 0)
		if number < 0 || end < len(name) || int(number) > n {
			return graph.Singletons(n), false
		}
		byNumber[number] = v + 1
	}
	if byNumber[0] != 0 && byNumber[n] != 0 {
		return graph.Singletons(n), false
	}
	for _, v := range byNumber {
		if v != 0 {
			vertices = append(vertices, v-1)
		}
	}
	return vertices, true
}

// Listing returns the vertices in order, and the position of each, from 1.
func (in *Network) Listing() (order, number []int) {
	order, _ = in.Order()
	number = make([]int, len(order))
	for i, v := range order {
		number[v] = i + 1
	}
	return order, number
}

// OrderComment is the same only for the same names in the same order.
func (in *Network) OrderComment() string {
	var names []byte
	for v := range in.Graph.Vertices() {
		name := in.Graph.Name(v)
		names = append(append(strconv.AppendInt(names, int64(len(name)), 10), ':'), name...)
	}
	return fmt.Sprintf("%% vertices in the order in which the graph first names them: %.8x", sha256.Sum256(names))
}
