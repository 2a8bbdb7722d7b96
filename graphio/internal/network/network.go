// Package network holds what a file says of a graph, and applies the conventions that
// all formats share. Readers fill a Builder, and writers get a Network.
package network

import (
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/internal/message"
)

// Options are the settings that readers see. Package graphio describes them.
type Options struct {
	// Format is empty unless the user named one.
	Format                 string
	Unweighted             bool
	Duplicates             string
	Source, Target, Weight string
	Header, Names          string
	Directed, Bipartite    bool
	Negative               string
	// SignsOnly is Unweighted for a file whose signs matter.
	SignsOnly bool
	Skip      int
	Sheet     string
}

// Network is a graph with all else that was kept of its file. Only Graph must be set.
type Network struct {
	Graph  *graph.Graph
	Format string
	// Weight names the column or attribute that gave the weights, if one did.
	Weight  string
	Notices []message.Message
	// Columns is set for a table of edges.
	Columns []Column

	// Ordered says that the file declares its vertices, in their order.
	Ordered bool
	// IDs is set if the vertices have labels for names. NameKey is the attribute of
	// those labels, if they come from one.
	IDs     []string
	NameKey string
	// Sides has 1 or 2 for each vertex of a two-mode network, and is nil otherwise.
	Sides []uint8

	// Directed is the direction of the edges that do not state their own.
	Directed bool
	// Listed has the edges as the file lists them: in order, from source to target,
	// with repeats and with those of weight 0. It is nil if Graph tells all.
	Listed []graph.Edge
	// Merged says that an option has changed what repeated or negative edges weigh, so that
	// Listed read by the usual rule is not Graph.
	Merged     bool
	directions []direction
	// First has the first few edges as the file lists them.
	First []graph.Edge

	// The owners of EdgeAttributes are positions in Listed. WeightKey is the one
	// among them that gave the weights.
	VertexAttributes, EdgeAttributes Attributes
	WeightKey                        string
	// Unkept names what else the file has, such as "positions". Only Original has it.
	Unkept []string
	// Original is set by the formats that are written back.
	Original *source.File
}

// Column is a column of a table, with the part that it played.
type Column struct {
	// Heading is empty without a header.
	Heading, Role string
}

// Notice tells the user of something merged, dropped or guessed. The arguments are as for message.New.
func (n *Network) Notice(format string, arguments ...any) {
	n.Notices = append(n.Notices, message.New(message.Remark, format, arguments...))
}

// Remark adds notices that name no option.
func (n *Network) Remark(notices ...string) {
	n.Notices = append(n.Notices, message.Remarks(notices...)...)
}

// NoticeIdle tells of one option, or of two, that the format has no use for.
func (n *Network) NoticeIdle(options ...message.Setting) {
	subject := message.New(message.NoEffect, "%s has", options[0])
	if len(options) > 1 {
		subject = message.New(message.NoEffect, "%s and %s have", options[0], options[1])
	}
	n.Notices = append(n.Notices, message.New(message.NoEffect, "%s no effect on the format %s", subject, n.Format))
}

// VertexNames returns the name of each vertex.
func (n *Network) VertexNames() []string {
	names := make([]string, n.Graph.Vertices())
	for v := range names {
		names[v] = n.Graph.Name(v)
	}
	return names
}
