package cnts

import (
	"slices"

	"github.com/modmax/modmax/heuristics/internal/core"
)

// clustering is a partition together with its graph of communities, which makes
// the gain of a merge a look-up.
type clustering struct {
	core.State
	Parameters
	engine      *core.Engine
	links       core.Links
	prioritizer prioritizer
	// order is that in which a tour visits the vertices.
	order []int32

	communities int
	// q is the modularity.
	q float64
	// between has the weight between adjacent communities.
	between map[uint64]float64
	// members lists each community, and position is a vertex's place there.
	members  [][]int32
	position []int32
	// These count original vertices, which differ from this level's.
	vertexSize, size []float64
}

func pair(a, b int32) uint64 { return uint64(min(a, b))<<32 | uint64(max(a, b)) }

func newClustering(e *core.Engine, g *core.Graph, labels, order []int32, sizes []float64, p Parameters) *clustering {
	n := g.Size()
	if sizes == nil {
		sizes = slices.Repeat([]float64{1}, n)
	}
	c := &clustering{
		Parameters: p, engine: e, prioritizer: newPrioritizer(p.Prioritizer), order: order,
		between: map[uint64]float64{}, members: make([][]int32, n), position: make([]int32, n),
		vertexSize: sizes, size: make([]float64, n), q: 1,
	}
	c.Reset(g, labels)
	c.links.Reserve(n)
	for v := range int32(n) {
		c.enter(v, labels[v])
		targets, weights := g.Row(v)
		for i, u := range targets {
			if labels[u] < labels[v] {
				c.between[pair(labels[u], labels[v])] += weights[i]
				c.q -= weights[i] / g.M
			}
		}
	}
	for _, d := range c.Total {
		c.q -= g.Null * d * (d / (2 * g.M))
	}
	return c
}

func (c *clustering) enter(v, community int32) {
	if len(c.members[community]) == 0 {
		c.communities++
	}
	c.position[v] = int32(len(c.members[community]))
	c.members[community] = append(c.members[community], v)
	c.size[community] += c.vertexSize[v]
}

func (c *clustering) leave(v, community int32) {
	list := c.members[community]
	last := list[len(list)-1]
	list[c.position[v]], c.position[last] = last, c.position[v]
	c.members[community] = list[:len(list)-1]
	c.size[community] -= c.vertexSize[v]
	if len(list) == 1 {
		c.communities--
	}
}

// move returns the gain.
func (c *clustering) move(v, to int32) float64 {
	from := c.Labels[v]
	for _, other := range c.links.Add(c.Graph, c.Labels, v) {
		w := c.links.Weight[other]
		if key := pair(from, other); other != from {
			if left := c.between[key] - w; left > c.Tolerance*w {
				c.between[key] = left
			} else {
				delete(c.between, key)
			}
		}
		if other != to {
			c.between[pair(to, other)] += w
		}
	}
	gain := c.Gain(core.Move{Vertex: v, To: to, Link: c.links.Weight[to] - c.links.Weight[from]})
	c.links.Clear()
	c.leave(v, from)
	c.enter(v, to)
	c.Put(v, to)
	c.q += gain / c.M
	return gain
}

// mergeGain is 0 unless the merge gains beyond doubt.
func (c *clustering) mergeGain(a, b int32) float64 {
	between := c.between[pair(a, b)]
	if gain := c.MergeGain(between, c.Total[a], c.Total[b]); gain > c.Tolerance*between {
		return gain
	}
	return 0
}

// merge moves the smaller community into the larger, and tells moved of each vertex.
func (c *clustering) merge(a, b int32, moved func(v, from int32, gain float64)) {
	if len(c.members[a]) > len(c.members[b]) {
		a, b = b, a
	}
	for len(c.members[a]) > 0 {
		v := c.members[a][0]
		moved(v, a, c.move(v, b))
	}
}

// postImprove gives each vertex's community its best merge with one that the
// vertex touches, or else the vertex its best move, until neither gains.
func (c *clustering) postImprove() {
	for changed := true; changed; {
		changed = false
		for i, v := range c.order {
			if i%256 == 0 && c.engine.Stopped() {
				return
			}
			changed = c.mergeAt(v) || c.moveToNeighbor(v) || changed
		}
	}
}

func (c *clustering) mergeAt(v int32) bool {
	own := c.Labels[v]
	best, top := own, 0.0
	for _, other := range c.links.Add(c.Graph, c.Labels, v) {
		if other == own {
			continue
		}
		if gain := c.mergeGain(own, other); gain > top {
			best, top = other, gain
		}
	}
	c.links.Clear()
	if best != own {
		c.merge(own, best, func(int32, int32, float64) {})
	}
	return best != own
}

func (c *clustering) moveToNeighbor(v int32) bool {
	move := c.BestMove(&c.links, v)
	if move.To == c.Labels[v] {
		return false
	}
	if move.To == core.Alone {
		move.To = int32(slices.Index(c.Members, 0))
	}
	c.move(v, move.To)
	return true
}
