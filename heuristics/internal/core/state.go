package core

import "math"

// State is a partition with the sums that make gains cheap. Its labels are below
// the number of vertices.
type State struct {
	*Graph
	Labels []int32
	// Total and Members are the degree sum and the size of each community.
	Total   []float64
	Members []int32
	// vacant holds every unused label, and may hold some that are used again.
	vacant []int32
	listed []bool
	// moves counts those since Reset.
	moves int
}

// Reset attaches the state to labels, which moves then change in place.
func (s *State) Reset(g *Graph, labels []int32) {
	n := g.Size()
	s.Graph, s.Labels, s.moves = g, labels, 0
	s.Total, s.Members, s.vacant = zeroed(s.Total, n), zeroed(s.Members, n), resize(s.vacant, n)[:0]
	s.listed = zeroed(s.listed, n)
	for v, c := range labels {
		s.Total[c] += g.Degree[v]
		s.Members[c]++
	}
	for c := int32(n) - 1; c >= 0; c-- {
		if s.Members[c] == 0 {
			s.vacant, s.listed[c] = append(s.vacant, c), true
		}
	}
}

// Alone stands for a new community as the target of a move.
const Alone = -1

// Move is a change of one vertex's community.
type Move struct {
	Vertex, To int32
	// Link is the weight of the vertex's edges into To, less that of its edges
	// into its own community.
	Link float64
}

// Gain returns what the move would gain now.
func (s *State) Gain(m Move) float64 {
	k := s.Degree[m.Vertex]
	change := k - s.Total[s.Labels[m.Vertex]]
	if m.To != Alone {
		change += s.Total[m.To]
	}
	return m.Link - s.Null*k*change
}

// Improves reports whether the move gains beyond doubt.
func (s *State) Improves(m Move) bool { return s.Gain(m) > s.Tolerance*s.Degree[m.Vertex] }

// Put moves v and returns its new label.
func (s *State) Put(v, to int32) int32 {
	from := s.Labels[v]
	s.Total[from] -= s.Degree[v]
	if s.Members[from]--; s.Members[from] == 0 {
		s.Total[from] = 0
		if !s.listed[from] {
			s.vacant, s.listed[from] = append(s.vacant, from), true
		}
	}
	for to == Alone {
		last := s.vacant[len(s.vacant)-1]
		if s.Members[last] == 0 {
			to = last
		}
		s.vacant, s.listed[last] = s.vacant[:len(s.vacant)-1], false
	}
	s.Labels[v] = to
	s.moves++
	s.Total[to] += s.Degree[v]
	s.Members[to]++
	return to
}

// Links sums the weights of edges by the community at their other end.
type Links struct {
	// Weight is zero for every community that Add has not met since Clear.
	Weight []float64
	met    []int32
	count  int
	// prefetched keeps the compiler from dropping the loads of prefetch.
	prefetched float64
	// Workers keep their Links side by side, and must not share a cache line.
	_ [72]byte
}

// Reserve makes room for labels below n.
func (l *Links) Reserve(n int) {
	if len(l.Weight) < n {
		*l = Links{Weight: zeroed[float64](nil, n), met: make([]int32, n+1)}
	}
}

// Add counts v's edges, and returns all communities met since Clear.
func (l *Links) Add(g *Graph, labels []int32, v int32) []int32 {
	targets, weights := g.Row(v)
	weights = weights[:len(targets)]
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

// Clear forgets all edges.
func (l *Links) Clear() {
	for _, c := range l.met[:l.count] {
		l.Weight[c] = 0
	}
	l.count = 0
}

// BestMove returns the best move of v. It leads to v's own community if no other
// is better.
func (s *State) BestMove(links *Links, v int32) Move {
	if s.isHeld(v) {
		return Move{Vertex: v, To: s.Labels[v]}
	}
	met := links.Add(s.Graph, s.Labels, v)
	sum, total := links.Weight, s.Total
	own, k := s.Labels[v], s.Degree[v]
	pull, toOwn := s.Null*k, sum[own]
	best := Move{Vertex: v, To: own}
	top := toOwn - pull*(total[own]-k) + s.Tolerance*k
	if top < 0 {
		best.To, best.Link, top = Alone, -toOwn, 0
	}
	// The own community counts v's degree here, so it cannot win.
	for _, c := range met {
		if link := sum[c]; link > top && link-pull*total[c] > top {
			best.To, best.Link, top = c, link-toOwn, link-pull*total[c]
		}
		sum[c] = 0
	}
	links.count = 0
	return best
}

// isHeld reports whether v would stay even if all its other edges led to one empty
// community. That settles most vertices, at a fraction of the cost.
func (s *State) isHeld(v int32) bool {
	labels := s.Labels
	own := labels[v]
	targets, weights := s.Row(v)
	if 2*int(s.Members[own]) <= len(targets)+2 {
		return false
	}
	lead := 0.0
	if s.weight == nil {
		inside := 0
		for _, u := range targets {
			inside += isSame(labels[u], own)
		}
		lead = float64(2*inside - len(targets))
	} else {
		weights = weights[:len(targets)]
		for i, u := range targets {
			lead += weights[i] * float64(2*isSame(labels[u], own)-1)
		}
	}
	k := s.Degree[v]
	return lead >= s.Null*k*(s.Total[own]-k)
}

func isSame(a, b int32) int { return int((uint64(uint32(a^b)) - 1) >> 63) }
