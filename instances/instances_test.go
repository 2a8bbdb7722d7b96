package instances

import (
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

func TestClassicsHaveTheirPublishedSizes(t *testing.T) {
	sizes := map[string][2]int{
		"karate": {34, 78}, "dolphins": {62, 159}, "lesmis": {77, 254}, "polbooks": {105, 441},
		"football": {115, 613}, "adjnoun": {112, 425}, "power": {4941, 6594},
	}
	for _, instance := range List() {
		g := testkit.Must(Load(instance.Name))
		if got := [2]int{g.Vertices(), g.Edges()}; got != sizes[instance.Name] || g.TotalWeight() != float64(g.Edges()) {
			t.Errorf("%s has size %v and weight %v", instance.Name, got, g.TotalWeight())
		}
	}
}
