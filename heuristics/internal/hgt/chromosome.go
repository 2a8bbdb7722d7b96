package hgt

import (
	"slices"

	"github.com/modmax/modmax/heuristics/internal/core"
)

// chromosome gives each vertex its community. It never changes once built.
type chromosome struct {
	genes []int32
	// total is each community's degree sum.
	total   []float64
	fitness float64
	// hash stands for the genes in the tabu lists.
	hash uint64
}

type change struct{ vertex, to int32 }

// neighbor is a chromosome that is valued but not yet built.
type neighbor struct {
	parent *chromosome
	// A move of one vertex has the same change twice.
	changes [2]change
	fitness float64
	hash    uint64
}

type breeder struct {
	engine *core.Engine
	graph  *core.Graph
}

func newBreeder(e *core.Engine, g *core.Graph) *breeder { return &breeder{e, g} }

// geneHash mixes as SplitMix64 does.
func geneHash(v, label int32) uint64 {
	x := (uint64(v)<<32 | uint64(label)) + 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (b *breeder) newChromosome(genes []int32) *chromosome {
	c := &chromosome{genes: genes, total: make([]float64, slices.Max(genes)+1), fitness: b.graph.Value(genes)}
	for v, label := range genes {
		c.total[label] += b.graph.Degree[v]
		c.hash ^= geneHash(int32(v), label)
	}
	return c
}

// randomNeighbor makes one of the three moves: it swaps the genes of any two
// vertices, or of two successive ones, or shifts one vertex to the community of
// one of its neighbours.
func (b *breeder) randomNeighbor(c *chromosome) neighbor {
	random, n := b.engine.Random, int32(len(c.genes))
	u := random.Int32N(n)
	v := (u + 1) % n
	switch random.IntN(3) {
	case 0:
		v = random.Int32N(n)
	case 1:
		to := c.genes[v]
		if targets := b.graph.Targets(u); len(targets) > 0 {
			to = c.genes[targets[random.IntN(len(targets))]]
		}
		return b.value(c, change{u, to}, change{u, to})
	}
	return b.value(c, change{u, c.genes[v]}, change{v, c.genes[u]})
}

// value takes the changes of a shift or a swap, which concern two communities.
func (b *breeder) value(c *chromosome, first, second change) neighbor {
	n := neighbor{c, [2]change{first, second}, c.fitness, c.hash}
	from, to := c.genes[first.vertex], first.to
	if from == to {
		return n
	}
	shifted := 0.0
	for i, ch := range n.changes {
		if i == 1 && first == second {
			break
		}
		old := c.genes[ch.vertex]
		n.hash ^= geneHash(ch.vertex, old) ^ geneHash(ch.vertex, ch.to)
		shifted += float64(1-2*i) * b.graph.Degree[ch.vertex]
		targets, weights := b.graph.Row(ch.vertex)
		for j, u := range targets {
			switch {
			case u == first.vertex || u == second.vertex:
				// Two that swap are apart before and after.
			case c.genes[u] == old:
				n.fitness -= weights[j]
			case c.genes[u] == ch.to:
				n.fitness += weights[j]
			}
		}
	}
	n.fitness -= b.graph.Null * shifted * (c.total[to] - c.total[from] + shifted)
	return n
}

func (b *breeder) build(n neighbor) *chromosome {
	c := &chromosome{slices.Clone(n.parent.genes), slices.Clone(n.parent.total), n.fitness, n.hash}
	for _, ch := range n.changes {
		c.total[c.genes[ch.vertex]] -= b.graph.Degree[ch.vertex]
		c.total[ch.to] += b.graph.Degree[ch.vertex]
		c.genes[ch.vertex] = ch.to
	}
	return c
}

// crossover exchanges the genes after one point.
func (b *breeder) crossover(mother, father *chromosome) (first, second []int32) {
	point := b.engine.Random.IntN(len(mother.genes))
	return slices.Concat(mother.genes[:point], father.genes[point:]), slices.Concat(father.genes[:point], mother.genes[point:])
}

// mutate, at the given rate, sets a random gene to a random community, which may
// be a new one.
func (b *breeder) mutate(genes []int32, rate float64) *chromosome {
	if random := b.engine.Random; random.Float64() < rate {
		genes[random.IntN(len(genes))] = random.Int32N(min(slices.Max(genes)+2, int32(len(genes))))
	}
	return b.newChromosome(genes)
}
