package certificate

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/internal/witness"
)

type mutation struct {
	name, reason string
	apply        func(f *file)
}

func checkRejected(t *testing.T, name string, g *graph.Graph, content []byte, reason string) {
	t.Helper()
	if _, err := Verify(t.Context(), g, bytes.NewReader(content)); err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("%s: got %v, want %q", name, err, reason)
	}
}

func checkMutations(t *testing.T, instance string, do run, mutations []mutation) {
	g := testkit.Must(instances.Load(instance))
	_, content := record(t.Context(), g, modmax.Options{}, do)
	rescored := func(change func(f *file)) func(*file) {
		return func(f *file) {
			change(f)
			f.Modularity = testkit.Must(g.Modularity(f.Labels, f.Resolution))
		}
	}
	for _, m := range append(mutations,
		mutation{"resolution", "claims a modularity", func(f *file) { f.Resolution = 1.1 }},
		mutation{"resolution and modularity", "", rescored(func(f *file) { f.Resolution, f.Tolerance = 2, tolerance })},
		mutation{"label", "claims a modularity", func(f *file) { f.Labels[3] = (f.Labels[3] + 1) % 3 }},
		mutation{"label and modularity", "", rescored(func(f *file) { f.Labels[3] = (f.Labels[3] + 1) % 3 })},
		mutation{"raised modularity", "claims a modularity", func(f *file) { f.Modularity += 1e-9 }},
		mutation{"wider tolerance", "tolerance", func(f *file) { f.Tolerance = 1 }},
		mutation{"scale", "scale", func(f *file) { f.Scale = -2000 }},
		mutation{"version", "version 2", func(f *file) { f.Version++ }},
	) {
		var f file
		testkit.Must(0, json.Unmarshal(content, &f))
		m.apply(&f)
		checkRejected(t, m.name, g, testkit.Must(json.Marshal(f)), m.reason)
	}
	checkRejected(t, "cut short", g, content[:len(content)-2], "cut short")
	checkRejected(t, "edge", rebuilt(g, func(e []graph.Edge) []graph.Edge { return e[1:] }), content, "another graph")
	checkRejected(t, "weight", rebuilt(g, func(e []graph.Edge) []graph.Edge { return append(e, e[0]) }), content, "another graph")
}

func TestMutationsOfAPairCertificate(t *testing.T) {
	deepest := func(f *file) *subproblem {
		slices.SortFunc(f.Subproblems, func(a, b subproblem) int { return len(b.Tree) - len(a.Tree) })
		return &f.Subproblems[0]
	}
	last := func(f *file) *witness.Node { return &deepest(f).Tree[len(deepest(f).Tree)-1] }
	checkMutations(t, "adjnoun", modmax.Refine, []mutation{
		{"raised claim", "proof is missing", func(f *file) { f.Claim = optimal }},
		{"dropped pair", "proof is missing", func(f *file) { f.Subproblems = slices.Delete(f.Subproblems, 1, 2) }},
		{"repeated pair", "repeated", func(f *file) { f.Subproblems[1] = f.Subproblems[0] }},
		{"dropped leaf", "every case", func(f *file) { s := deepest(f); s.Tree = s.Tree[:len(s.Tree)-1] }},
		{"dropped branch", "communit", func(f *file) { s := deepest(f); s.Tree = s.Tree[1:] }},
		{"dropped tree", "room for a gain", func(f *file) { deepest(f).Tree = nil }},
		{"lowered multiplier", "room for a gain", func(f *file) { last(f).Multipliers[0] = -5 }},
		{"raised multiplier", "room for a gain", func(f *file) { last(f).Multipliers[0] += 100 }},
		{"dropped group", "each once", func(f *file) { s := deepest(f); s.Groups = s.Groups[1:] }},
		{"false reduction", "need not follow", func(f *file) { s := deepest(f); s.Passes = append(s.Passes, [][2]int32{{s.Groups[9], s.Groups[8]}}) }},
	})
}

func TestMutationsOfAGlobalCertificate(t *testing.T) {
	of := func(change func(c *witness.Component)) func(*file) { return func(f *file) { change(f.Components[0]) } }
	steps := func(rule string, change func(s *witness.Step)) func(*file) {
		return of(func(c *witness.Component) {
			for i := range c.Steps {
				if c.Steps[i].Rule == rule {
					change(&c.Steps[i])
				}
			}
		})
	}
	checkMutations(t, "polbooks", modmax.Prove, []mutation{
		{"dropped component", "proof is missing", func(f *file) { f.Components = nil }},
		{"lowered price", "component", of(func(c *witness.Component) { c.Prices[5] -= 50 })},
		{"raised price", "more room", of(func(c *witness.Component) { c.Prices[5] += 50 })},
		{"dropped root", "roots", of(func(c *witness.Component) { c.Roots = c.Roots[1:] })},
		{"dropped leaf", "every case", of(func(c *witness.Component) { c.Steps = c.Steps[:len(c.Steps)-1] })},
		{"peel for a branch", "peeled", steps(witness.Branch, func(s *witness.Step) { s.Rule = witness.Peel })},
		{"weakened flows", "flow does not", steps(witness.Flow, func(s *witness.Step) { s.Tangent += 200 })},
	})

	// Only a harder graph needs quadratic bounds.
	g := testkit.Planted(t, 1, 2, 30, 4, 0.9)
	_, content := record(t.Context(), g, modmax.Options{}, modmax.Prove)
	f := testkit.Must(readFile(bytes.NewReader(content), g))
	testkit.Must(f.verify(t.Context(), g))
	steps(witness.Quadratic, func(s *witness.Step) { clear(s.Tensions) })(f)
	if _, err := f.verify(t.Context(), g); err == nil || !strings.Contains(err.Error(), "quadratic") {
		t.Errorf("weakened quadratic bounds: got %v", err)
	}
}

// The files are of version 1, which every release must go on reading.
func TestStoredCertificatesStillVerify(t *testing.T) {
	g := testkit.Must(instances.Load("karate"))
	for _, claim := range []string{pairOptimal, optimal} {
		content := testkit.Must(os.ReadFile("testdata/v1-" + claim + ".json"))
		if verdict, err := Verify(t.Context(), g, bytes.NewReader(content)); err != nil || verdict.Status != claim {
			t.Errorf("%s: got %+v, %v", claim, verdict, err)
		}
	}
}

func FuzzVerify(f *testing.F) {
	g := testkit.Build(f, 7, testkit.Pairs(0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 5, 3, 5, 6, 1, 4))
	best, content := record(f.Context(), g, modmax.Options{}, modmax.Prove)
	f.Add(content)
	_, content = record(f.Context(), g, modmax.Options{}, modmax.Refine)
	f.Add(content)
	f.Fuzz(func(t *testing.T, content []byte) {
		v, err := Verify(t.Context(), g, bytes.NewReader(content))
		if err == nil && v.Status == optimal && v.Resolution == 1 && v.Modularity < best.Modularity-tolerance {
			t.Fatalf("%+v passes", v)
		}
	})
}
