package core

import "container/heap"

// Priority ranks a merge that gains, from its gain and the two degree sums.
// nil ranks by the gain itself.
type Priority func(gain, first, second float64) float64

// Merge joins two vertices' communities.
type Merge struct{ First, Second int32 }

// Agglomerate starts from singletons and always merges the adjacent pair of
// highest priority, until no merge gains. Ties go by a random order of the
// vertices. It returns the merges in order.
//
// A merge changes only the pairs of the new community. Each pair therefore
// belongs to whichever of its two communities is younger, and the heap holds one
// entry a community: its best pair. An entry whose partner has merged since is
// renewed when it comes to the top, so no neighbour needs an update.
func (e *Engine) Agglomerate(g *Graph, priority Priority) []Merge {
	n := g.Size()
	a := &agglomeration{
		g: g, priority: priority, parent: Singletons(n), born: e.shuffled(n, 1),
		total: append([]float64(nil), g.Degree...), rows: make([][]link, n), slot: make([]int32, n),
	}
	storage := make([]link, 0, g.arcs)
	for v := range int32(n) {
		targets, weights := g.Row(v)
		from := len(storage)
		for i, u := range targets {
			storage = append(storage, link{u, weights[i]})
		}
		a.rows[v] = storage[from:len(storage):len(storage)]
		a.offerBest(v)
	}
	var merges []Merge
	for len(a.queue) > 0 && !e.Stopped() {
		top := heap.Pop(&a.queue).(candidate)
		switch {
		case a.born[top.owner] != top.born:
		case a.born[top.partner] > top.born:
			a.offerBest(top.owner)
		default:
			a.merge(top.owner, top.partner, int32(n+len(merges)))
			merges = append(merges, Merge{top.owner, top.partner})
		}
	}
	return merges
}

// Merged returns the partition of n vertices after the given merges.
func Merged(n int, merges []Merge) []int32 {
	labels := forest(Singletons(n))
	for _, m := range merges {
		labels[labels.root(m.First)] = labels.root(m.Second)
	}
	for v := range labels {
		labels[v] = labels.root(int32(v))
	}
	return labels
}

// forest holds disjoint sets by the parent of each element.
type forest []int32

func (f forest) root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

type link struct {
	other  int32
	weight float64
}

type agglomeration struct {
	g        *Graph
	priority Priority
	parent   forest
	// born is the time of a community's last merge, also if that ended it.
	born  []int32
	total []float64
	// rows names the neighbours as they were when the community was born.
	rows  [][]link
	slot  []int32
	queue candidates
}

func (a *agglomeration) offerBest(c int32) {
	best := candidate{owner: c, partner: -1, born: a.born[c]}
	for _, l := range a.rows[c] {
		if a.born[l.other] > best.born {
			continue
		}
		gain := a.g.MergeGain(l.weight, a.total[c], a.total[l.other])
		if gain <= a.g.Tolerance*l.weight {
			continue
		}
		if a.priority != nil {
			gain = a.priority(gain, a.total[c], a.total[l.other])
		}
		if best.partner < 0 || gain > best.priority || gain == best.priority && a.born[l.other] < a.born[best.partner] {
			best.partner, best.priority = l.other, gain
		}
	}
	if best.partner >= 0 {
		heap.Push(&a.queue, best)
	}
}

func (a *agglomeration) merge(c, gone, now int32) {
	if len(a.rows[c]) < len(a.rows[gone]) {
		c, gone = gone, c
	}
	a.parent[gone] = c
	a.born[c], a.born[gone] = now, now
	a.total[c] += a.total[gone]
	row := append(a.rows[c], a.rows[gone]...)
	kept := int32(0)
	for _, l := range row {
		other := a.parent.root(l.other)
		switch at := a.slot[other]; {
		case other == c:
		case at < kept && row[at].other == other:
			row[at].weight += l.weight
		default:
			a.slot[other], row[kept] = kept, link{other, l.weight}
			kept++
		}
	}
	a.rows[c], a.rows[gone] = row[:kept], nil
	a.offerBest(c)
}

type candidate struct {
	priority             float64
	owner, partner, born int32
}

type candidates []candidate

func (q candidates) Len() int { return len(q) }

func (q candidates) Less(i, j int) bool {
	if q[i].priority != q[j].priority {
		return q[i].priority > q[j].priority
	}
	return q[i].born < q[j].born
}

func (q candidates) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q *candidates) Push(x any) { *q = append(*q, x.(candidate)) }

func (q *candidates) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
