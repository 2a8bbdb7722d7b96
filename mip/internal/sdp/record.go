package sdp

import (
	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/cut"
)

// maxRecorded is the number of multipliers, 256 MB, at which a tree gives up its record.
const maxRecorded = 1 << 25

// trace is a node of the record: a branch, or a leaf with its multipliers.
type trace struct {
	vertex      int32
	plus, minus *trace
	multipliers []float64
}

// leafMultipliers returns those of the last bound, for the free vertices in the order
// of elimination.
func (e *explorer) leafMultipliers() []float64 {
	y := make([]float64, 0, len(e.free))
	for _, v := range e.certifier.factor.vertex {
		if e.fixed[v] == 0 {
			y = append(y, e.certifier.y[v])
		}
	}
	return y
}

// Witness returns the proof of the least bound that Search has returned, or nil. Its
// groups are vertices of p.
func (t *Tree) Witness(p *cut.Problem) *witness.Division {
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
			w.Tree = append(w.Tree, witness.Node{Multipliers: n.multipliers})
			return
		}
		w.Tree = append(w.Tree, witness.Node{Branch: new(t.order.position[n.vertex])})
		list(n.plus)
		list(n.minus)
	}
	list(root)
	return w
}
