package gml

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	order, number := c.Listing()
	network.Printf(out, "graph [\n  directed 0\n")
	for _, v := range order {
		network.Printf(out, "  node [\n    id %d\n    label \"%s\"\n", number[v]-1, text.EscapeEntities(c.Graph.Name(v), true))
		if c.Partition != nil {
			network.Printf(out, "    community %d\n", c.Partition[v])
		}
		network.Printf(out, "  ]\n")
	}
	network.EachEdge(c.Graph, func(u, v int, weight float64) {
		network.Printf(out, "  edge [\n    source %d\n    target %d\n    weight %s\n  ]\n", number[u]-1, number[v]-1, gmlReal(weight))
	})
	network.Printf(out, "]\n")
	return nil
}

// gmlReal has the point without which GML takes a number for a whole one.
func gmlReal(x float64) string {
	mantissa, exponent, scientific := strings.Cut(strconv.FormatFloat(x, 'g', -1, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	if scientific {
		return mantissa + "E" + exponent
	}
	return mantissa
}
