package core

// This file has the kernels for forms that are not plain. Each stands in for the plain one
// that its comment names.

// sumMasses is for Reset.
func (s *State) sumMasses() {
	s.sums = zeroed(s.sums, s.Size())
	for v, c := range s.Labels {
		s.sums[c] = s.sums[c].plus(s.mass[v])
	}
	if s.model.attracts {
		s.attractors.reset(s.model, s.sums)
	}
}

// shiftMass is for Put, which has counted the members anew.
func (s *State) shiftMass(v, from, to int32) {
	s.sums[from] = s.sums[from].minus(s.mass[v])
	s.sums[to] = s.sums[to].plus(s.mass[v])
	if s.Members[from] == 0 {
		s.sums[from] = vector{}
	}
	if s.model.attracts {
		s.attractors.update(from, s.model.attraction(s.sums[from]))
		s.attractors.update(to, s.model.attraction(s.sums[to]))
	}
}

// generalGain is Gain.
func (s *State) generalGain(m Move) float64 {
	mass := s.mass[m.Vertex]
	change := mass.minus(s.sums[s.Labels[m.Vertex]])
	if m.To != Alone {
		change = change.plus(s.sums[m.To])
	}
	return m.Link - s.model.pull(mass).dot(change)
}

// generalBestMove is BestMove.
func (s *State) generalBestMove(links *Links, v int32) Move {
	own, sums := s.Labels[v], s.sums
	pull := s.model.pull(s.mass[v])
	cost := pull.dot(sums[own].minus(s.mass[v]))
	if !s.signed && s.isHeld(v, cost) {
		return Move{Vertex: v, To: own}
	}
	met := links.Add(s.Graph, s.Labels, v)
	weight, attracts := links.Weight, s.model.attracts
	best, top := own, weight[own]-cost+s.margin[v]
	if top < 0 {
		best, top = Alone, 0
	}
	for _, c := range met {
		if link := weight[c]; (link > top || attracts) && c != own {
			if gain := link - pull.dot(sums[c]); gain > top {
				best, top = c, gain
			}
		}
	}
	if attracts {
		if c := s.bestUnlinked(links, v, top); c != Alone {
			best = c
		}
	}
	move := Move{Vertex: v, To: best, Link: -weight[own]}
	if best != Alone {
		move.Link += weight[best]
	}
	links.Clear()
	return move
}

// bestUnlinked returns the best other community to which v has no edge, or Alone if v is worth
// no more than least in any. links has v's edges.
func (s *State) bestUnlinked(links *Links, v int32, least float64) int32 {
	best, _ := s.attractors.best(s.model, s.sums, s.mass[v], max(least, s.margin[v]), func(c int32) bool {
		return c != s.Labels[v] && !links.hasMet(c)
	})
	return best
}

// generalSweep is the loop of sweep. Of the communities to which a vertex has no edge, its own
// and the best other one take part in the draw.
func (s *State) generalSweep(links *Links, temperature float64, random noise) {
	weight, sums := links.Weight, s.sums
	for v := range int32(s.Size()) {
		met := links.Add(s.Graph, s.Labels, v)
		own, pull := s.Labels[v], s.model.pull(s.mass[v])
		best, top := int32(Alone), temperature*random.next()
		if s.Members[own] > 1 {
			if score := weight[own] - pull.dot(sums[own].minus(s.mass[v])) + temperature*random.next(); score > top {
				best, top = own, score
			}
		}
		for _, c := range met {
			if score := weight[c] - pull.dot(sums[c]) + temperature*random.next(); score > top && c != own {
				best, top = c, score
			}
		}
		if s.model.attracts {
			if c := s.bestUnlinked(links, v, top-temperature*random.next()); c != Alone {
				best = c
			}
		}
		links.Clear()
		if best != own && (best != Alone || s.Members[own] > 1) {
			s.Put(v, best)
		}
	}
}

// generalJoin is join.
func (p *pieces) generalJoin(g *Graph, labels, group []int32, links *Links, v int32) {
	targets, weights := g.Row(v)
	for i, u := range targets {
		if labels[u] == labels[v] {
			links.addSigned(group[u], weights[i])
		}
	}
	best, top, pull := v, 0.0, g.model.pull(g.mass[v])
	for _, piece := range links.met[:links.count] {
		if gain := links.Weight[piece] - pull.dot(p.sums[piece]); gain > top {
			best, top = piece, gain
		}
	}
	links.Clear()
	if best != v {
		group[v], p.grown[best] = best, true
		p.sums[best] = p.sums[best].plus(g.mass[v])
	}
}
