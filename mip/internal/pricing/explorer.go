package pricing

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/dnn"
)

// A bound is given up when it would not close its node in so many more rounds
// (hope) at its present pace.
const (
	flowSweeps, flowRounds, flowHope = 4, 20, 4

	rank, stepsInClimb         = 16, 2
	minClimbs, maxClimbs, hope = 2, 25, 4
	// caution times the last change must fit in the room before a factorisation.
	caution = 2.0

	// nearlyClosed times the weight of a branching vertex is a gap that the branch
	// closes more cheaply than vectors would.
	nearlyClosed = 0.5
	// decidedPenalty weighs a vertex's excess against its edges.
	decidedPenalty = 10
)

// explorer is the workspace in which one goroutine searches below a node.
type explorer struct {
	narrower
	ctx        context.Context
	useVectors bool
	random     *rand.Rand
	flow       flowBound
	certifier  dnn.Certifier
	tabu       *Tabu
	// frames has the relaxations of the nodes above the current one, and a spare.
	frames []*frame
	fixed  []int32

	outcome
	budget int64
}

type frame struct {
	problem    dnn.Problem
	relaxation dnn.Relaxation
	relaxed    bool
}

// outcome is what a search below a node leaves.
type outcome struct {
	// open has the nodes for which the budget did not reach.
	open []pending
	// violators have a positive surplus, or one within rounding of that.
	violators, listed []Set
	work, nodes       int64
	// numbers is the size of its record.
	numbers int
}

func newExplorer(g *Graph) *explorer {
	n := g.Size()
	return &explorer{narrower: narrower{g: g, reached: make([]bool, n), position: make([]int32, n)}, tabu: NewTabu(g)}
}

func (e *explorer) frame(level int) *frame {
	for len(e.frames) <= level {
		e.frames = append(e.frames, new(frame))
	}
	return e.frames[level]
}

// explore recurses into the branch that takes a vertex, and loops over the one
// that leaves it out. It changes n.
func (e *explorer) explore(start pending, level int, parent *frame) {
	for n, record := start.node, start.trace; ; {
		if e.work >= e.budget || len(e.violators) > 0 || e.ctx.Err() != nil {
			e.open = append(e.open, pending{n, record})
			return
		}
		e.nodes++
		e.trace = record
		current := e.frame(level + 1)
		current.relaxed = false
		v, open := e.settle(n, current, parent)
		if !open {
			return
		}
		e.frames[level], e.frames[level+1] = current, e.frames[level]
		parent = current
		taken := slices.Clone(n)
		taken[v], n[v] = in, out
		below, beside := e.branch(v)
		e.explore(pending{taken, below}, level+1, parent)
		record = beside
	}
}

// settle closes a node or returns the vertex to branch on.
func (e *explorer) settle(n node, current, parent *frame) (branch int32, open bool) {
	p := &current.problem
	var room float64
	for fixed := true; fixed; {
		e.work += int64(8*len(n) + 3*len(e.g.Target))
		if !e.narrow(n) {
			return 0, false
		}
		if e.extract(n, p); p.Size() == 0 {
			e.reachLeaf(n, p)
			return 0, false
		}
		if room = e.boundByFlow(p) + e.depth; room < 0 {
			e.noteFlow(nil)
			return 0, false
		}
		fixed = e.fixByFlow(n, p, room)
	}
	if v := e.branchByFlow(p); !e.useVectors || room < nearlyClosed*p.TwoM*p.Degree[v] {
		return p.Vertex[v], true
	}
	if e.closeByVectors(current, parent) {
		return 0, false
	}
	e.searchFrom(n, current)
	return p.Vertex[e.branchByVectors(current)], true
}

func (e *explorer) reachLeaf(n node, p *dnn.Problem) {
	e.note(witness.Step{Rule: witness.Set})
	switch set := e.g.NewSet(n.members(nil)); {
	case p.Constant+p.Doubt > 0:
		e.violators = append(e.violators, set)
	case p.Constant+p.Doubt >= -e.depth:
		e.listed = append(e.listed, set)
	}
}

func (n node) members(list []int32) []int32 {
	for v, state := range n {
		if state == in {
			list = append(list, int32(v))
		}
	}
	return list
}

func (e *explorer) boundByFlow(p *dnn.Problem) float64 {
	e.flow.load(p)
	bound := math.Inf(1)
	for range flowRounds {
		previous := bound
		bound = e.flow.improve(flowSweeps)
		e.work += int64((flowSweeps+2)*2*len(p.Target) + 20*p.Size())
		if room := bound + e.depth; room < 0 || flowHope*(previous-bound) < room {
			break
		}
	}
	return bound
}

// fixByFlow fixes each vertex whose other state would cost more than room.
func (e *explorer) fixByFlow(n node, p *dnn.Problem, room float64) bool {
	e.fixed = e.fixed[:0]
	for i, excess := range e.flow.excess {
		if v := p.Vertex[i]; excess > room {
			n[v], e.fixed = in, append(e.fixed, v)
		} else if -excess > room {
			n[v], e.fixed = out, append(e.fixed, v)
		}
	}
	if len(e.fixed) > 0 {
		e.noteFlow(e.fixed)
	}
	return len(e.fixed) > 0
}

// searchFrom looks for a violator near the relaxation's solution. The tree would
// find it too, but much later.
func (e *explorer) searchFrom(n node, current *frame) {
	members := n.members(nil)
	for i, v := range current.problem.Vertex {
		if current.relaxation.Membership(i) > 0.5 {
			members = append(members, v)
		}
	}
	if set, found := e.tabu.Search(e.prices, Start{members, members[0], -1}, 0, e.random); found {
		e.violators = append(e.violators, set)
	}
}

func (e *explorer) branchByFlow(p *dnn.Problem) int {
	best, top := 0, math.Inf(-1)
	for v, excess := range e.flow.excess {
		_, weights := p.Row(v)
		score := 0.0
		for _, w := range weights {
			score += w
		}
		if score -= decidedPenalty * math.Abs(excess); score > top {
			best, top = v, score
		}
	}
	return best
}

// closeByVectors climbs while the estimate is falling fast enough to close the node.
func (e *explorer) closeByVectors(current, parent *frame) bool {
	p, r := &current.problem, &current.relaxation
	p.LinkArcs()
	least := minClimbs
	if current.relaxed = true; parent != nil && parent.relaxed {
		r.Inherit(p, &parent.relaxation, e.random)
	} else {
		r.Start(p, rank, e.random)
		least *= 4
	}
	size := int64(p.Size())
	previous, wary := math.Inf(1), caution
	for climbs := 1; climbs <= maxClimbs+least && e.ctx.Err() == nil; climbs++ {
		var estimate float64
		for range stepsInClimb {
			estimate = r.Step()
		}
		e.work += stepsInClimb * (size*(size*rank/24+100) + 8*int64(len(p.Target)))
		room, change := -e.depth-estimate, estimate-previous
		previous = estimate
		if spare := room - r.CushionCost(); spare > 0 && wary*math.Abs(change) < spare {
			e.work += size * size * (size/64 + 4)
			step := witness.Step{Rule: witness.Quadratic}
			if e.certifier.Record = nil; e.trace != nil {
				e.certifier.Record = &step
			}
			if e.certifier.BoundSet(e.ctx, r) < -e.depth {
				e.note(step)
				return true
			}
			wary *= 2
		} else if room <= 0 && climbs >= least && -room > -hope*change {
			break
		}
		r.Cushion(room)
	}
	return false
}

func (e *explorer) branchByVectors(current *frame) int {
	p, r := &current.problem, &current.relaxation
	best, top := 0, math.Inf(-1)
	for v, k := range p.Degree {
		x := r.Membership(v)
		if score := k * (x*(1-x) + 1e-4); score > top {
			best, top = v, score
		}
	}
	return best
}
