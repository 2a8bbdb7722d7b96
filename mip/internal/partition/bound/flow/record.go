package flow

import "github.com/modmax/modmax/internal/witness"

// Witness returns the rounds that give Bound. They must have been recorded.
func (s *Solver) Witness() []witness.Round {
	var rounds []witness.Round
	for i, r := range s.best.rounds {
		rounds = append(rounds, *r.witness)
		rounds[i].Weight = s.best.weights[i]
	}
	return rounds
}

func wholeNumbers(values []float64) (list witness.Integers) {
	for _, value := range values {
		list = list.Append(int32(value))
	}
	return list
}

// changes lists how the lengths differ from the previous ones, and brings those up to date.
func changes(previous, lengths []int32) witness.Integers {
	list := make(witness.Integers, 0, len(lengths)+len(lengths)/16)
	for e, length := range lengths {
		list, previous[e] = list.Append(length-previous[e]), length
	}
	return list
}
