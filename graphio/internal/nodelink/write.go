package nodelink

import (
	"bufio"
	"encoding/json"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
)

func respelling(reserved ...string) func(key string) string {
	return func(key string) string {
		if key == "" || slices.Contains(reserved, key) {
			return "original_" + key
		}
		return key
	}
}

// capacityFor keeps the ids beside the attribute that names the vertices, if the file can
// say which that is. Otherwise the names are the ids, and namedBy is empty.
func capacityFor(c network.Content) (capacity network.Capacity, namedBy string) {
	capacity = network.Capacity{
		Names: true, Arcs: true, Mixed: true,
		VertexAttributes: true, VertexKey: respelling("id"),
		EdgeAttributes: true, EdgeKey: respelling("source", "target", "directed", "undirected"),
	}
	if c.IDs == nil || c.NameKey != "name" && c.NameKey != network.LabelKey {
		return capacity, ""
	}
	capacity.NamedBy, capacity.ID = []string{c.NameKey, network.LabelKey}, func(string) bool { return true }
	return capacity, c.NameKey
}

type writer struct {
	*bufio.Writer
	// nulls says that a number was written as null.
	nulls bool
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	capacity, namedBy := capacityFor(c)
	x, w := c.Export(capacity), &writer{Writer: out}
	network.Printf(out, `{"directed":%t,"multigraph":%t,`, x.Directed, x.Parallel)
	if namedBy != "" {
		network.Printf(out, `"graph":{%s:%s},`, quote(namesKey), quote(namedBy))
	}
	network.Printf(out, `"nodes":[`)
	hasLabels, comma := slices.Contains(c.VertexAttributes.AllKeys(), network.LabelKey), ""
	for vertex := range x.Vertices() {
		network.Printf(out, `%s{"id":%s`, comma, quote(vertex.ID))
		if hasLabels && vertex.Label != "" {
			network.Printf(out, `,"label":%s`, quote(vertex.Label))
		}
		w.closeWith(vertex.Attributes)
		comma = ","
	}
	network.Printf(out, `],"edges":[`)
	comma = ""
	for e := range x.Edges() {
		network.Printf(out, `%s{"source":%s,"target":%s`, comma, quote(x.ID(e.Source)), quote(x.ID(e.Target)))
		if x.Weighted {
			weight, err := json.Marshal(e.Weight)
			if err != nil {
				return err
			}
			network.Printf(out, `,"weight":%s`, weight)
		}
		if e.Directed != x.Directed {
			network.Printf(out, `,"directed":%t`, e.Directed)
		}
		w.closeWith(e.Attributes)
		comma = ","
	}
	network.Printf(out, "]}\n")
	if w.nulls {
		c.Tell("the output has null in place of NaN and infinity, which JSON cannot hold")
	}
	return nil
}

// closeWith writes the last members of an object.
func (w *writer) closeWith(properties []network.Property) {
	for _, p := range properties {
		value := p.Value
		switch {
		case p.Kind == network.Text:
			value = quote(value)
		case value == "NaN" || strings.HasSuffix(value, "Infinity"):
			value, w.nulls = "null", true
		}
		network.Printf(w.Writer, ",%s:%s", quote(p.Key), value)
	}
	network.Printf(w.Writer, "}")
}

func quote(s string) string {
	// A string always has an encoding.
	quoted, _ := json.Marshal(s)
	return string(quoted)
}
