package mip

import (
	"cmp"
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

// whole is a graph in the course of a proof. Some optimal partition has no community in two
// components, so each is a problem of its own.
type whole struct {
	*valuer
	// Each community is labelled by one of its component's vertices.
	labels graph.Partition
	// components has the smallest first.
	components []*component
	// value and gap are the sums over the components.
	value, gap wide.Float
	// magnitude is at least 1, and the sum of the components' magnitudes.
	magnitude  float64
	totalError float64
}

type component struct {
	members []int32
	// gap bounds what any partition adds to the component's value.
	value, gap float64
	// pairBound rests on neither a reduction nor a solver.
	pairBound float64
	// magnitude is as of valuer.magnitudeOf.
	magnitude float64
	proved    bool
	prover    *colgen.Prover
	reduced   *cut.Reduction
}

func newWhole(f *form.Form, start graph.Partition) *whole {
	w := &whole{valuer: newValuer(f), labels: make(graph.Partition, len(start)), totalError: f.TotalError()}
	for _, members := range componentsOf(f) {
		c := &component{members: members, magnitude: w.magnitudeOf(members), proved: len(members) == 1}
		w.relabel(c, gatherLabels(start, members))
		if !c.proved {
			c.pairBound = w.pairBound(members)
			w.setGap(c, c.pairGap())
		}
		w.magnitude += c.magnitude
		w.components = append(w.components, c)
	}
	w.magnitude = max(1, w.magnitude)
	slices.SortStableFunc(w.components, func(a, b *component) int { return cmp.Compare(len(a.members), len(b.members)) })
	return w
}

// pairGap is the gap to the pair bound, with the rounding of both sums.
func (c *component) pairGap() float64 {
	return max(0, c.pairBound-c.value) + float64(len(c.members)+8)*8*cut.Epsilon*c.magnitude
}

func (w *whole) setGap(c *component, gap float64) {
	w.gap, c.gap = w.gap.Plus(gap).Plus(-c.gap), gap
}

// margin bounds the effect on a value of so many roundings, and of the error in the
// total weight. That enters the weights once and the null model twice.
func (w *whole) margin(roundings int) float64 {
	return (float64(roundings)*cut.Epsilon + 3*w.totalError) * w.magnitude
}

// progress returns a running value and a bound on all partitions, in constant time.
func (w *whole) progress() (value, upperBound float64) {
	value = w.value.Float64()
	return value, value + max(0, w.gap.Float64()) + w.margin(4*len(w.labels)+16)
}

// componentsOf returns the graph's if the null model is not negative: a community then loses
// nothing when it is cut where it has no edge. Otherwise all vertices form one, but those that
// are isolated. Each is in rising order.
func componentsOf(f *form.Form) (components [][]int32) {
	reached := make([]bool, f.Graph().Vertices())
	var joined []int32
	for v := range int32(len(reached)) {
		switch {
		case !f.HasNonNegativeNull() && !f.IsIsolated(int(v)):
			joined = append(joined, v)
		case !reached[v]:
			components = append(components, reach(f.Graph(), v, reached))
		}
	}
	if joined != nil {
		components = append(components, joined)
	}
	return components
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
	value := w.valueOf(c.members, w.labels)
	w.value, c.value = w.value.Plus(value).Plus(-c.value), value
}

// begin reduces a component and gives it a prover, unless it is too large.
func (w *whole) begin(c *component, options colgen.Options) error {
	if c.proved || len(c.members) > maxReduced {
		return nil
	}
	problem, err := cut.Extract(w.form, c.members)
	if err != nil {
		return err
	}
	reduced, report := cut.Reduce(problem), options.Improved
	options.Improved = func() {
		before := c.value + c.gap
		w.relabel(c, reduced.ExpandLabels(c.prover.Partition()))
		// The slightest gain could otherwise be rounded into a lower bound.
		known := max(0, before-c.value) + 16*cut.Epsilon*c.magnitude
		w.setGap(c, min(c.prover.Gap(), known))
		c.proved = c.prover.Proved()
		report()
	}
	c.reduced = reduced
	c.prover = colgen.New(reduced.Problem, reduced.ProjectLabels(gatherLabels(w.labels, c.members)), options)
	options.Improved()
	return nil
}

// retract goes back to the bounds that rest on no witness. The reduction is part of one, and
// so the relaxation's bound falls too.
func (w *whole) retract() {
	for _, c := range w.components {
		if c.prover != nil {
			c.proved = false
			w.setGap(c, c.pairGap())
		}
	}
}
