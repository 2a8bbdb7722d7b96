package pipe

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/object"
)

// This file turns headings and their arrays into objects. It checks only that they fit each other; what they mean is
// for package graphio to say. The package comment has the fields.

type graphHeading struct {
	Vertices   int
	Directed   bool
	Precision  int
	Attributes map[string][]string
	Names      []string
}

type matrixHeading struct {
	Rows, Columns int
	Dense         bool
	Precision     int
	Names         []string
}

type tableHeading struct {
	Rows     int
	Types    []string
	Headings []string
	Labelled bool
	Values   []string
	Numbers  []int
	Names    []string
}

// bytesPerVertex is about what a graph takes for a vertex without edges, which costs the sender nothing.
const bytesPerVertex = 40

var errArrays = errors.New("the arrays do not fit each other or their heading")

func decodeObject(heading frame, arrays [][]byte) (object.Object, error) {
	switch heading.kind {
	case kindMatrix:
		return decodeShape[matrixHeading](heading, arrays)
	case kindTable:
		return decodeShape[tableHeading](heading, arrays)
	}
	return decodeShape[graphHeading](heading, arrays)
}

type shape interface {
	object(arrays [][]byte) (object.Object, error)
}

func decodeShape[H shape](heading frame, arrays [][]byte) (object.Object, error) {
	var h H
	if err := decodeStrictly(heading.content, &h); err != nil {
		return object.Object{}, fmt.Errorf("the heading of the graph is damaged: %w", err)
	}
	return h.object(arrays)
}

func (h graphHeading) object(arrays [][]byte) (object.Object, error) {
	if err := checkCounts(h.Vertices); err != nil {
		return object.Object{}, err
	}
	targets, weights, err := decodeEntries(arrays, h.Precision)
	if err != nil || len(arrays[0]) != len(arrays[1]) {
		return object.Object{}, cmp.Or(err, errArrays)
	}
	g := &object.Graph{
		Vertices: h.Vertices, Directed: h.Directed, Attributes: h.Attributes,
		Sources: numbersIn[int32](arrays[0]), Targets: targets, Weights: weights,
	}
	isOutside := func(v int32) bool { return v < 0 || int(v) >= h.Vertices }
	if slices.ContainsFunc(g.Sources, isOutside) || slices.ContainsFunc(g.Targets, isOutside) {
		return object.Object{}, errArrays
	}
	for key, values := range h.Attributes {
		if len(values) != h.Vertices {
			return object.Object{}, fmt.Errorf("the attribute %q does not have a value for each vertex", key)
		}
	}
	return object.Object{Graph: g, Names: h.Names}, nil
}

func (h matrixHeading) object(arrays [][]byte) (object.Object, error) {
	if err := checkCounts(h.Rows, h.Columns); err != nil {
		return object.Object{}, err
	}
	columns, entries, err := decodeEntries(arrays, h.Precision)
	if err != nil || len(arrays[0]) != (h.Rows+1)*sizeOf[int]() {
		return object.Object{}, cmp.Or(err, errArrays)
	}
	m := &object.Matrix{
		Rows: h.Rows, Columns: h.Columns, Dense: h.Dense,
		Start: numbersIn[int](arrays[0]), Column: columns, Entries: entries,
	}
	return object.Object{Matrix: m, Names: h.Names}, nil
}

func (h tableHeading) object(arrays [][]byte) (object.Object, error) {
	if err := checkCounts(h.Rows); err != nil {
		return object.Object{}, err
	}
	if len(arrays) != len(h.Types) || h.Headings != nil && len(h.Headings) != len(h.Types) {
		return object.Object{}, errArrays
	}
	t := &object.Table{
		Rows: h.Rows, Headings: h.Headings, Labelled: h.Labelled,
		Values: h.Values, IsNumber: make([]bool, len(h.Values)),
	}
	for _, code := range h.Numbers {
		if code < 0 || code >= len(h.Values) {
			return object.Object{}, errArrays
		}
		t.IsNumber[code] = true
	}
	for i, content := range arrays {
		column, fits := h.column(h.Types[i], content)
		if !fits {
			return object.Object{}, fmt.Errorf("column %d does not have %d %q", i+1, h.Rows, h.Types[i])
		}
		t.Columns = append(t.Columns, column)
	}
	return object.Object{Table: t, Names: h.Names}, nil
}

func (h tableHeading) column(kind string, content []byte) (c object.Column, fits bool) {
	switch kind {
	case "integers":
		return object.Column{Integers: numbersIn[int64](content)}, len(content) == h.Rows*sizeOf[int64]()
	case "floats":
		return object.Column{Floats: numbersIn[float64](content)}, len(content) == h.Rows*sizeOf[float64]()
	case "codes":
		c.Codes = numbersIn[int32](content)
		isOutside := func(code int32) bool { return code < object.None || int(code) >= len(h.Values) }
		return c, len(content) == h.Rows*sizeOf[int32]() && !slices.ContainsFunc(c.Codes, isOutside)
	}
	return c, false
}

// checkCounts takes numbers of vertices, rows or columns.
func checkCounts(counts ...int) error {
	for _, count := range counts {
		if count < 0 || count > math.MaxInt32 {
			return fmt.Errorf("a graph cannot have %d vertices, rows or columns", count)
		}
	}
	return memory.Afford(int64(slices.Max(counts)) * bytesPerVertex)
}

// decodeEntries reads the last two of three arrays: a vertex and a weight for each edge or entry.
func decodeEntries(arrays [][]byte, precision int) (vertices []int32, weights []float64, err error) {
	if precision != 0 && precision != sizeOf[float32]() && precision != sizeOf[float64]() {
		return nil, nil, fmt.Errorf("a weight cannot have %d bytes", precision)
	}
	if len(arrays) != 3 || len(arrays[1])%sizeOf[int32]() != 0 {
		return nil, nil, errArrays
	}
	vertices = numbersIn[int32](arrays[1])
	if len(arrays[2]) != len(vertices)*precision {
		return nil, nil, errArrays
	}
	return vertices, weightsIn(arrays[2], precision), nil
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
