package certificate

import "slices"

type arc struct {
	to     int32
	weight float64
}

// problem is a set of vertices, or of groups. Its numbers count as exact; doubt says
// what they may have lost.
type problem struct {
	*checker
	// Once the problem is contracted, each row is in rising order.
	rows   [][]arc
	degree []float64
	// total is the degree sum.
	total float64
	// doubt bounds how far the true best value can exceed this problem's, and the
	// error of the value that it is compared with.
	doubt float64
}

// slop bounds the relative error of a sum over the vertices and a few products.
func (p *problem) slop() float64 { return float64(len(p.rows)+8) * unit }

// extract also returns the position of each member.
func (c *checker) extract(members []int32) (*problem, map[int32]int32) {
	position := make(map[int32]int32, len(members))
	for i, v := range members {
		position[v] = int32(i)
	}
	p := &problem{checker: c, rows: make([][]arc, len(members)), degree: make([]float64, len(members))}
	for i, v := range members {
		p.degree[i] = c.degrees[v]
		p.total += p.degree[i]
		for _, a := range c.upward[v] {
			if to, inside := position[a.to]; inside {
				p.join(int32(i), to, a.weight)
			}
		}
	}
	p.doubt = c.doubtOf(p.total)
	return p, position
}

func (p *problem) join(v, u int32, weight float64) {
	p.rows[v] = append(p.rows[v], arc{u, weight})
	p.rows[u] = append(p.rows[u], arc{v, weight})
}

// value is that of a partition, less that of singletons.
func (p *problem) value(labels []int32) float64 {
	joined, apart, degree := 0.0, 0.0, map[int32]float64{}
	for v, label := range labels {
		for _, a := range p.rows[v] {
			if int(a.to) < v && labels[a.to] == label {
				joined += a.weight
			}
		}
		apart += p.degree[v] * degree[label]
		degree[label] += p.degree[v]
	}
	return p.twoM*joined - p.gamma*apart
}

func (p *problem) contract(group []int32, count int) *problem {
	small := &problem{checker: p.checker, rows: make([][]arc, count), degree: make([]float64, count), total: p.total, doubt: p.doubt}
	members := make([][]int32, count)
	for v, g := range group {
		members[g] = append(members[g], int32(v))
		small.degree[g] += p.degree[v]
	}
	between := make([]float64, count)
	var later []int32
	for g := range int32(count) {
		later = later[:0]
		for _, v := range members[g] {
			for _, a := range p.rows[v] {
				if other := group[a.to]; other > g {
					later = append(later, other)
					between[other] += a.weight
				}
			}
		}
		slices.Sort(later)
		for _, other := range slices.Compact(later) {
			small.join(g, other, between[other])
			between[other] = 0
		}
	}
	return small
}

func identity(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}

// judge takes a bound on the gain, and the share of the tolerance that it may use.
func (p *problem) judge(gain, share float64) (exact bool, err error) {
	return p.accept(gain+p.doubt, share)
}
