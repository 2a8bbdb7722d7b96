package network

import (
	"math"

	"github.com/modmax/modmax/graph"
)

const (
	// Single precision and six printed digits differ by less than this share.
	roundingShare = 1e-5
	// What cancellation leaves of a zero is below this share of the greatest weight.
	noiseShare = 1e-14
)

// symmetrise reports whether each edge but the loops is listed exactly once in each
// direction, with the same weight but for rounding. If so, it gives both the mean.
func (b *Builder) symmetrise(repeats []repeat) bool {
	if !isSymmetric(b.edges, repeats) {
		return false
	}
	rounded := false
	for _, r := range repeats {
		first, again := &b.edges[r.first].Weight, &b.edges[r.again].Weight
		if *first != *again {
			mean := *first + (*again-*first)/2
			*first, *again, rounded = mean, mean, true
		}
	}
	if rounded {
		b.Notice("the weights of the two directions differ only by rounding, and their mean was taken")
	}
	return true
}

func isSymmetric(edges []graph.Edge, repeats []repeat) bool {
	noise := 0.0
	for _, e := range edges {
		noise = max(noise, noiseShare*math.Abs(e.Weight))
	}
	mirrored := make([]bool, len(edges))
	for _, r := range repeats {
		first, again := edges[r.first], edges[r.again]
		if mirrored[r.first] || first.U == first.V || first.U != again.V {
			return false
		}
		if !EqualButForRounding(first.Weight, again.Weight) && max(math.Abs(first.Weight), math.Abs(again.Weight)) > noise {
			return false
		}
		mirrored[r.first], mirrored[r.again] = true, true
	}
	for i, e := range edges {
		if e.U != e.V && math.Abs(e.Weight) > noise && !mirrored[i] {
			return false
		}
	}
	return len(repeats) > 0
}

// EqualButForRounding takes two whole numbers for exact.
func EqualButForRounding(x, y float64) bool {
	if x == math.Trunc(x) && y == math.Trunc(y) {
		return x == y
	}
	return math.Abs(x-y) <= roundingShare*max(math.Abs(x), math.Abs(y))
}
