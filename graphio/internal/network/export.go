package network

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Capacity says what a format can hold. The zero value has numbered vertices and
// undirected edges with weights.
type Capacity struct {
	Names bool
	// NamedBy are the attributes that the format's reader prefers to ids as names, in its
	// order. If LabelKey is one, vertices have a Label.
	NamedBy []string
	// ID reports whether an id can stand beside a label. It is nil if none can.
	ID func(id string) bool

	VertexAttributes, EdgeAttributes bool
	// VertexKey and EdgeKey respell a key that the format does not allow or has a use for.
	// They may be nil. A key that they have respelled must pass with a digit added.
	VertexKey, EdgeKey func(key string) string

	// Arcs says that all edges can have a direction, and Mixed that only some can too.
	Arcs, Mixed bool
	// NeedsWeights says that edges cannot be written without weights.
	NeedsWeights bool
}

// The keys of what an Export adds or treats apart.
const (
	CommunityKey = "community"
	LabelKey     = "label"
	sideKey      = "side"
	weightKey    = "weight"
)

// Export is a Content fitted to a format other than the one that it was read from.
// Written as it is, it reads back without options as the same graph under the same names.
type Export struct {
	// VertexFields and EdgeFields declare the attributes, other than Label and Weight.
	VertexFields, EdgeFields []Field
	// OwnIDs says that the ids are those of the file, and passed Capacity.ID. Otherwise
	// they are the names, and a format that has labels may number the vertices instead.
	OwnIDs bool
	// Directed says that all edges are arcs. In a mixed graph it is false.
	Directed bool
	// Weighted says that each edge must be written with its weight, as "weight".
	// Otherwise none may.
	Weighted bool
	// Listed says that the edges are those of the file, and not those of the graph.
	Listed bool
	// Parallel says that two edges have the same ends, in the same order if Directed.
	Parallel bool

	content      Content
	capacity     Capacity
	ids, labels  []string
	keepsArcs    bool
	lost         []string
	renamed      []string
	vertexFields fieldSet
	edgeFields   fieldSet
	added        []addedField
}

// Export also tells the user what the format drops or changes.
func (c Content) Export(capacity Capacity) *Export {
	x := &Export{content: c, capacity: capacity}
	x.planVertices()
	x.planEdges()
	x.VertexFields, x.EdgeFields = x.vertexFields.list, x.edgeFields.list
	x.lost = append(x.lost, c.Unkept...)
	if len(x.lost) > 0 {
		c.Tell("the output leaves out %s", strings.Join(x.lost, "; "))
	}
	if len(x.renamed) > 0 {
		c.Tell("the output has %s", strings.Join(x.renamed, ", "))
	}
	return x
}

// ID returns the one by which edges refer to a vertex.
func (x *Export) ID(v int) string { return x.ids[v] }

// IsMixed reports whether some edges are written with a direction and some without.
func (x *Export) IsMixed() bool { return x.keepsArcs && !x.Directed }

func (x *Export) loseAttributes(owner string, keys []string) {
	switch len(keys) {
	case 0:
	case 1:
		x.lost = append(x.lost, "the "+owner+" attribute "+text.Quote(keys[0]))
	default:
		quoted := make([]string, len(keys))
		for i, key := range keys {
			quoted[i] = text.Quote(key)
		}
		x.lost = append(x.lost, "the "+owner+" attributes "+strings.Join(quoted, ", "))
	}
}
