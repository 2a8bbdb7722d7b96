package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/modmax/modmax"
)

// runs describes the finished runs of the heuristic, before any refinement.
type runs struct {
	Count      int       `json:"count"`
	Mean       float64   `json:"mean"`
	Deviation  float64   `json:"standard_deviation"`
	Min        float64   `json:"min"`
	Max        float64   `json:"max"`
	Modularity []float64 `json:"modularity"`
}

func describeRuns(result *modmax.Result) *runs {
	if result.Search == nil || len(result.Search.Runs) == 0 {
		return nil
	}
	values := result.Search.Runs
	r := &runs{Count: len(values), Mean: stat.Mean(values, nil), Min: slices.Min(values), Max: slices.Max(values), Modularity: values}
	if r.Min < r.Max {
		r.Deviation = standardDeviation(values, max(-r.Min, r.Max))
	}
	return r
}

// standardDeviation first brings the values near 1 by a power of two, which rounds nothing. The squares
// of sums of weights could otherwise overflow or vanish.
func standardDeviation(values []float64, greatestSize float64) float64 {
	_, exponent := math.Frexp(greatestSize)
	scaled := make([]float64, len(values))
	for i, value := range values {
		scaled[i] = math.Ldexp(value, -exponent)
	}
	return math.Ldexp(stat.StdDev(scaled, nil), exponent)
}
