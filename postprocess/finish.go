package postprocess

import (
	"cmp"
	"slices"

	"github.com/modmax/modmax/graph"
)

// finish lists the final partition's subproblems afresh, so that the claim rests
// on the record of proofs alone and not on how the loop ended.
func (r *refiner) finish() (*Result, error) {
	communities, err := r.communityGraph()
	if err != nil {
		return nil, err
	}
	result := r.result
	result.Partition = r.partition().Canonical()
	if result.Modularity, err = r.graph.Modularity(result.Partition, r.options.Resolution); err != nil {
		return nil, err
	}
	eachSubproblem(communities, func(first, second int, between float64) {
		result.Subproblems++
		if tolerance, proved := r.isProved(first, second); proved {
			result.Tolerance = max(result.Tolerance, tolerance)
			return
		}
		open := OpenSubproblem{GainBound: evenSplitGain(communities, r.options.Resolution, first, second, between)}
		if begun := r.begun[r.keyOf(first, second)]; begun != nil {
			open.GainBound = min(open.GainBound, begun.GainBound())
		}
		for _, slot := range []int{first, second} {
			if members := r.at(slot).members; len(members) > 0 {
				open.Communities = append(open.Communities, result.Partition[members[0]])
				open.Vertices += len(members)
			}
		}
		slices.Sort(open.Communities)
		result.Open = append(result.Open, open)
	})
	slices.SortStableFunc(result.Open, func(a, b OpenSubproblem) int { return cmp.Compare(b.GainBound, a.GainBound) })
	result.CutShort = result.CutShort && (len(result.Open) > 0 || r.options.SinglePass)
	return &result, nil
}

// evenSplitGain bounds the gain of a subproblem without building it: at best it
// divides into equal degree sums and cuts no edge.
func evenSplitGain(communities *graph.Graph, gamma float64, first, second int, between float64) float64 {
	const roundingAllowance = 1e-9
	m := communities.TotalWeight()
	imbalance := communities.Degree(first)
	if second != noSlot {
		imbalance -= communities.Degree(second)
	}
	imbalance /= 2 * m
	return gamma*imbalance*imbalance/2 + between/m + roundingAllowance*max(1, gamma)
}
