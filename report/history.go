package report

import (
	"time"

	"github.com/modmax/modmax"
)

// maxSamples is more than a chart can show.
const maxSamples = 1000

// History is modularity and its bound over time. The zero value is empty.
type History struct{ samples []sample }

// A sample's bound is 0 while there is none.
type sample struct{ seconds, modularity, bound float64 }

// Add notes progress. A long history is thinned out.
func (h *History) Add(elapsed time.Duration, p modmax.Progress) {
	if last := len(h.samples) - 1; last >= 0 && h.samples[last].modularity == p.Modularity && h.samples[last].bound == p.UpperBound {
		return
	}
	if len(h.samples) == maxSamples {
		for i := range maxSamples / 2 {
			h.samples[i] = h.samples[2*i]
		}
		h.samples = h.samples[:maxSamples/2]
	}
	h.samples = append(h.samples, sample{elapsed.Seconds(), p.Modularity, p.UpperBound})
}
