package instances_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
)

func TestGeneratorsKeepDegreeAndMixing(t *testing.T) {
	for _, kind := range []string{"lfr", "planted,groups=30"} {
		g, planted, err := instances.Generate(kind + ",n=6000,degree=12,mixing=0.25")
		if err != nil {
			t.Fatal(err)
		}
		communities, inside := testkit.Must(g.Contract(planted)), 0.0
		for c := range communities.Vertices() {
			inside += communities.Loop(c)
		}
		degree, mixing := 2*g.TotalWeight()/6000, 1-inside/g.TotalWeight()
		if math.Abs(degree-12) > 0.8 || math.Abs(mixing-0.25) > 0.015 || float64(g.Edges()) != g.TotalWeight() {
			t.Errorf("%s: degree %v, mixing %v, %d edges of weight %v", kind, degree, mixing, g.Edges(), g.TotalWeight())
		}
		load := func(seed string) any { return testkit.Must(instances.Load(kind + ",n=900,seed=" + seed)) }
		if first := load("2"); !reflect.DeepEqual(first, load("2")) || reflect.DeepEqual(first, load("3")) {
			t.Errorf("%s: the seed does not decide the graph", kind)
		}
	}
}

func TestOddRecipes(t *testing.T) {
	for recipe, complaint := range map[string]string{
		"lfr,n=2,degree=1": "", "lfr,n=30,degree=29": "", "lfr,mixing=1": "", "lfr,min-size=1000": "", "planted,mixing=0": "",
		"lfr,n=1": "between 2", "lfr,n=1e9": "between 2", "lfr,size=3": "no setting", "lfr,n=2.5": "whole", "lfr,mixing=NaN": "number",
		"lfr,degree=2,max-degree=900": "too low", "planted,degree=100": "no room", "planted,groups=1": "groups", "grid": "no generator",
	} {
		if _, _, err := instances.Generate(recipe); (err == nil) != (complaint == "") || err != nil && !strings.Contains(err.Error(), complaint) {
			t.Errorf("%s: got %v", recipe, err)
		}
	}
}
