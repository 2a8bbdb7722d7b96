package graphio

import (
	"fmt"
	"strings"

	"github.com/modmax/modmax/graph"
)

// builder collects what a reader finds, and applies the conventions that all
// formats share.
type builder struct {
	options  Options
	input    Input
	fileSize int

	names []string
	index map[string]int32
	edges []graph.Edge
	// lines parallels edges. It is kept only if duplicates are errors.
	lines []int

	// mirrored says that a symmetric listing is usual in the format.
	directed, mirrored bool
	// These count the edges by what the file says of their weight.
	weighted, unweighted, zero int
	decimals                   decimalStyle
}

func newBuilder(file *source, options Options) *builder {
	return &builder{options: options, fileSize: len(file.text), index: map[string]int32{}}
}

func (b *builder) notice(format string, arguments ...any) {
	b.input.Notices = append(b.input.Notices, fmt.Sprintf(format, arguments...))
}

// vertex returns the number of the vertex with this name, which it adds if new.
func (b *builder) vertex(name string) int32 {
	v, known := b.index[name]
	if !known {
		// The name must not keep the whole file in memory.
		name = strings.Clone(name)
		v = int32(len(b.names))
		b.names, b.index[name] = append(b.names, name), v
	}
	return v
}

// edge adds an edge with its weight as the file spells it, or "" for none.
func (b *builder) edge(line int, u, v int32, weight string) error {
	if weight == "" || b.options.Unweighted {
		b.unweighted++
		b.add(line, graph.Edge{U: u, V: v, Weight: 1})
		return nil
	}
	w, err := b.decimals.parseWeight(line, weight)
	if err != nil {
		return err
	}
	b.weighted++
	if w == 0 {
		b.zero++
		return nil
	}
	b.add(line, graph.Edge{U: u, V: v, Weight: w})
	return nil
}

func (b *builder) add(line int, e graph.Edge) {
	b.edges = append(b.edges, e)
	if b.options.Duplicates == RejectDuplicates {
		b.lines = append(b.lines, line)
	}
}

func (b *builder) finish() (*Input, error) {
	if len(b.names) > maxVertices || len(b.edges) > maxEdges {
		return nil, fmt.Errorf("the graph exceeds the limit of %d vertices or %d edges", maxVertices, maxEdges)
	}
	if err := b.decimals.check(); err != nil {
		return nil, err
	}
	if b.weighted == 0 {
		b.input.Weight = ""
	} else if b.unweighted > 0 {
		b.notice("%s no weight and got weight 1", plural(b.unweighted, "edge had", "edges had"))
	}
	if b.zero > 0 {
		b.notice("%s of weight 0 dropped", plural(b.zero, "edge", "edges"))
	}
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	if b.directed && g.Edges() > 0 {
		b.notice("the direction of edges was dropped")
	}
	if g.TotalWeight() == 0 {
		b.notice("the graph has no edges, so every vertex stays alone and modularity is 0")
	}
	input := b.input
	input.Graph = g
	return &input, nil
}

// build looks for repeated pairs only if the graph shows that there are some.
func (b *builder) build() (*graph.Graph, error) {
	g, err := graph.NewNamed(b.names, b.edges)
	if err == nil && g.Edges()+g.Loops() == len(b.edges) {
		return g, nil
	}
	if err := b.mergeDuplicates(); err != nil {
		return nil, err
	}
	return graph.NewNamed(b.names, b.edges)
}

func plural(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", count, many)
}
