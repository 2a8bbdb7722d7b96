package core

import "slices"

// Trail remembers the moves since the best partition, to take them back.
type Trail struct {
	// Ahead is the gain since then.
	Ahead float64
	undo  []Move
}

// Note records a move of v, out of from, that gained so much.
func (t *Trail) Note(v, from int32, gain float64) {
	t.Ahead += gain
	t.undo = append(t.undo, Move{Vertex: v, To: from})
}

// Keep takes the present partition for the best.
func (t *Trail) Keep() { t.Ahead, t.undo = 0, t.undo[:0] }

// Rewind returns to the best partition by calls of put.
func (t *Trail) Rewind(put func(v, to int32)) {
	for _, m := range slices.Backward(t.undo) {
		put(m.Vertex, m.To)
	}
	t.Keep()
}
