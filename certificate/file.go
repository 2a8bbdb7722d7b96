package certificate

import (
	"encoding/json"
	"io"
	"math"

	"github.com/modmax/modmax/certificate/internal/model"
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
}

type subproblem struct {
	// Communities has one label, or two in rising order.
	Communities []int `json:"communities"`
	witness.Division
}

// rescale converts the witnesses to the units of a model, without rounding. The multipliers of
// leaves are in units of weight, tangents in those of mass, and all else in those of value.
func (f *file) rescale(to *model.Model) {
	shift := to.Power - f.Scale
	weight, mass, value := math.Ldexp(1, shift), math.Ldexp(1, shift*to.MassDegree), math.Ldexp(1, shift*to.ValueDegree)
	multiply := func(by float64, lists ...witness.Numbers) {
		for _, list := range lists {
			for i := range list {
				list[i] *= by
			}
		}
	}
	for _, s := range f.Subproblems {
		for _, node := range s.Tree {
			multiply(weight, node.Multipliers)
		}
	}
	for _, c := range f.Components {
		multiply(value, c.Prices)
		c.Depth *= value
		for i := range c.Steps {
			step := &c.Steps[i]
			multiply(value, step.Diagonal, step.Edges, step.Pairs)
			multiply(mass, step.Tangents)
			step.Tangent *= mass
			if step.Limit != nil {
				*step.Limit *= mass
			}
		}
	}
	f.Scale = to.Power
}

func (f *file) write(w io.Writer) error { return json.NewEncoder(w).Encode(f) }
