package graph

import "slices"

// Contract returns the graph of p's communities, in the order of their labels.
// The weight inside a community becomes a loop, so a partition of the result
// has the modularity of the partition of g that it stands for. It takes
// O(n + edges). The result is undirected, and has no sides or signs.
func (g *Graph) Contract(p Partition) (*Graph, error) {
	if err := g.checkPartition(p); err != nil {
		return nil, err
	}
	communities := p.Communities()
	n := len(communities)
	label := make([]int32, len(p))
	for c, members := range communities {
		for _, v := range members {
			label[v] = int32(c)
		}
	}
	coarse := &Graph{
		start: make([]int, n+1), loop: make([]float64, n), degree: make([]float64, n),
		total: g.total, integral: g.integral,
	}
	slot := slices.Repeat([]int{-1}, n)
	for c, members := range communities {
		for _, v := range members {
			coarse.degree[c] += g.degree[v]
			coarse.loop[c] += g.loop[v]
			targets, weights := g.Neighbors(int(v))
			for i, u := range targets {
				switch other := label[u]; {
				case int(other) == c:
					coarse.loop[c] += weights[i] / 2
				case slot[other] >= coarse.start[c]:
					coarse.weight[slot[other]] += weights[i]
				default:
					slot[other] = len(coarse.target)
					coarse.target = append(coarse.target, other)
					coarse.weight = append(coarse.weight, weights[i])
				}
			}
		}
		coarse.start[c+1] = len(coarse.target)
	}
	return coarse, nil
}
