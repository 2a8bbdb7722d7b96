package instances

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
)

const (
	maxGeneratedVertices = 20_000_000
	maxGeneratedEdges    = 200_000_000
)

// settings are a generator's parameters by name.
type settings map[string]float64

// generator has the default of each setting that it knows.
type generator struct {
	defaults settings
	generate func(s settings, random *rand.Rand) ([]graph.Edge, graph.Partition, error)
}

var generators = map[string]generator{
	"planted": {settings{"n": 128, "degree": 16, "mixing": 0.3, "seed": 1, "groups": 4}, planted},
	"lfr": {settings{
		"n": 1000, "degree": 20, "mixing": 0.3, "seed": 1,
		"max-degree": 0, "min-size": 0, "max-size": 0, "degree-exponent": 2, "size-exponent": 1,
	}, lfr},
}

// Generate draws a random graph and returns it with its planted communities. The
// recipe is "planted" or "lfr" followed by any settings, as in
//
//	lfr,n=10000,degree=20,mixing=0.3,seed=7
//
// The same recipe gives the same graph.
func Generate(recipe string) (*graph.Graph, graph.Partition, error) {
	parts := strings.Split(recipe, ",")
	kind, known := generators[parts[0]]
	if !known {
		return nil, nil, fmt.Errorf("there is no generator %q: choose planted or lfr", parts[0])
	}
	s := maps.Clone(kind.defaults)
	if err := s.parse(parts[1:]); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", parts[0], err)
	}
	edges, communities, err := kind.generate(s, rand.New(rand.NewPCG(uint64(s["seed"]), 0)))
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", parts[0], err)
	}
	g, err := graph.New(len(communities), edges)
	return g, communities.Canonical(), err
}

func (s settings) parse(assignments []string) error {
	for _, assignment := range assignments {
		name, spelled, _ := strings.Cut(assignment, "=")
		if _, known := s[name]; !known {
			return fmt.Errorf("there is no setting %q: choose from %s", name, strings.Join(slices.Sorted(maps.Keys(s)), ", "))
		}
		value, err := strconv.ParseFloat(spelled, 64)
		if err != nil || !(value >= 0 && value <= 1<<53) {
			return fmt.Errorf("%s must be a number of 0 or more, not %q", name, spelled)
		}
		if fractional := name == "degree" || name == "mixing" || strings.HasSuffix(name, "exponent"); !fractional && value != math.Trunc(value) {
			return fmt.Errorf("%s must be a whole number, not %q", name, spelled)
		}
		s[name] = value
	}
	switch n := s["n"]; {
	case n < 2 || n > maxGeneratedVertices:
		return fmt.Errorf("n must be between 2 and %d", maxGeneratedVertices)
	case s["degree"] < 1 || s["degree"] > n-1:
		return fmt.Errorf("degree must be between 1 and n − 1 = %.0f", n-1)
	case n*s["degree"] > 2*maxGeneratedEdges:
		return fmt.Errorf("that would be more than %d edges", maxGeneratedEdges)
	case s["mixing"] > 1:
		return fmt.Errorf("mixing is the share of edges between communities, and cannot be %v", s["mixing"])
	}
	return nil
}
