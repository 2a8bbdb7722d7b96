package core

import "math"

// Links sums the weights of edges by the community at their other end.
type Links struct {
	// Weight is zero for every community that Add has not met since Clear.
	Weight []float64
	met    []int32
	count  int
	// place is where a community stands in met, if it does. Only signed graphs need it: with
	// positive weights, a sum of zero tells that the community is new.
	place []int32
	// prefetched keeps the compiler from dropping the loads of prefetch.
	prefetched float64
	// Workers keep their Links side by side, and must not share a cache line.
	_ [72]byte
}

// Reserve makes room for labels below n.
func (l *Links) Reserve(n int) {
	if len(l.Weight) < n {
		*l = Links{Weight: zeroed[float64](nil, n), met: make([]int32, n+1), place: make([]int32, n)}
	}
}

// Add counts v's edges, and returns all communities met since Clear.
func (l *Links) Add(g *Graph, labels []int32, v int32) []int32 {
	targets, weights := g.Row(v)
	weights = weights[:len(targets)]
	if g.signed {
		for i, u := range targets {
			l.addSigned(labels[u], weights[i])
		}
		return l.met[:l.count]
	}
	sum, met, count := l.Weight, l.met, l.count
	for i, u := range targets {
		c := labels[u]
		before := sum[c]
		sum[c] = before + weights[i]
		met[count] = c
		count += isZero(before)
	}
	l.count = count
	return met[:count]
}

// isZero does without a branch, which would often be mispredicted. x must not be
// negative.
func isZero(x float64) int { return int((math.Float64bits(x) - 1) >> 63) }

// addSigned counts one edge, of any weight.
func (l *Links) addSigned(c int32, weight float64) {
	if !l.hasMet(c) {
		l.met[l.count], l.place[c] = c, int32(l.count)
		l.count++
	}
	l.Weight[c] += weight
}

// hasMet reports whether addSigned has met c since Clear.
func (l *Links) hasMet(c int32) bool { return int(l.place[c]) < l.count && l.met[l.place[c]] == c }

// Clear forgets all edges.
func (l *Links) Clear() {
	for _, c := range l.met[:l.count] {
		l.Weight[c] = 0
	}
	l.count = 0
}
