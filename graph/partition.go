package graph

import (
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
	sizes := labels.sizes(count)
	// This is a counting sort, which keeps the order of ties. next has the rank of the next community of each size.
	next := make([]int32, 1+greatest(sizes))
	for _, size := range sizes {
		next[size]++
	}
	larger := int32(0)
	for size, communities := range slices.Backward(next) {
		next[size] = larger
		larger += communities
	}
	rank := sizes
	for c, size := range sizes {
		rank[c] = next[size]
		next[size]++
	}
	for v, c := range labels {
		labels[v] = int(rank[c])
	}
	return labels
}

func greatest(sizes []int32) (most int) {
	for _, size := range sizes {
		most = max(most, int(size))
	}
	return most
}

// sizes takes labels from 0 to count − 1.
func (p Partition) sizes(count int) []int32 {
	sizes := make([]int32, count)
	for _, c := range p {
		sizes[c]++
	}
	return sizes
}

// Communities returns the vertices of each community in rising order. The
// communities come in the order of their labels.
func (p Partition) Communities() [][]int32 {
	labels, limit := p.small()
	// next has where the next member of each community goes.
	next, storage := labels.sizes(limit), make([]int32, len(p))
	count := 0
	for _, size := range next {
		count += min(int(size), 1)
	}
	communities, start := make([][]int32, 0, count), int32(0)
	for c, size := range next {
		if size > 0 {
			communities = append(communities, storage[start:start+size:start+size])
		}
		next[c] = start
		start += size
	}
	for v, c := range labels {
		storage[next[c]] = int32(v)
		next[c]++
	}
	return communities
}

// small returns labels in the same order that are at least 0 and below a limit, which is at most three
// times their number. They may be p itself, and some may be unused.
func (p Partition) small() (labels Partition, limit int) {
	if len(p) == 0 {
		return p, 0
	}
	least, most := slices.Min(p), slices.Max(p)
	switch {
	case least >= 0 && most < 2*len(p):
		return p, most + 1
	case least >= -len(p) && most < 2*len(p):
		labels = make(Partition, len(p))
		for v, c := range p {
			labels[v] = c - least
		}
		return labels, most - least + 1
	}
	used := slices.Compact(slices.Sorted(slices.Values(p)))
	labels = make(Partition, len(p))
	for v, c := range p {
		labels[v], _ = slices.BinarySearch(used, c)
	}
	return labels, len(used)
}

// compact numbers the communities from 0 by first vertex.
func (p Partition) compact() (labels Partition, count int) {
	small, limit := p.small()
	labels = make(Partition, len(p))
	// number counts from 1, so that 0 stands for a community that has not been met.
	number := make([]int32, limit)
	for v, c := range small {
		if number[c] == 0 {
			count++
			number[c] = int32(count)
		}
		labels[v] = int(number[c]) - 1
	}
	return labels, count
}

func (g *Graph) checkPartition(p Partition) error {
	if len(p) != g.Vertices() {
		return fmt.Errorf("the partition has %d vertices, but the graph has %d", len(p), g.Vertices())
	}
	return nil
}
