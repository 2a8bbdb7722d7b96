package instances_test

import (
	"fmt"

	"github.com/modmax/modmax/instances"
)

func ExampleGenerate() {
	g, planted, _ := instances.Generate("planted,n=300,groups=6,mixing=0.2")
	fmt.Println(g.Vertices(), planted.Count())
	// Output: 300 6
}
