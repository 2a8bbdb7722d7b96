package mip

import (
	"cmp"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
	"github.com/modmax/modmax/internal/wide"
	"github.com/modmax/modmax/mip/internal/colgen"
	"github.com/modmax/modmax/mip/internal/cut"
)

// maxReduced is a size from which no reduction reaches colgen.MaxVertices in
// reasonable time.
const maxReduced = 20 * colgen.MaxVertices

// whole is a graph in the course of a proof. No optimal community spans two
// connected components, so each is a problem of its own.
type whole struct {
	graph *graph.Graph
	gamma float64
	// Each community is labelled by one of its component's vertices.
	labels graph.Partition
	// components has the smallest first.
	components []*component
	// modularity and gap are the sums over the components.
	modularity, gap wide.Float
	// totalError is the relative rounding error of the graph's total weight.
	totalError float64
	// degreeSum is workspace, zero for each label.
	degreeSum []float64
}

type component struct {
	members []int32
	// gap bounds what any partition adds to the component's modularity.
	modularity, gap float64
	proved          bool
	prover          *colgen.Prover
	reduced         *cut.Reduction
}

func newWhole(g *graph.Graph, start graph.Partition, gamma float64) *whole {
	w := &whole{graph: g, gamma: gamma, labels: make(graph.Partition, len(start)), degreeSum: make([]float64, len(start))}
	w.totalError = totalError(g)
	reached := make([]bool, len(start))
	for root := range start {
		if reached[root] {
			continue
		}
		c := &component{members: reach(g, int32(root), reached)}
		w.relabel(c, gatherLabels(start, c.members))
		if c.proved = len(c.members) == 1; !c.proved {
			c.gap = max(0, w.pairBound(c)-c.modularity) + float64(len(c.members)+8)*4*cut.Epsilon*max(1, gamma)
		}
		w.gap = w.gap.Plus(c.gap)
		w.components = append(w.components, c)
	}
	slices.SortStableFunc(w.components, func(a, b *component) int { return cmp.Compare(len(a.members), len(b.members)) })
	return w
}

// totalError is measured, because its bound would grow with the edges of the whole
// graph. Each component allows for the rounding of its own degrees.
func totalError(g *graph.Graph) float64 {
	if g.TotalWeight() == 0 {
		return 0
	}
	var degrees wide.Float
	for v := range g.Vertices() {
		degrees = degrees.Plus(g.Degree(v))
	}
	return math.Abs(degrees.Float64()/(2*g.TotalWeight()) - 1)
}

// margin bounds the effect on modularity of so many roundings, and of the error in the
// total weight. That enters the first term once and the second twice.
func (w *whole) margin(roundings int) float64 {
	return (float64(roundings)*cut.Epsilon + 3*w.totalError) * max(1, w.gamma)
}

// progress returns a running modularity and a bound on all partitions, in constant time.
func (w *whole) progress() (modularity, upperBound float64) {
	modularity = w.modularity.Float64()
	return modularity, modularity + max(0, w.gap.Float64()) + w.margin(4*len(w.labels)+16)
}

// reach returns root's component in rising order.
func reach(g *graph.Graph, root int32, reached []bool) []int32 {
	members := []int32{root}
	reached[root] = true
	for i := 0; i < len(members); i++ {
		targets, _ := g.Neighbors(int(members[i]))
		for _, u := range targets {
			if !reached[u] {
				reached[u], members = true, append(members, u)
			}
		}
	}
	slices.Sort(members)
	return members
}

func gatherLabels(labels graph.Partition, members []int32) graph.Partition {
	gathered := make(graph.Partition, len(members))
	for i, v := range members {
		gathered[i] = labels[v]
	}
	return gathered
}

// relabel gives the component a partition, with a label for each member.
func (w *whole) relabel(c *component, labels graph.Partition) {
	for i, label := range labels.Canonical() {
		w.labels[c.members[i]] = int(c.members[label])
	}
	g, twoM, q := w.graph, 2*w.graph.TotalWeight(), 0.0
	for _, v := range c.members {
		label, inner := w.labels[v], 2*g.Loop(int(v))
		targets, weights := g.Neighbors(int(v))
		for i, u := range targets {
			if w.labels[u] == label {
				inner += weights[i]
			}
		}
		if k := g.Degree(int(v)); k > 0 {
			q += inner/twoM - w.gamma*(k/twoM)*((2*w.degreeSum[label]+k)/twoM)
			w.degreeSum[label] += k
		}
	}
	for _, v := range c.members {
		w.degreeSum[v] = 0
	}
	w.modularity = w.modularity.Plus(q).Plus(-c.modularity)
	c.modularity = q
}

// pairBound is the modularity if just the pairs that gain by it were together. It
// takes linear time.
func (w *whole) pairBound(c *component) (q float64) {
	g, twoM := w.graph, 2*w.graph.TotalWeight()
	for _, v := range c.members {
		share := g.Degree(int(v)) / twoM
		own := 2*g.Loop(int(v))/twoM - w.gamma*share*share
		targets, weights := g.Neighbors(int(v))
		for i, u := range targets {
			own += max(0, weights[i]/twoM-w.gamma*share*(g.Degree(int(u))/twoM))
		}
		q += own
	}
	return q
}

// begin reduces a component and gives it a prover, unless it is too large.
func (w *whole) begin(c *component, options colgen.Options) error {
	if c.proved || len(c.members) > maxReduced {
		return nil
	}
	problem, err := cut.Extract(form.Plain(w.graph, "", w.gamma), c.members)
	if err != nil {
		return err
	}
	reduced, report := cut.Reduce(problem), options.Improved
	options.Improved = func() {
		before := c.modularity + c.gap
		w.gap = w.gap.Plus(-c.gap)
		w.relabel(c, reduced.ExpandLabels(c.prover.Partition()))
		// The slightest gain could otherwise be rounded into a lower bound.
		c.gap, c.proved = min(c.prover.Gap(), max(0, before-c.modularity)+16*cut.Epsilon*max(1, w.gamma)), c.prover.Proved()
		w.gap = w.gap.Plus(c.gap)
		report()
	}
	c.reduced = reduced
	c.prover = colgen.New(reduced.Problem, reduced.ProjectLabels(gatherLabels(w.labels, c.members)), options)
	options.Improved()
	return nil
}
