package core

import "container/heap"

// mostAttractors is the number of communities that one search examines. It keeps a pass
// linear in the size of the graph.
const mostAttractors = 256

// attractors finds a community that gains by a vertex to which it has no edge. It is a
// heap of all labels, the greatest attraction first.
type attractors struct {
	attraction   []float64
	label, place []int32
}

func (a *attractors) reset(m *model, sums []vector) {
	n := len(sums)
	a.attraction, a.label, a.place = resize(a.attraction, n), count(resize(a.label, n)), count(resize(a.place, n))
	for c, sum := range sums {
		a.attraction[c] = m.attraction(sum)
	}
	heap.Init(a)
}

func (a *attractors) update(c int32, attraction float64) {
	if a.attraction[c] != attraction {
		a.attraction[c] = attraction
		heap.Fix(a, int(a.place[c]))
	}
}

// best returns the eligible community that gains most from the null model by taking in this
// mass, if that is more than least, which must not be negative. Otherwise it returns Alone
// and least.
//
// It goes down the heap breadth first, and leaves out a branch whose attraction cannot beat
// the best so far. It is exact unless more than mostAttractors remain.
func (a *attractors) best(m *model, sums []vector, mass vector, least float64, eligible func(c int32) bool) (int32, float64) {
	best, top, own := int32(Alone), least, m.attraction(mass)
	if own*a.attraction[a.label[0]] <= top {
		return best, top
	}
	var places [mostAttractors]int
	pull, queue := m.pull(mass), places[:1]
	for i := 0; i < len(queue); i++ {
		c := a.label[queue[i]]
		if gain := -pull.dot(sums[c]); gain > top && eligible(c) {
			best, top = c, gain
		}
		for child := 2*queue[i] + 1; child < min(2*queue[i]+3, len(a.label)); child++ {
			if len(queue) < mostAttractors && own*a.attraction[a.label[child]] > top {
				queue = append(queue, child)
			}
		}
	}
	return best, top
}

func (a *attractors) Len() int { return len(a.label) }

func (a *attractors) Less(i, j int) bool { return a.attraction[a.label[i]] > a.attraction[a.label[j]] }

func (a *attractors) Swap(i, j int) {
	a.label[i], a.label[j] = a.label[j], a.label[i]
	a.place[a.label[i]], a.place[a.label[j]] = int32(i), int32(j)
}

// Push and Pop complete heap.Interface. A label never enters or leaves: an empty community
// has no attraction.
func (*attractors) Push(any) {}

func (*attractors) Pop() any { return nil }
