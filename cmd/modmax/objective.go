package main

import (
	"fmt"

	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/objective"
)

// settleObjective divides --objective and --negative between the reader and the solvers.
func (f *flags) settleObjective() error {
	switch f.objective {
	case "", string(objective.Modularity):
	case string(objective.CPM), string(objective.Sum):
		f.options.Objective = objective.Objective(f.objective)
	default:
		return fmt.Errorf("unknown objective %q: choose modularity, cpm or sum", f.objective)
	}
	switch f.negative {
	case "", string(graphio.KeepNegative), string(graphio.DropNegative):
		f.reading.Negative = graphio.Negative(f.negative)
		if f.negative == "" && f.options.Objective == objective.Sum {
			f.reading.Negative = graphio.KeepNegative
		}
	case string(objective.Asymmetric):
		if f.options.Objective != "" {
			return message.Errorf(message.Conflict, "%s is a kind of modularity; with %s, pass %s",
				flagWith("negative", "asymmetric"), flagWith("objective", f.objective), flagWith("negative", "signed"))
		}
		f.reading.Negative, f.options.Objective = graphio.KeepNegative, objective.Asymmetric
	default:
		return fmt.Errorf("unknown rule for negative weights %q: choose signed, asymmetric or drop", f.negative)
	}
	return nil
}
