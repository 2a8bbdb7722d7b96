package flow

import "math"

// arc is an edge from one of its ends.
type arc struct{ head, length int32 }

// metric has whole lengths, against a radius that stands for 1.
type metric struct {
	radius int32
	// length has one for each edge, from 1 to the radius.
	length []int32
	// arcs has each vertex's by rising length, so that a search can leave a row at the first
	// that leads beyond the radius. Most vertices of a ball lie near its rim.
	arcs   []arc
	edgeOf []int32

	byLength, next, count []int32
}

func newMetric(w *network) *metric {
	m := len(w.edges)
	return &metric{
		length: make([]int32, m), arcs: make([]arc, 2*m), edgeOf: make([]int32, 2*m),
		byLength: make([]int32, m), next: make([]int32, w.Size()), count: make([]int32, maxRadius+2),
	}
}

// round takes lengths against a radius of 1.
func (m *metric) round(w *network, lengths []float64) {
	count := m.count[:m.radius+2]
	clear(count)
	for e, length := range lengths {
		whole := min(max(int32(length*float64(m.radius)+0.5), 1), m.radius)
		m.length[e] = whole
		count[whole+1]++
	}
	for i := 1; i < len(count); i++ {
		count[i] += count[i-1]
	}
	for e, whole := range m.length {
		m.byLength[count[whole]] = int32(e)
		count[whole]++
	}
	copy(m.next, w.Start)
	for _, e := range m.byLength {
		u, v, whole := w.edges[e].u, w.edges[e].v, m.length[e]
		m.arcs[m.next[u]], m.edgeOf[m.next[u]] = arc{v, whole}, e
		m.arcs[m.next[v]], m.edgeOf[m.next[v]] = arc{u, whole}, e
		m.next[u]++
		m.next[v]++
	}
}

// A radius is a power of two in this range, and gives the mean length about meanLength.
const (
	minRadius, maxRadius = 1 << 7, 1 << 13
	meanLength           = 64
)

// radiusFor trades the rounding of the lengths against the buckets of a search.
func radiusFor(lengths, capacity []float64) int32 {
	volume, total := 0.0, 0.0
	for e, length := range lengths {
		volume, total = volume+length*capacity[e], total+capacity[e]
	}
	if !(volume > 0) {
		return minRadius
	}
	wanted := math.Exp2(math.Ceil(math.Log2(meanLength * total / volume)))
	return int32(min(max(wanted, minRadius), maxRadius))
}
