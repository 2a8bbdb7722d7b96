package certificate

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

const (
	formatName    = "modmax certificate"
	formatVersion = 1
)

// The claims, which are statuses of package modmax.
const (
	partial     = "partial"
	pairOptimal = "pair-optimal"
	optimal     = "optimal"
)

// file refers to vertices by their positions in Vertices.
type file struct {
	Format     string  `json:"format"`
	Version    int     `json:"version"`
	Digest     string  `json:"graph_sha256"`
	Resolution float64 `json:"resolution"`
	Claim      string  `json:"claim"`
	Modularity float64 `json:"modularity"`
	Tolerance  float64 `json:"tolerance"`
	// Scale is the power of two by which the witnesses have multiplied all weights.
	Scale       int                  `json:"scale"`
	Vertices    []string             `json:"vertices"`
	Labels      graph.Partition      `json:"labels"`
	Subproblems []subproblem         `json:"subproblems,omitempty"`
	Components  []*witness.Component `json:"components,omitempty"`
}

type subproblem struct {
	// Communities has one label, or two in rising order.
	Communities []int `json:"communities"`
	witness.Division
}

// digest takes the vertices in the given order.
func digest(g *graph.Graph, order []int32) string {
	position := make([]uint64, len(order))
	for i, v := range order {
		position[v] = uint64(i)
	}
	hash := sha256.New()
	var record []byte
	var row [][2]uint64
	for i, v := range order {
		row = append(row[:0], [2]uint64{uint64(i), math.Float64bits(g.Loop(int(v)))})
		targets, weights := g.Neighbors(int(v))
		for j, u := range targets {
			row = append(row, [2]uint64{position[u], math.Float64bits(weights[j])})
		}
		slices.SortFunc(row, func(a, b [2]uint64) int { return cmp.Compare(a[0], b[0]) })
		name := g.Name(int(v))
		record = append(binary.LittleEndian.AppendUint64(record[:0], uint64(len(name))), name...)
		record = binary.LittleEndian.AppendUint64(record, uint64(len(row)))
		for _, entry := range row {
			record = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(record, entry[0]), entry[1])
		}
		hash.Write(record)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (f *file) write(w io.Writer) error { return json.NewEncoder(w).Encode(f) }

// readFile returns the file in g's numbering of the vertices.
func readFile(r io.Reader, g *graph.Graph) (*file, error) {
	f, decoder := new(file), json.NewDecoder(bufio.NewReaderSize(r, 1<<20))
	err := decoder.Decode(f)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return nil, errors.New("the file is cut short")
	case f.Format == formatName && f.Version != formatVersion:
		return nil, fmt.Errorf("it has version %d of the format, and this modmax reads version %d", f.Version, formatVersion)
	case err != nil:
		return nil, fmt.Errorf("the file is damaged or is no certificate: %w", err)
	case f.Format != formatName:
		return nil, errors.New("the file is no certificate")
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("more follows the end of the certificate")
	}
	return f, f.renumber(g)
}

func (f *file) renumber(g *graph.Graph) error {
	n := g.Vertices()
	if len(f.Vertices) != n || len(f.Labels) != n {
		return fmt.Errorf("it is for another graph: it has %d vertices and %d labels, and the graph %d vertices", len(f.Vertices), len(f.Labels), n)
	}
	unseen := make(map[string]int32, n)
	for v := range n {
		unseen[g.Name(v)] = int32(v)
	}
	order, labels := make([]int32, n), make(graph.Partition, n)
	for i, name := range f.Vertices {
		v, known := unseen[name]
		if !known {
			return fmt.Errorf("it is for another graph: it has the vertex %q once too often", name)
		}
		order[i], labels[v] = v, f.Labels[i]
		delete(unseen, name)
	}
	if f.Labels = labels; digest(g, order) != f.Digest {
		return errors.New("it is for another graph: the digest of the edges and weights differs")
	}
	for i := range f.Subproblems {
		renumber(&f.Subproblems[i].Reduction, order)
	}
	if slices.Contains(f.Components, nil) {
		return errors.New("a component is empty")
	}
	for _, c := range f.Components {
		renumber(&c.Reduction, order)
	}
	return nil
}

// renumber turns what is no vertex into -1, which no set holds.
func renumber(r *witness.Reduction, order []int32) {
	mapAll := func(list []int32) {
		for i, v := range list {
			if list[i] = -1; inRange(v, len(order)) {
				list[i] = order[v]
			}
		}
	}
	mapAll(r.Groups)
	for _, pass := range r.Passes {
		for i := range pass {
			mapAll(pass[i][:])
		}
	}
}

func inRange(i int32, length int) bool { return i >= 0 && int(i) < length }
