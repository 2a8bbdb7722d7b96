package core

import (
	"math"
	"slices"
)

const (
	// The first moves raise the repelling terms by this share. A community that grows over two
	// dense cores is seldom divided again, whereas two that should be one merge on the next level.
	strictness = 0.5
	// A shake cools evenly, in so many passes, from this multiple of a vertex's scale.
	shakePasses, shakeHeat = 6, 0.3
	// A vertex whose draw is won by this many temperatures takes no further part.
	decisiveLead = 6
	// A large level where no vertex moves is the last, if the communities hold less than one
	// of its arcs in so many.
	fewInnerArcs = 32
)

// shakenLeidens is TwoLeidens for a form that is not plain. CPM in particular has many ties
// and small communities, which are finished early. So a short annealing parts the two
// iterations, and each level visits only the vertices for which something has changed.
func (e *Engine) shakenLeidens(g *Graph) []int32 {
	labels := Singletons(g.Size())
	e.moveStrictly(g, labels)
	if l := e.coarsen(g, labels, 0); l != nil {
		e.Move(&l.coarse, l.labels)
		e.climb(&l.coarse, l.labels, 1)
		l.unfold(labels)
	}
	e.shake(g, labels)
	e.Move(g, labels)
	e.climb(g, labels, 0)
	return labels
}

func (e *Engine) moveStrictly(g *Graph, labels []int32) {
	strict, m := *g, *g.model
	m.repelling = m.repelling.scaled(1 + strictness)
	m.coefficient = m.repelling.plus(m.attracting)
	strict.model = &m
	e.Move(&strict, labels)
}

// shake lets the vertices draw their communities at a falling temperature. The difference
// between two communities varies with the square root of a vertex's edges into them, and so
// does its temperature.
func (e *Engine) shake(g *Graph, labels []int32) {
	s, links, random := &e.state, &e.links[0], noise(e.Random.Uint64())
	s.Reset(g, labels)
	links.Reserve(g.Size())
	typical, undecided := g.TypicalGain(), e.everyVertex(g.Size())
	for left := shakePasses; left > 0 && !e.Stopped(); left-- {
		heat := shakeHeat * float64(left) / shakePasses
		undecided = slices.DeleteFunc(undecided, func(v int32) bool {
			// A light part of a weighted graph would melt at the scale of the whole.
			unit := min(typical, g.meanWeight(v))
			links.Add(g, labels, v)
			temperature := heat * math.Sqrt(unit*max(unit, links.Weight[labels[v]]))
			return s.draw(links, v, temperature, &random) >= decisiveLead*temperature
		})
	}
}

// meanWeight is that of v's edges, without their signs, or 0.
func (g *Graph) meanWeight(v int32) float64 {
	_, weights := g.Row(v)
	if g.weight == nil {
		return min(1, float64(len(weights)))
	}
	total := 0.0
	for _, w := range weights {
		total += math.Abs(w)
	}
	return total / float64(max(1, len(weights)))
}

// climb is the rest of a Leiden iteration, once the vertices of g have moved. It marks those
// that change their community.
func (e *Engine) climb(g *Graph, labels []int32, depth int) (changed []bool) {
	changed = make([]bool, g.Size())
	l := e.coarsen(g, labels, depth)
	if l == nil {
		return changed
	}
	// A piece of one vertex has had its turn.
	grown, moved := make([]bool, l.coarse.Size()), make([]bool, l.coarse.Size())
	for piece := range grown {
		grown[piece] = len(e.groups.Of(int32(piece))) > 1
	}
	if !e.moveMarked(&l.coarse, l.labels, grown, moved) && e.state.isNearlyContracted() {
		return changed
	}
	movedAbove := e.climb(&l.coarse, l.labels, depth+1)
	l.unfold(labels)
	woken := make([]bool, g.Size())
	for v, piece := range l.group {
		if moved[piece] || movedAbove[piece] {
			changed[v], woken[v] = true, true
			for _, u := range g.Targets(int32(v)) {
				woken[u] = true
			}
		}
	}
	e.moveMarked(g, labels, woken, changed)
	return changed
}

// moveMarked is a Move that begins with the marked vertices. It adds to changed those that
// end in another community.
func (e *Engine) moveMarked(g *Graph, labels []int32, marked, changed []bool) (moved bool) {
	before := slices.Clone(labels)
	e.state.Reset(g, labels)
	moved = e.visit(slices.DeleteFunc(e.everyVertex(g.Size()), func(v int32) bool { return !marked[v] }))
	for v, c := range labels {
		changed[v] = changed[v] || c != before[v]
	}
	return moved
}

// isNearlyContracted reports whether further levels would be large and nearly the same.
func (s *State) isNearlyContracted() bool {
	if !s.isBatched() {
		return false
	}
	inner := 0
	for v, c := range s.Labels {
		if s.Members[c] > 1 {
			for _, u := range s.Targets(int32(v)) {
				inner += isSame(s.Labels[u], c)
			}
		}
	}
	return inner < s.arcs/fewInnerArcs
}
