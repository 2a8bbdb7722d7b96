package certificate

import (
	"encoding/json"
	"io"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

const (
	formatName    = "modmax certificate"
	formatVersion = 2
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
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Objective is required from version 2 on, and unknown before.
	Objective  *string `json:"objective,omitempty"`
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

	// sidesAreSwapped says that the witnesses have them the other way round than the graph.
	sidesAreSwapped bool
}

type subproblem struct {
	// Communities has one label, or two in rising order.
	Communities []int `json:"communities"`
	witness.Division
}

func (f *file) write(w io.Writer) error { return json.NewEncoder(w).Encode(f) }
