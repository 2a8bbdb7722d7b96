package check

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/modmax/modmax/certificate/internal/check/model"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// shuffled has the vertices and edges in another order, and the sides swapped.
func shuffled(c testkit.Case) *graph.Graph {
	place, kind := c.Random.Perm(c.Vertices()), c.Kind()
	names := make([]string, c.Vertices())
	kind.Sides = slices.Clone(kind.Sides)
	for v, at := range place {
		names[at] = c.Name(v)
		if kind.Sides != nil {
			kind.Sides[at] = 3 - c.Kind().Sides[v]
		}
	}
	var edges []graph.Edge
	for _, i := range c.Random.Perm(len(c.List)) {
		e := c.List[i]
		edges = append(edges, graph.Edge{U: int32(place[e.U]), V: int32(place[e.V]), Weight: e.Weight})
	}
	return testkit.Must(graph.NewOfKind(len(names), names, edges, kind))
}

// otherVariants returns the same edges under each other objective that they allow.
func otherVariants(c testkit.Case) (others []testkit.Case) {
	for _, variant := range testkit.Variants() {
		kind := graph.Kind{Directed: variant.Directed, Signed: variant.Signed}
		if variant.Bipartite {
			kind.Sides = c.Kind().Sides
		}
		g, err := graph.NewOfKind(c.Vertices(), nil, c.List, kind)
		// Opposite arcs that cancel would leave the oracles with other edges than the graph.
		merges := c.Variant.Directed && c.Variant.Signed && !variant.Directed
		if err == nil && variant != c.Variant && variant.Bipartite == (kind.Sides != nil) && !merges {
			other := c
			other.Graph, other.Variant = g, variant
			if !variant.HasResolution() {
				other.Gamma = 1
			}
			others = append(others, other)
		}
	}
	return others
}

// gainBeyond returns the most that the claim of a verdict overlooks.
func gainBeyond(c testkit.Case, v *Verdict) float64 {
	if v.Status == Optimal {
		return c.Optimum() - c.Q(v.Partition)
	}
	return bestPairGain(c, v.Partition)
}

func checkSolversAreCertified(t *testing.T, do run) {
	eachTrial(t, 60, 10, 40, func(t *testing.T, c trial) int {
		o := model.Objective(c.Variant.Objective)
		result, content := recordFor(t.Context(), c.Graph, o, c.Gamma, do)
		verdict, err := VerifyFor(t.Context(), c.Graph, o, bytes.NewReader(content))
		if err != nil || verdict.Status != result.Status || len(result.Failures) > 0 ||
			!slices.Equal(verdict.Partition, result.Partition) {
			t.Errorf("the result is %+v, and the verdict %v, %v", result, verdict, err)
			return 0
		}
		if gain := gainBeyond(c.Case, verdict); verdict.Status == Partial || gain > verdict.Tolerance+c.Precision() ||
			verdict.Objective != c.Variant.String() {
			t.Errorf("%#v can gain %v", verdict, gain)
		}
		checkResumesWhole(t, shuffled(c.Case), o, content)
		for _, other := range otherVariants(c.Case) {
			checkIsNotFor(t, other, c.Case, content)
		}
		return 1
	})
}

func TestRefinementsOfEveryObjectiveAreCertified(t *testing.T) { checkSolversAreCertified(t, refine) }

func TestProofsOfEveryObjectiveAreCertified(t *testing.T) { checkSolversAreCertified(t, prove) }

// checkIsNotFor also puts the witnesses under the other objective's header, where they may pass
// only if their claim is true.
func checkIsNotFor(t *testing.T, other, own testkit.Case, content []byte) {
	t.Helper()
	_, err := VerifyFor(t.Context(), other.Graph, model.Objective(other.Variant.Objective), bytes.NewReader(content))
	mismatch, _ := errors.AsType[*ObjectiveError](err)
	if !reflect.DeepEqual(mismatch, &ObjectiveError{Certified: own.Variant.String(), Wanted: other.Variant.String()}) {
		t.Errorf("as %v: got %v", other.Variant, err)
	}
	f, c := testkit.Must(ReadFile(bytes.NewReader(content), own.Graph,
		model.Objective(own.Variant.Objective))), newTrial(other)
	forged := c.claim(f.Claim, f.Labels)
	forged.Subproblems, forged.Components = f.Subproblems, f.Components
	verdict, err := forged.Verify(t.Context(), other.Graph, model.Objective(other.Variant.Objective))
	if err == nil && gainBeyond(other, verdict) > c.overlooks(false) {
		t.Errorf("as %v, the witnesses prove a false claim", other.Variant)
	}
}

// Weights that add up to about 1 may get either of two scales, as the writer of a file has summed them.
func TestResumingKeepsProofsAtAnotherScale(t *testing.T) {
	eachTrial(t, 20, 12, 5, func(t *testing.T, c trial) int {
		if c.TotalWeight() == 0 {
			return 0
		}
		for i := range c.List {
			c.List[i].Weight /= 1.0001 * c.TotalWeight()
		}
		c.Graph = testkit.Must(graph.NewOfKind(c.Vertices(), nil, c.List, c.Kind()))
		for _, do := range []run{refine, prove} {
			_, content := recordFor(t.Context(), c.Graph, model.Objective(c.Variant.Objective), c.Gamma, do)
			f := testkit.Must(ReadFile(bytes.NewReader(content), c.Graph, model.Objective(c.Variant.Objective)))
			Rescale(f, testkit.Must(model.New(c.Graph, model.Objective(c.Variant.Objective), c.Gamma, f.Scale-1)))
			var rescaled bytes.Buffer
			testkit.Must(0, f.Write(&rescaled))
			checkResumesWhole(t, shuffled(c.Case), model.Objective(c.Variant.Objective), rescaled.Bytes())
		}
		return 1
	})
}
