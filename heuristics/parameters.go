package heuristics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/heuristics/internal/cnts"
)

// Parameters tune the methods of the papers. Begin with DefaultParameters.
type Parameters struct {
	CNTS CNTSParameters
	ITS  ITSParameters
	HGT  HGTParameters
	// ReductionFactor is the share by which the number of communities falls
	// between two levels of CNTSML or NR.
	ReductionFactor float64
	// CNMTiesInOrder has CNM break ties by the order of the vertices, and not by the seed.
	CNMTiesInOrder bool
}

// CNTSParameters tune CNTS and CNTSML.
type CNTSParameters struct {
	// SampleSize is k, the number of vertices that an iteration examines. Tenure
	// is the number of tours of all vertices for which a return is banned.
	SampleSize, Tenure int
	// Epsilon is the gain in modularity that counts as significant.
	Epsilon float64
	// Prioritizer ranks merges: DeltaQ, MinDeg, MinSize, Sig, WT, MinDegQ,
	// MinSizeQ, SigQ or WTQ, in any letter case.
	Prioritizer string
	// PlainStart starts with the vertex mover in place of the reverse one.
	PlainStart bool
}

// ITSParameters tune ITS.
type ITSParameters struct {
	// A moved vertex is banned for Tenure moves and a random 1 to TenureSpread more. A
	// tabu search ends after Cutoff moves without a new best.
	Tenure, TenureSpread, Cutoff int
	// A perturbation moves the share Beta of the vertices, and draws the one of
	// rank i with a weight of i^-Phi.
	Phi, Beta float64
	// These are the numbers of perturbations in each bipartition and in the
	// post-refinement.
	SplitRounds, RefinementRounds int
}

// HGTParameters tune HGT.
type HGTParameters struct {
	// Tenure is the number of generations for which a past best is banned.
	Population, Generations, Tenure int
	// MutationRate is the chance that a child has a gene changed.
	MutationRate float64
}

// DefaultParameters returns the papers' values, and modmax's where they give none.
func DefaultParameters() *Parameters {
	return &Parameters{
		CNTS:            CNTSParameters{SampleSize: 200, Tenure: 2, Epsilon: 1e-5, Prioritizer: "MinDegQ"},
		ITS:             ITSParameters{Tenure: 10, TenureSpread: 10, Cutoff: 2000, Phi: 2, Beta: 0.2, SplitRounds: 5, RefinementRounds: 150},
		HGT:             HGTParameters{Population: 30, Generations: 400, Tenure: 10, MutationRate: 0.5},
		ReductionFactor: 0.1,
	}
}

func (p *Parameters) check() error {
	const most = 1e9
	for _, r := range []struct {
		name               string
		value, least, most float64
	}{
		{"the reduction factor", p.ReductionFactor, 0.01, 1},
		{"the sample size of CNTS", float64(p.CNTS.SampleSize), 1, most},
		{"the tenure of CNTS", float64(p.CNTS.Tenure), 0, most},
		{"epsilon of CNTS", p.CNTS.Epsilon, 0, 1},
		{"the tenure of ITS", float64(p.ITS.Tenure), 0, most},
		{"the tenure spread of ITS", float64(p.ITS.TenureSpread), 0, most},
		{"the cutoff of ITS", float64(p.ITS.Cutoff), 1, 1e7},
		{"phi of ITS", p.ITS.Phi, 0, 100},
		{"beta of ITS", p.ITS.Beta, 0, 1},
		{"the split rounds of ITS", float64(p.ITS.SplitRounds), 0, most},
		{"the refinement rounds of ITS", float64(p.ITS.RefinementRounds), 0, most},
		{"the population of HGT", float64(p.HGT.Population), 2, 1000},
		{"the generations of HGT", float64(p.HGT.Generations), 0, most},
		{"the tenure of HGT", float64(p.HGT.Tenure), 0, most},
		{"the mutation rate of HGT", p.HGT.MutationRate, 0, 1},
	} {
		if !(r.value >= r.least && r.value <= r.most) {
			return fmt.Errorf("%s must be between %g and %g, not %g", r.name, r.least, r.most, r.value)
		}
	}
	if !slices.ContainsFunc(cnts.Prioritizers, func(name string) bool { return strings.EqualFold(name, p.CNTS.Prioritizer) }) {
		return fmt.Errorf("unknown prioritizer %q: choose one of %s", p.CNTS.Prioritizer, strings.Join(cnts.Prioritizers, ", "))
	}
	return nil
}
