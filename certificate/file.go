package certificate

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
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

// file refers to vertices by their positions in Vertices. Here and in the witnesses, a
// key without omitempty is required, so a new one must have it.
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

// rescale converts the witnesses, without rounding. Multipliers and tangents are in
// units of weight, and all else in units of its square.
func (f *file) rescale(scale int) {
	factor := math.Ldexp(1, scale-f.Scale)
	multiply := func(by float64, lists ...witness.Numbers) {
		for _, list := range lists {
			for i := range list {
				list[i] *= by
			}
		}
	}
	for _, s := range f.Subproblems {
		for _, node := range s.Tree {
			multiply(factor, node.Multipliers)
		}
	}
	for _, c := range f.Components {
		multiply(factor*factor, c.Prices)
		c.Depth *= factor * factor
		for i := range c.Steps {
			step := &c.Steps[i]
			multiply(factor*factor, step.Tensions, step.Edges, step.Pairs)
			step.Tangent *= factor
		}
	}
	f.Scale = scale
}

func (f *file) write(w io.Writer) error { return json.NewEncoder(w).Encode(f) }
