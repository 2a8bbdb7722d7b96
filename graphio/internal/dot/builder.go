package dot

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// builder gives the statements their meaning. One statement may stand for a great many edges
// and attributes, so it holds both in proportion to the file.
type builder struct {
	*network.Document
	// positions has the edge of each pair in a strict graph, and is nil otherwise.
	positions map[[2]int32]int32
	// room is the number of edges that the file may still have.
	room int
	// copied is the size of the attributes so far. Beyond mostCopied, only those are kept
	// that may give weights or names.
	copied, mostCopied int
	kept               []network.Property
}

func newBuilder(b *network.Builder, fileSize int) *builder {
	return &builder{Document: network.NewDocument(b), room: network.FreeVertices + fileSize, mostCopied: 64<<20 + 2*fileSize}
}

func (b *builder) spend(line, edges int) error {
	b.room -= edges
	if b.room < 0 {
		return text.Faultf(line, "the edges between subgraphs are too many for a file of this size")
	}
	return nil
}

// keep returns the properties to store, which are valid until the next call.
func (b *builder) keep(line int, lists ...[]network.Property) ([]network.Property, error) {
	const overhead = 6
	b.kept = b.kept[:0]
	for _, list := range lists {
		for _, p := range list {
			if b.copied > b.mostCopied && !b.isNeeded(p.Key) {
				b.Omit("attributes that are repeated too often")
				continue
			}
			b.kept = append(b.kept, p)
			b.copied += overhead + len(p.Value)
		}
	}
	if b.copied > 2*b.mostCopied {
		return nil, text.Faultf(line, "the attributes that nodes and edges share are too many for a file of this size")
	}
	return b.kept, nil
}

func (b *builder) isNeeded(key string) bool {
	key = heading.Key(key)
	return slices.Contains(heading.Weights, key) || key == heading.Key(b.Options.Weight) || key == heading.Key(b.Options.Names)
}

// mention returns the vertex of a name. A new one gets the defaults.
func (b *builder) mention(line int, name string, defaults []network.Property) (int32, error) {
	if name == "" {
		return 0, text.Faultf(line, "a node has an empty name")
	}
	before := len(b.Names)
	v := b.Vertex(name)
	if len(b.Names) == before {
		return v, nil
	}
	return v, b.describeVertex(line, v, defaults)
}

func (b *builder) describeVertex(line int, v int32, properties []network.Property) error {
	kept, err := b.keep(line, properties)
	for _, p := range kept {
		b.VertexAttributes.Set(int(v), p)
	}
	return err
}

// cutEnd splits off the vertices of the first end.
func cutEnd(chain []operand) (end, rest []operand) {
	n := 1
	for n < len(chain) && chain[n].link == 0 {
		n++
	}
	return chain[:n], chain[n:]
}

// addChain joins each vertex of an end to each of the next.
func (b *builder) addChain(line int, chain []operand, defaults, stated []network.Property) error {
	sources, rest := cutEnd(chain)
	for len(rest) > 0 {
		var targets []operand
		targets, rest = cutEnd(rest)
		if err := b.spend(line, len(sources)*len(targets)); err != nil {
			return err
		}
		directed := token(targets[0].link) == directedEdge
		for _, u := range sources {
			for _, v := range targets {
				if err := b.addEdge(line, u.vertex, v.vertex, directed, defaults, stated); err != nil {
					return err
				}
			}
		}
		sources = targets
	}
	return nil
}

func (b *builder) addEdge(line int, u, v int32, directed bool, defaults, stated []network.Property) error {
	if u == noVertex || v == noVertex {
		return nil
	}
	if b.positions != nil {
		pair := [2]int32{u, v}
		if !directed {
			pair = [2]int32{min(u, v), max(u, v)}
		}
		// In a strict graph this is the same edge. It had its defaults when it was made.
		if at, known := b.positions[pair]; known {
			kept, err := b.keep(line, stated)
			for _, p := range kept {
				b.EdgeAttributes.Set(int(at), p)
			}
			return err
		}
		b.positions[pair] = int32(b.Edges())
	}
	kept, err := b.keep(line, defaults, stated)
	if err != nil {
		return err
	}
	err = b.AddEdge(network.Element{Line: line, Source: b.Names[u], Target: b.Names[v], Properties: kept})
	if directed != b.Directed {
		b.SetDirection(directed)
	}
	return err
}

// finish spells out the labels, in which \N is the node's name. That is also the label of a
// node without one.
func (b *builder) finish() error {
	for v, label := range b.VertexAttributes.Values("label", len(b.Names)) {
		name := b.Names[v]
		if label == "" && b.Options.Names != "" || label == `\N` {
			b.VertexAttributes.Set(v, network.Property{Key: "label", Value: name})
		} else if strings.Count(label, `\N`) == 1 {
			b.VertexAttributes.Set(v, network.Property{Key: "label", Value: strings.Replace(label, `\N`, name, 1)})
		}
	}
	return b.Finish()
}
