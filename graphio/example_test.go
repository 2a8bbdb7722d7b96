package graphio_test

import (
	"fmt"
	"os"
	"strings"

	"github.com/modmax/modmax/graphio"
)

func Example() {
	input, _ := graphio.ReadGraph(strings.NewReader("From;To;Weight\nAnna;Bob;2,5\nBob;Cleo;1\n"), "ties.csv", graphio.Options{})
	p, _ := input.ReadPartition(strings.NewReader("Anna Bob\nCleo\n"), "groups.txt", graphio.PartitionOptions{})
	fmt.Println(input.Graph.TotalWeight())
	_ = input.WritePartition(os.Stdout, graphio.CSV, p)
	// Output:
	// 3.5
	// vertex,community
	// Anna,0
	// Bob,0
	// Cleo,1
}
