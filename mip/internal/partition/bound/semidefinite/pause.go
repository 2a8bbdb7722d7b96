package semidefinite

import (
	"math"

	"github.com/modmax/modmax/internal/witness"
)

const (
	// maxPaused is the most multipliers of a relaxation that is saved. They take up to about 40 MB.
	maxPaused = 24 << 20
	// The entries of a vector, whose length is 1, are saved in so many parts.
	vectorParts = 4096
)

// Pause returns the state, rounded about as finely as the witness of a bound. It is nil if that is too large.
func (r *Relaxation) Pause() *witness.Relaxation {
	if r.size*(r.size+len(r.edges)) > maxPaused {
		return nil
	}
	state := &witness.Relaxation{Steps: r.steps}
	for _, x := range r.vectors.entries[:r.size*r.vectors.rank] {
		state.Vectors = state.Vectors.Append(rounded(vectorParts * x))
	}
	pairs := sparseWriter{parts: r.multiplierParts()}
	for u := range r.size {
		pairs.add(r.pairMultipliers[u*r.stride:][:r.size])
	}
	flows, row := sparseWriter{parts: r.multiplierParts()}, make([]float32, r.size)
	for i := range r.edges {
		r.copyFlows(row, i)
		flows.add(row)
	}
	state.Pairs, state.Flows = pairs.list, flows.list
	return state
}

// multiplierParts is the number of parts in a multiplier of 1.
func (r *Relaxation) multiplierParts() float32 { return float32(r.size * fineness) }

// rounded is 0 for what is out of range or no number.
func rounded(x float32) int32 {
	if !(x > -math.MaxInt32/2 && x < math.MaxInt32/2) {
		return 0
	}
	return int32(math.RoundToEven(float64(x)))
}

// sparseWriter makes a list that witness.Integers.Sparse reads.
type sparseWriter struct {
	parts   float32
	list    witness.Integers
	skipped int32
}

func (w *sparseWriter) add(row []float32) {
	for _, x := range row {
		value := rounded(w.parts * x)
		if value == 0 {
			w.skipped++
			continue
		}
		w.list = w.list.Append(w.skipped).Append(value)
		w.skipped = 0
	}
}

// Resume undoes Pause on a new relaxation, and reports whether the state fits. No bound rests on it.
func (r *Relaxation) Resume(state *witness.Relaxation) bool {
	rank := r.vectors.rank
	entries := make([]int32, r.size*rank)
	pairs, arePairs := state.Pairs.Sparse(r.size * r.size)
	flows, areFlows := state.Flows.Sparse(r.size * len(r.edges))
	if !state.Vectors.Unpack(entries) || !arePairs || !areFlows || state.Steps < 0 || state.Steps > math.MaxInt32 {
		return false
	}
	r.steps = state.Steps
	for v := range r.size {
		own := r.vectors.entries[v*rank:][:rank]
		for d := range own {
			// A trace of the random start keeps the vector from being 0.
			own[d] = (float32(entries[v*rank+d]) + own[d]) / vectorParts
		}
		normalize(own)
	}
	for _, e := range pairs {
		u, v := int(e.Index)/r.size, int(e.Index)%r.size
		r.pairMultipliers[u*r.stride+v] = float32(e.Value) / r.multiplierParts()
	}
	for _, e := range flows {
		edge, source := int(e.Index)/r.size, int(e.Index)%r.size
		block, first, width := r.flowsOf(source / taskSources)
		block[edge*width+source-first] = float32(e.Value) / r.multiplierParts()
	}
	return true
}
