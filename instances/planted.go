package instances

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/modmax/modmax/graph"
)

// planted has equal groups, and one probability for the edges inside them and one
// for those between.
func planted(s settings, random *rand.Rand) ([]graph.Edge, graph.Partition, error) {
	n, groups := int(s["n"]), int(s["groups"])
	if groups < 2 || groups > n/2 {
		return nil, nil, errors.New("groups must be between 2 and n/2")
	}
	size := float64(n) / float64(groups)
	inside, between := s["degree"]*(1-s["mixing"])/(size-1), s["degree"]*s["mixing"]/(float64(n)-size)
	if inside > 1 || between > 1 {
		return nil, nil, errors.New("the groups have no room for that degree and mixing")
	}
	var edges []graph.Edge
	// Geometric gaps take time in proportion to the edges.
	join := func(v, from, to int, probability float64) {
		for u := float64(from - 1); probability > 0; {
			if u += 1 + math.Floor(random.ExpFloat64()/-math.Log1p(-probability)); u >= float64(to) {
				return
			}
			edges = append(edges, graph.Edge{U: int32(v), V: int32(u), Weight: 1})
		}
	}
	communities := make(graph.Partition, n)
	for group := range groups {
		end := (group + 1) * n / groups
		for v := group * n / groups; v < end; v++ {
			communities[v] = group
			join(v, v+1, end, inside)
			join(v, end, n, between)
		}
	}
	return edges, communities, nil
}
