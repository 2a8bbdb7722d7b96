package pricing

import (
	"math"

	"github.com/modmax/modmax/internal/witness"
)

// The bound by vectors is given up when it would not close its node in so many more climbs
// (hope) at its present pace.
const (
	rank, stepsInClimb         = 16, 2
	minClimbs, maxClimbs, hope = 2, 25, 4
	// caution times the last change must fit in the room before a factorisation.
	caution = 2.0
)

// closeByVectors climbs while the estimate is falling fast enough to close the node.
func (e *explorer) closeByVectors(current, parent *frame) bool {
	p, r := &current.problem, &current.relaxation
	p.LinkArcs()
	least := minClimbs
	current.relaxed = true
	if parent != nil && parent.relaxed {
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
		if spare := room - r.ShiftCost(); spare > 0 && wary*math.Abs(change) < spare {
			e.work += size * size * (size/64 + 4)
			step := witness.Step{Rule: witness.Quadratic}
			e.certifier.Record = nil
			if e.trace != nil {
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
		r.AdaptShift(room)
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

// searchFrom looks for a violator near the relaxation's solution. The tree would
// find it too, but much later.
func (e *explorer) searchFrom(n node, current *frame) {
	members := n.members(nil)
	for i, v := range current.problem.Vertex {
		if current.relaxation.Membership(i) > 0.5 {
			members = append(members, v)
		}
	}
	if set, found := e.tabu.Search(e.duals, Start{members, members[0], -1}, 0, e.random); found {
		e.violators = append(e.violators, set)
	}
}
