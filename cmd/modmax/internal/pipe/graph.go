package pipe

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/message"
)

// header describes the three arrays of a graph. The package comment has its fields.
type header struct {
	Vertices         int
	Rows             bool
	Directed, Signed bool
	Precision        int
	Sides            []uint8
	Names            []string
}

// bytesPerVertex is about what a graph takes for a vertex without edges, which costs the sender nothing.
const bytesPerVertex = 40

var errArrays = errors.New("the arrays do not fit each other")

func readArrays(heading []byte, arrays [][]byte) (*graphio.Input, error) {
	var h header
	if err := decodeStrictly(heading, &h); err != nil {
		return nil, fmt.Errorf("the heading of the graph is damaged: %w", err)
	}
	if err := h.check(arrays); err != nil {
		return nil, err
	}
	input := &graphio.Input{Format: "arrays", Directed: h.Directed, Sides: h.Sides}
	if h.Precision != 0 {
		input.Weight = "the caller"
	}
	m := matrix{column: numbersIn[int32](arrays[1]), entry: weightsIn(arrays[2], h.Precision)}
	var err error
	if h.Rows {
		m.start = numbersIn[int](arrays[0])
		input.Graph, input.Notices, err = m.graph(h)
		input.Messages = message.Remarks(input.Notices...)
		return input, err
	}
	edges := memory.Make[graph.Edge](len(m.column))
	for i, source := range numbersIn[int32](arrays[0]) {
		edges[i] = graph.Edge{U: source, V: m.column[i], Weight: m.at(i)}
	}
	input.Graph, err = h.build(edges)
	return input, err
}

// check compares the lengths of the arrays with the heading and with each other.
func (h header) check(arrays [][]byte) error {
	if h.Vertices < 0 || h.Vertices > math.MaxInt32 {
		return fmt.Errorf("a graph cannot have %d vertices", h.Vertices)
	}
	if h.Precision != 0 && h.Precision != sizeOf[float32]() && h.Precision != sizeOf[float64]() {
		return fmt.Errorf("a weight cannot have %d bytes", h.Precision)
	}
	if len(arrays) != 3 || len(arrays[1])%sizeOf[int32]() != 0 {
		return errArrays
	}
	entries := len(arrays[1]) / sizeOf[int32]()
	firstLength := len(arrays[1])
	if h.Rows {
		firstLength = (h.Vertices + 1) * sizeOf[int]()
	}
	if len(arrays[0]) != firstLength || len(arrays[2]) != entries*h.Precision {
		return errArrays
	}
	return memory.Afford(int64(h.Vertices) * bytesPerVertex)
}

func weightsIn(content []byte, precision int) []float64 {
	switch precision {
	case 0:
		return nil
	case sizeOf[float64]():
		return numbersIn[float64](content)
	}
	narrow := numbersIn[float32](content)
	weights := memory.Make[float64](len(narrow))
	for i, w := range narrow {
		weights[i] = float64(w)
	}
	return weights
}

func (h header) build(edges []graph.Edge) (*graph.Graph, error) {
	return graph.NewOfKind(h.Vertices, h.Names, edges, graph.Kind{Directed: h.Directed, Signed: h.Signed, Sides: h.Sides})
}

type matrix struct {
	start  []int
	column []int32
	// entry is nil if all are 1.
	entry []float64
}

// hasRisingRows holds if the rows fit their starts, and none has a column twice or out of order.
func (m matrix) hasRisingRows() bool {
	rows := len(m.start) - 1
	if m.start[0] != 0 || m.start[rows] != len(m.column) || !slices.IsSorted(m.start) {
		return false
	}
	for u := range rows {
		for i := m.start[u] + 1; i < m.start[u+1]; i++ {
			if m.column[i-1] >= m.column[i] {
				return false
			}
		}
	}
	return true
}

func (m matrix) at(i int) float64 {
	if m.entry == nil {
		return 1
	}
	return m.entry[i]
}

// mirrored returns the entry across the diagonal from one in row u.
func (m matrix) mirrored(u int32, i int) float64 {
	v := m.column[i]
	if v < 0 || int(v) >= len(m.start)-1 {
		return 0
	}
	if at, found := slices.BinarySearch(m.column[m.start[v]:m.start[v+1]], u); found {
		return m.at(m.start[v] + at)
	}
	return 0
}

// graph reads a matrix as package graphio does one in a file.
func (m matrix) graph(h header) (g *graph.Graph, notices []string, err error) {
	if !h.Directed && !h.Signed && h.Sides == nil && h.Names == nil {
		if g, err := graph.FromRows(m.start, m.column, m.entry); err == nil {
			return g, nil, nil
		}
	}
	if !m.hasRisingRows() {
		return nil, nil, errArrays
	}
	// An entry below the diagonal may only repeat the one above.
	isSymmetric, edges, repeats := true, make([]graph.Edge, 0, len(m.column)), make([]bool, len(m.column))
	for u := range int32(h.Vertices) {
		for i := m.start[u]; i < m.start[u+1] && !h.Directed; i++ {
			isMirrored := m.mirrored(u, i) == m.at(i)
			isSymmetric, repeats[i] = isSymmetric && isMirrored, isMirrored && m.column[i] < u
		}
	}
	for u := range int32(h.Vertices) {
		for i := m.start[u]; i < m.start[u+1]; i++ {
			if !repeats[i] || !isSymmetric && m.entry != nil {
				edges = append(edges, graph.Edge{U: u, V: m.column[i], Weight: m.at(i)})
			}
		}
	}
	if !isSymmetric {
		rule := "the two entries of a pair were added"
		if m.entry == nil {
			rule = "a pair with either entry is one edge"
		}
		notices = []string{"the matrix is not symmetric, so " + rule + "; Options.Directed keeps the direction"}
	}
	g, err = h.build(edges)
	return g, notices, err
}
