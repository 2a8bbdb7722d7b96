package graph

import (
	"cmp"
	"fmt"
	"slices"
)

// Partition gives each vertex the label of its community. Labels are any
// integers; only their equality matters.
type Partition []int

// Singletons returns the partition that leaves each of n vertices alone.
func Singletons(n int) Partition {
	p := make(Partition, n)
	for v := range p {
		p[v] = v
	}
	return p
}

// Count returns the number of communities.
func (p Partition) Count() int {
	_, count := p.compact()
	return count
}

// Canonical returns the same communities numbered from 0 by falling size, ties
// by first vertex.
func (p Partition) Canonical() Partition {
	labels, count := p.compact()
	size := make([]int, count)
	for _, c := range labels {
		size[c]++
	}
	labels.renumber(count, func(a, b int) int { return cmp.Compare(size[b], size[a]) })
	return labels
}

// Communities returns the vertices of each community in rising order. The
// communities come in the order of their labels.
func (p Partition) Communities() [][]int32 {
	labels, count := p.ranked()
	size := make([]int, count)
	for _, c := range labels {
		size[c]++
	}
	storage := make([]int32, len(p))
	members := make([][]int32, count)
	for c := range members {
		members[c], storage = storage[:0:size[c]], storage[size[c]:]
	}
	for v, c := range labels {
		members[c] = append(members[c], int32(v))
	}
	return members
}

// ranked replaces each label by its rank among the labels in use.
func (p Partition) ranked() (Partition, int) {
	labels, count := p.compact()
	original := make([]int, count)
	for v, c := range labels {
		original[c] = p[v]
	}
	labels.renumber(count, func(a, b int) int { return cmp.Compare(original[a], original[b]) })
	return labels, count
}

// renumber sorts the labels 0..count-1 in place, keeping the order of ties.
func (p Partition) renumber(count int, compare func(a, b int) int) {
	order := Singletons(count)
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(compare(a, b), cmp.Compare(a, b)) })
	rank := make([]int, count)
	for i, c := range order {
		rank[c] = i
	}
	for v, c := range p {
		p[v] = rank[c]
	}
}

// compact numbers the communities from 0 by first vertex.
func (p Partition) compact() (labels Partition, count int) {
	labels = make(Partition, len(p))
	near := make([]int, len(p))
	far := map[int]int{}
	for v, c := range p {
		if c >= 0 && c < len(near) {
			if near[c] == 0 {
				count++
				near[c] = count
			}
			labels[v] = near[c] - 1
			continue
		}
		if far[c] == 0 {
			count++
			far[c] = count
		}
		labels[v] = far[c] - 1
	}
	return labels, count
}

func (g *Graph) checkPartition(p Partition) error {
	if len(p) != g.Vertices() {
		return fmt.Errorf("the partition has %d vertices, but the graph has %d", len(p), g.Vertices())
	}
	return nil
}
