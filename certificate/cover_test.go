package certificate

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

func ring(t *testing.T) *graph.Graph {
	const n int32 = 11
	var ends []int32
	for v := range n {
		ends = append(ends, v, (v+1)%n)
	}
	return testkit.Build(t, int(n), testkit.Pairs(ends...))
}

// The best sets of a ring of 11 have three vertices, and so make no partition. Only the
// tree of covers shows that.
func TestMutationsOfCoverSetsAndDepth(t *testing.T) {
	g := ring(t)
	checkEach(t, g, stored("cover"), []mutation{
		{"negative depth", "depth is negative", of(func(c *witness.Component) { c.Depth = -1 })},
		{"no depth", "more room than the depth", of(func(c *witness.Component) { c.Depth = 0 })},
		{"lowered depth", "more room than the depth", of(func(c *witness.Component) { c.Depth /= 2 })},
		{"raised depth", "a flow does not fix", of(func(c *witness.Component) { c.Depth = 1000 })},

		{"no sets", "is not listed", of(func(c *witness.Component) { c.Sets = nil })},
		{"dropped set", "is not listed", of(func(c *witness.Component) { c.Sets = c.Sets[:len(c.Sets)-1] })},
		{"shrunk set", "is not listed", of(func(c *witness.Component) { c.Sets[4] = c.Sets[4][1:] })},
		{"reordered sets", "lacks a branch", of(func(c *witness.Component) { slices.Reverse(c.Sets) })},

		{"no cover", "lacks a branch", of(func(c *witness.Component) { c.Cover = witness.Cover{} })},
		{"dropped child", "lacks a branch", of(func(c *witness.Component) { c.Cover.Children = c.Cover.Children[1:] })},
		{"repeated child", "lacks a branch", of(func(c *witness.Component) { c.Cover.Children[0] = c.Cover.Children[1] })},
		{"dropped grandchild", "lacks a branch", of(func(c *witness.Component) { c.Cover.Children[2].Children = nil })},
		{"other group", "lacks a branch", of(func(c *witness.Component) { c.Cover.Group = 5 })},
		{"strange group", "no open group", of(func(c *witness.Component) { c.Cover.Group = 11 })},
		{"covered group", "no open group", of(func(c *witness.Component) { c.Cover.Children[0].Group = c.Cover.Group })},

		{"worse partition", "more room than the depth", relabelled(g, func(f *file) { f.Labels[0] = 9 })},
	})
}

// One edge has three sets. Its ends together are worth 1, and apart 0. This witness lists
// every set and every cover, so it can fail only by finding the better partition.
func TestACompleteCoverFindsTheBetterPartition(t *testing.T) {
	g := testkit.Build(t, 2, testkit.Pairs(0, 1))
	f := claimOf(g, optimal, graph.Partition{0, 0})
	set := witness.Step{Rule: witness.Set}
	f.Components = []*witness.Component{{
		Reduction: witness.Reduction{Groups: []int32{0, 1}}, Duals: witness.Numbers{1.25, 1.25}, Depth: 3,
		Roots: []int32{0, 1}, Steps: []witness.Step{{Rule: witness.Branch, Groups: []int32{1}}, set, set, set},
		Sets:  [][]int32{{0, 1}, {0}, {1}},
		Cover: witness.Cover{Children: []witness.Cover{{Set: 0}, {Set: 1, Group: 1, Children: []witness.Cover{{Set: 2}}}}},
	}}
	checkEach(t, g, testkit.Must(json.Marshal(f)), []mutation{
		{"ends apart", "may form a better partition", relabelled(g, func(f *file) { f.Labels[1] = 1 })},
		{"low prices", "worth more than its duals", of(func(c *witness.Component) { c.Duals = witness.Numbers{0.25, 0.25} })},
	})
}

// claimOf returns a certificate at γ = 1 that has no witnesses yet.
func claimOf(g *graph.Graph, claim string, labels graph.Partition) *file {
	f := testkit.Must(NewRecorder(g, 1)).state().header
	f.Claim, f.Labels, f.Tolerance, f.Modularity = claim, labels, tolerance, testkit.Must(g.Modularity(labels, 1))
	return &f
}
