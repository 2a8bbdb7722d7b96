package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The plot lies in this box of the picture.
const plotLeft, plotRight, plotTop, plotBottom = 64.0, 500.0, 12.0, 196.0

// A label of more than longestLabel characters would not fit beside the plot, and gets an exponent. An axis
// of values spans at least 1e-4 of their size, so labelDigits tell its ticks apart.
const (
	longestLabel = 12
	labelDigits  = 6
)

type chart struct {
	// Modularity and Bound are the points of two lines.
	Modularity, Bound string
	Times, Values     []tick
}

type tick struct {
	At    int
	Label string
}

// axis maps a range to the picture.
type axis struct{ low, high, from, to float64 }

func (a axis) at(value float64) float64 { return a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from) }

// ticks are at round values.
func (a axis) ticks() (ticks []tick) {
	step := math.Pow(10, math.Floor(math.Log10((a.high-a.low)/2)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (a.high-a.low)/step > 6 {
			step *= factor
		}
	}
	decimals, first := max(0, -int(math.Floor(math.Log10(step)+1e-9))), math.Ceil(a.low/step)
	for i := 0.0; i < 8 && (first+i)*step <= a.high; i++ {
		value := (first + i) * step
		label := strconv.FormatFloat(value+0, 'f', decimals, 64)
		if len(label) > longestLabel {
			label = strconv.FormatFloat(value+0, 'g', labelDigits, 64)
		}
		ticks = append(ticks, tick{int(math.Round(a.at(value))), label})
	}
	return ticks
}

// chart takes what all weights together are worth in the objective, which sets the least range of its values.
func (r Report) chart(valueScale float64) chart {
	end := sample{seconds: max(r.Elapsed.Seconds(), 1e-3), modularity: r.Result.Modularity}
	if r.Result.Proof != nil {
		end.bound = r.Result.Proof.UpperBound
	}
	samples := append(slices.Clone(r.History.samples), end)
	low, high := end.modularity, end.modularity
	for _, s := range samples {
		if low = min(low, s.modularity); s.bound != 0 {
			high = max(high, s.bound)
		}
	}
	margin := max((high-low)/12, 1e-4*max(valueScale, math.Abs(high)))
	times, values := axis{0, end.seconds, plotLeft, plotRight}, axis{low - margin, high + margin, plotBottom, plotTop}
	steps := func(value func(sample) float64, shown func(sample) bool) string {
		var points strings.Builder
		for i, s := range samples {
			if until := samples[min(i+1, len(samples)-1)].seconds; shown(s) {
				fmt.Fprintf(&points, "%.1f,%.1f %.1f,%.1[2]f ", times.at(s.seconds), values.at(value(s)), times.at(until))
			}
		}
		return points.String()
	}
	return chart{
		Modularity: steps(func(s sample) float64 { return s.modularity }, func(sample) bool { return true }),
		Bound:      steps(func(s sample) float64 { return s.bound }, func(s sample) bool { return s.bound != 0 }),
		Times:      times.ticks(), Values: values.ticks(),
	}
}
