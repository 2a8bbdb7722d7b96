package sdp

import (
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/problem"
)

// maxRecorded is the number of multipliers, 256 MB, at which a tree gives up its record.
const maxRecorded = 1 << 25

// trace is a node of the record: a branch, or a leaf with its multipliers.
type trace struct {
	vertex      int32
	plus, minus *trace
	multipliers []float64
	flows       witness.Integers
}

// leaf returns the multipliers of the last bound, with the vertices in the order of elimination.
func (e *explorer) leaf() trace {
	order, leaf := e.certifier.factor.ordering, trace{multipliers: make([]float64, 0, len(e.free))}
	for _, v := range order.vertex {
		if e.fixed[v] == 0 {
			leaf.multipliers = append(leaf.multipliers, e.certifier.y[v])
		}
	}
	// With no free vertex, the bound is the value itself.
	if e.triangles != nil && len(e.free) > 0 {
		leaf.flows = e.triangles.witness(order.position)
	}
	return leaf
}

// Witness returns the proof of the least bound that Search has returned, or nil. Its
// groups are vertices of p.
func (t *Tree) Witness(p *problem.Problem) *witness.Division {
	root := t.rootLeaf
	if len(t.open) == 0 && t.closed <= t.root {
		root = t.trace
	}
	if root == nil || t.recorded > maxRecorded {
		return nil
	}
	w := &witness.Division{Anchor: t.order.position[p.Heaviest()], Reduction: witness.Reduction{Groups: t.order.vertex}}
	var list func(*trace)
	list = func(n *trace) {
		if n.plus == nil {
			w.Tree = append(w.Tree, witness.Node{Multipliers: n.multipliers, Flows: n.flows})
			return
		}
		w.Tree = append(w.Tree, witness.Node{Branch: new(t.order.position[n.vertex])})
		list(n.plus)
		list(n.minus)
	}
	list(root)
	return w
}
