package nodelink

import (
	"bufio"
	"encoding/json"

	"github.com/modmax/modmax/graphio/internal/network"
)

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	type node struct {
		ID        string `json:"id"`
		Community *int   `json:"community,omitempty"`
	}
	type link struct {
		Source string  `json:"source"`
		Target string  `json:"target"`
		Weight float64 `json:"weight"`
	}
	file := struct {
		Directed   bool   `json:"directed"`
		Multigraph bool   `json:"multigraph"`
		Nodes      []node `json:"nodes"`
		Edges      []link `json:"edges"`
	}{Nodes: []node{}, Edges: []link{}}
	order, _ := c.Listing()
	for i, v := range order {
		if file.Nodes = append(file.Nodes, node{ID: c.Graph.Name(v)}); c.Partition != nil {
			file.Nodes[i].Community = &c.Partition[v]
		}
	}
	network.EachEdge(c.Graph, func(u, v int, weight float64) {
		file.Edges = append(file.Edges, link{c.Graph.Name(u), c.Graph.Name(v), weight})
	})
	return json.NewEncoder(out).Encode(file)
}
