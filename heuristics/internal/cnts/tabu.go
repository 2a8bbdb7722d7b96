package cnts

import (
	"math"

	"github.com/modmax/modmax/heuristics/internal/core"
)

// On a small graph a tour is only an iteration or two. Bans would then end at once,
// and so would the search, before it had tried a merge.
const (
	shortestTour  = 10
	leastPatience = 100
)

// ban keeps a vertex out of a community that it left.
type ban struct{ vertex, community int32 }

type tabuSearch struct {
	*clustering
	trail core.Trail
	// bans has the iteration at which each ends.
	bans      map[ban]int
	iteration int
}

// choice is the best move and the best merge of a sample.
type choice struct {
	vertex, to int32
	moveGain   float64

	first, second       int32
	mergeGain, priority float64
}

// tabuSearch applies one move or merge an iteration, and leaves the best partition
// that it met. It ends when a tour brings no significant gain. It merges only while
// more than floor communities are left.
func (c *clustering) tabuSearch(floor int) {
	n := c.Size()
	t := tabuSearch{clustering: c, bans: map[ban]int{}}
	sample := min(c.SampleSize, n)
	tour := (n + sample - 1) / sample
	improving, next := true, 0
	significant, gained := 0, 0.0
	for ; t.iteration-significant < max(tour, leastPatience) && !c.engine.Stopped(); t.iteration++ {
		best := choice{moveGain: math.Inf(-1), priority: math.Inf(-1)}
		for range sample {
			t.examine(c.order[next], !improving && c.communities > floor, &best)
			if next++; next == n {
				next = 0
			}
		}
		improving = t.apply(best, c.Tenure*max(tour, shortestTour))
		if t.trail.Ahead > c.Tolerance*c.M {
			gained += t.trail.Ahead
			t.trail.Keep()
		}
		if gained > c.Epsilon*c.M {
			significant, gained = t.iteration, 0
		}
	}
	t.trail.Rewind(func(v, to int32) { c.move(v, to) })
}

func (t *tabuSearch) examine(v int32, withMerges bool, best *choice) {
	own, met := t.Labels[v], t.links.Add(t.Graph, t.Labels, v)
	for _, other := range met {
		if other == own {
			continue
		}
		gain := t.Gain(core.Move{Vertex: v, To: other, Link: t.links.Weight[other] - t.links.Weight[own]})
		if gain > best.moveGain {
			banned := t.iteration < t.bans[ban{v, other}]
			if aspires := t.trail.Ahead+gain > t.Tolerance*t.M; !banned || aspires {
				best.vertex, best.to, best.moveGain = v, other, gain
			}
		}
		if withMerges {
			t.examineMerge(own, other, best)
		}
	}
	t.links.Clear()
}

func (t *tabuSearch) examineMerge(a, b int32, best *choice) {
	gain := t.mergeGain(a, b)
	if gain == 0 {
		return
	}
	priority := t.prioritizer.rank(gain, extent{t.Total[a], t.size[a]}, extent{t.Total[b], t.size[b]}, t.q)
	if priority > best.priority {
		best.first, best.second, best.mergeGain, best.priority = a, b, gain, priority
	}
}

// apply reports whether modularity rose.
func (t *tabuSearch) apply(best choice, tenure int) bool {
	if best.mergeGain > max(best.moveGain, 0) {
		t.merge(best.first, best.second, t.trail.Note)
		return true
	}
	if math.IsInf(best.moveGain, -1) {
		return false
	}
	v, from := best.vertex, t.Labels[best.vertex]
	t.bans[ban{v, from}] = t.iteration + 1 + tenure
	t.trail.Note(v, from, t.move(v, best.to))
	return best.moveGain > t.Tolerance*t.Degree[v]
}
