package report

import (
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
		r.Deviation = stat.StdDev(values, nil)
	}
	return r
}
