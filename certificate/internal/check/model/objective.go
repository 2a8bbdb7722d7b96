package model

import "github.com/modmax/modmax/graph"

// Objective has the values of objective.Objective. The checker does not import that package, since it
// builds what the solvers compute with. The empty value means Modularity.
type Objective string

// The objectives that the checker knows.
const (
	Modularity Objective = "modularity"
	Asymmetric Objective = "asymmetric"
	CPM        Objective = "cpm"
	Sum        Objective = "sum"
)

// objectiveNames has the name of each for a graph without signs, and for one with them.
var objectiveNames = map[Objective]struct{ unsigned, signed string }{
	"":         {"modularity", "signed modularity"},
	Modularity: {"modularity", "signed modularity"},
	Asymmetric: {"asymmetric signed modularity", "asymmetric signed modularity"},
	CPM:        {"cpm", "signed cpm"},
	Sum:        {"sum", "sum"},
}

// Name returns the full name of the variant for a kind of graph, as a certificate has it.
func (o Objective) Name(kind graph.Kind) string {
	name := objectiveNames[o].unsigned
	if kind.Signed {
		name = objectiveNames[o].signed
	}
	switch {
	case kind.Directed:
		return "directed " + name
	case kind.Sides != nil:
		return "bipartite " + name
	}
	return name
}
