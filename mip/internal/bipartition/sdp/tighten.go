package sdp

import "slices"

// A node whose relaxation exceeds the goal takes from leastSteps to maxSteps steps on its flows. It goes on
// while horizon times the fall over the last leastSteps/2 of them would remove the excess.
const (
	leastSteps = 6
	maxSteps   = 80
	horizon    = 20
)

// flowWork is the work of a step on one edge.
const flowWork = 12

// mayTighten takes the excess over the goal after each step so far. The root is left alone, so that a
// problem which one branch settles never pays for the triangles.
func (e *explorer) mayTighten(excess []float64) bool {
	if isRoot := len(e.fixed)-len(e.free) == 1; isRoot {
		return false
	}
	last := len(excess) - 1
	return last < leastSteps || last < maxSteps && (excess[last-leastSteps/2]-excess[last])*horizon > excess[last]
}

// tighten moves the flows against the triangle inequalities that the vectors violate.
func (e *explorer) tighten() {
	if e.triangles == nil {
		e.triangles = newTriangles(e.p)
		relaxed := e.triangles.relaxed
		// The order of elimination still fits, since the new edges end at a fixed vertex.
		e.certifier.p, e.certifier.factor.p = relaxed, relaxed
		e.ascent.setEdges(relaxed)
	}
	e.work += flowWork * int64(len(e.triangles.edges))
	e.triangles.step(e.ascent.vectors)
	e.triangles.relax(e.ascent)
}

// flows copies the present ones, as a child's warm start.
func (e *explorer) flows() []float32 {
	if e.triangles == nil {
		return nil
	}
	return slices.Clone(e.triangles.parts)
}
