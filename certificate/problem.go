package certificate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/witness"
)

// unit is a little more than the unit roundoff, which covers errors of second order.
const unit = 1.01 * 0x1p-53

// checker counts in values: 2m² times modularity. With whole weights and γ = 1 they
// are whole numbers.
type checker struct {
	graph              *graph.Graph
	gamma, scale, twoM float64
	// whole says that every value is a whole number that a double holds exactly.
	whole bool
	// drift bounds the relative error of any sum of weights or degrees, times another.
	drift float64
}

const maxWholeTwoM = 1 << 26

func newChecker(g *graph.Graph, gamma float64, scale int) (*checker, error) {
	c := &checker{graph: g, gamma: gamma, scale: math.Ldexp(1, scale)}
	if c.twoM = 2 * g.TotalWeight() * c.scale; !(c.twoM >= 0.25 && c.twoM <= maxWholeTwoM || g.TotalWeight() == 0 && scale == 0) {
		return nil, errors.New("its scale does not suit the weights")
	}
	if c.whole = g.Integral() && gamma == 1 && scale == 0; !c.whole {
		c.drift = 32 * unit
	}
	if !g.Integral() || scale != 0 {
		c.drift += 4 * unit * float64(g.Edges()+g.Vertices())
	}
	return c, nil
}

type arc struct {
	to     int32
	weight float64
}

// problem is a set of vertices, or of groups. Its numbers count as exact; doubt says
// what they may have lost.
type problem struct {
	*checker
	// Each row is in rising order.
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
	p := &problem{checker: c, rows: make([][]arc, len(members))}
	for i, v := range members {
		p.degree = append(p.degree, c.graph.Degree(int(v))*c.scale)
		p.total += p.degree[i]
		targets, weights := c.graph.Neighbors(int(v))
		for j, u := range targets {
			if to, inside := position[u]; inside {
				p.rows[i] = append(p.rows[i], arc{to, weights[j] * c.scale})
			}
		}
	}
	// The constant covers underflow.
	if p.doubt = 3 * c.drift * p.total * (c.twoM + c.gamma*p.total) / 2; !c.whole {
		p.doubt += 1e-100
	}
	return p, position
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
	between := map[[2]int32]float64{}
	for v, g := range group {
		small.degree[g] += p.degree[v]
		for _, a := range p.rows[v] {
			if g < group[a.to] {
				between[[2]int32{g, group[a.to]}] += a.weight
			}
		}
	}
	for ends, weight := range between {
		small.rows[ends[0]] = append(small.rows[ends[0]], arc{ends[1], weight})
		small.rows[ends[1]] = append(small.rows[ends[1]], arc{ends[0], weight})
	}
	for _, row := range small.rows {
		slices.SortFunc(row, func(a, b arc) int { return cmp.Compare(a.to, b.to) })
	}
	return small
}

// reduce returns the problem on the groups, in their order, and each vertex's group.
func (p *problem) reduce(r *witness.Reduction, position map[int32]int32) (small *problem, group []int32, err error) {
	if len(r.Passes) > len(p.rows) {
		return nil, nil, errors.New("there are more passes than vertices")
	}
	group = identity(len(p.rows))
	groupOf := func(vertex int32) (int32, error) {
		if at, inside := position[vertex]; inside {
			return group[at], nil
		}
		return 0, errors.New("the reduction names a vertex outside the set")
	}
	small = p
	for _, pass := range r.Passes {
		root, err := small.follow(pass, groupOf)
		if err != nil {
			return nil, nil, err
		}
		for v, g := range group {
			group[v] = root[g]
		}
		small = small.contract(root, len(root)-len(pass))
	}
	place := slices.Repeat([]int32{-1}, len(small.rows))
	for i, vertex := range r.Groups {
		g, err := groupOf(vertex)
		if err != nil {
			return nil, nil, err
		}
		place[g] = int32(i)
	}
	if len(r.Groups) != len(place) || slices.Contains(place, -1) {
		return nil, nil, errors.New("the list of groups does not have each once")
	}
	for v, g := range group {
		group[v] = place[g]
	}
	return small.contract(place, len(place)), group, nil
}

// follow checks one pass, and numbers its trees from 0. Moving each follower to its
// leader, from the roots outwards, loses no more than it adds to the doubt.
func (p *problem) follow(pass [][2]int32, groupOf func(int32) (int32, error)) ([]int32, error) {
	root := identity(len(p.rows))
	find := func(v int32) int32 {
		for root[v] != v {
			root[v] = root[root[v]]
			v = root[v]
		}
		return v
	}
	for _, pair := range pass {
		v, followerErr := groupOf(pair[0])
		u, leaderErr := groupOf(pair[1])
		if err := cmp.Or(followerErr, leaderErr); err != nil {
			return nil, err
		}
		if root[v] != v || find(u) == v {
			return nil, errors.New("a vertex follows two others, or itself")
		}
		root[v] = u
		lead, k := 0.0, p.degree[v]
		for _, a := range p.rows[v] {
			if lead -= a.weight; a.to == u {
				lead += 2 * a.weight
			}
		}
		loss := p.gamma*k*(p.total-k) - p.twoM*lead + 2*p.drift*k*(p.twoM+p.gamma*p.total)
		if p.doubt += max(0, loss); loss > 0 && p.whole {
			return nil, fmt.Errorf("vertex %q need not follow %q", p.graph.Name(int(pair[0])), p.graph.Name(int(pair[1])))
		}
	}
	number, trees := make([]int32, len(root)), int32(0)
	for v := range int32(len(root)) {
		if root[v] == v {
			number[v], trees = trees, trees+1
		}
	}
	for v := range int32(len(root)) {
		number[v] = number[find(v)]
	}
	return number, nil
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
	switch gain += p.doubt; {
	case p.whole && gain < 1, gain <= 0:
		return true, nil
	case gain <= p.allowance(share):
		return false, nil
	}
	return false, fmt.Errorf("the witness leaves room for a gain of %.3g in modularity", 2*gain/(p.twoM*p.twoM))
}

func (p *problem) allowance(share float64) float64 {
	return 0.99 * share * tolerance * p.twoM * p.twoM / 2
}
