package core

import "slices"

// A large level where no vertex moves is the last, if the communities hold less than one of
// its arcs in so many.
const fewInnerArcs = 32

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
