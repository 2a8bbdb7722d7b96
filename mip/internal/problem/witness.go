package problem

import "github.com/modmax/modmax/internal/witness"

// Witness names the groups, given as reduced vertices, and the followers by
// the vertices of the graph.
func (r *Reduction) Witness(members, groups []int32) (w witness.Reduction) {
	for _, g := range groups {
		w.Groups = append(w.Groups, members[r.Leader[g]])
	}
	for _, pass := range r.Passes {
		named := make([][2]int32, len(pass))
		for i, pair := range pass {
			named[i] = [2]int32{members[pair[0]], members[pair[1]]}
		}
		w.Passes = append(w.Passes, named)
	}
	if r.Ratios != nil {
		w.Ratios = make([]witness.Numbers, len(r.Passes))
		for pass, ratios := range r.Ratios {
			w.Ratios[pass] = ratios
		}
	}
	return w
}
