package its

import (
	"cmp"
	"math"
	"slices"

	"github.com/modmax/modmax/heuristics/internal/core"
)

const fanOut = 8

// tournament finds the vertices with a high key + slope·degree, for any slope.
// Every move changes the degree sums, and so the slope of all gains at once; this
// spares the paper's update of each of them. The leaves are sorted by degree, so
// a node's greatest key and range of degrees bound its subtree closely.
type tournament struct {
	// tiers[0] has the leaves, and the last tier one group of fanOut nodes.
	tiers        []tier
	vertex, leaf []int32
}

type tier struct{ key, lightest, heaviest []float64 }

func newTournament(g *core.Graph) *tournament {
	t := &tournament{vertex: core.Singletons(g.Size()), leaf: make([]int32, g.Size())}
	slices.SortStableFunc(t.vertex, func(a, b int32) int { return cmp.Compare(g.Degree[a], g.Degree[b]) })
	for i, v := range t.vertex {
		t.leaf[v] = int32(i)
	}
	degreeAt := func(leaf int) float64 { return g.Degree[t.vertex[min(leaf, g.Size()-1)]] }
	for span := 1; ; span *= fanOut {
		groups := (g.Size() + span*fanOut - 1) / (span * fanOut)
		level := tier{key: slices.Repeat([]float64{math.Inf(-1)}, groups*fanOut)}
		for i := range level.key {
			level.lightest = append(level.lightest, degreeAt(i*span))
			level.heaviest = append(level.heaviest, degreeAt((i+1)*span-1))
		}
		if t.tiers = append(t.tiers, level); groups == 1 {
			return t
		}
	}
}

func (t *tournament) set(v int32, key float64) {
	i := int(t.leaf[v])
	for level := range t.tiers {
		keys := t.tiers[level].key
		old := keys[i]
		keys[i] = key
		if i /= fanOut; level == len(t.tiers)-1 {
			return
		}
		if above := t.tiers[level+1].key[i]; key <= above {
			if old < above || key == above {
				return
			}
			for _, other := range keys[i*fanOut:][:fanOut] {
				if other > key {
					key = other
				}
			}
		}
	}
}

// search calls visit for the vertices whose key + slope·degree exceeds the floor,
// the most promising first. visit returns the new floor.
func (t *tournament) search(slope, floor float64, visit func(v int32, value float64) float64) {
	t.descend(len(t.tiers)-1, 0, slope, floor, visit)
}

func (t *tournament) descend(level, first int, slope, floor float64, visit func(int32, float64) float64) float64 {
	keys, degrees := t.tiers[level].key[first:][:fanOut], t.tiers[level].heaviest[first:][:fanOut]
	if slope < 0 {
		degrees = t.tiers[level].lightest[first:][:fanOut]
	}
	var bounds [fanOut]float64
	for i := range bounds {
		bounds[i] = keys[i] + slope*degrees[i]
	}
	for {
		best, top := -1, floor
		for i, bound := range &bounds {
			if bound > top {
				best, top = i, bound
			}
		}
		switch {
		case best < 0:
			return floor
		case level == 0:
			floor = visit(t.vertex[first+best], top)
		default:
			floor = t.descend(level-1, (first+best)*fanOut, slope, floor, visit)
		}
		bounds[best] = math.Inf(-1)
	}
}
