package core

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
