// Package graphio reads and writes graphs and partitions.
//
// Direction is dropped, and a negative weight is an error, unless Options ask for a
// directed or a signed graph. A pair that is listed again is one edge in a file
// without weights; with weights they add up, unless the whole file lists each
// edge once in each direction. A weight of zero drops its edge and keeps the
// ends. Whatever is merged, dropped or guessed is reported in a notice.
package graphio

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/option"
)

// Error is the cause for which a file was rejected.
type Error struct {
	File string
	// Line is 0 if no one line is to blame.
	Line int
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func locate(name string, err error) error {
	if fault, ok := errors.AsType[*text.Fault](err); ok {
		return &Error{name, fault.Line, err}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{File: name, Err: message.WithKind(message.BadInput, err)}
}

// Duplicates says what becomes of a pair that is listed again. The empty value
// is the rule that the package describes.
type Duplicates string

// The other rules.
const (
	SumDuplicates    Duplicates = "sum"
	MaxDuplicates    Duplicates = "max"
	RejectDuplicates Duplicates = "error"
)

// Negative says what becomes of negative weights. With the empty value they are an error.
type Negative string

// The other rules.
const (
	// KeepNegative gives a signed graph.
	KeepNegative Negative = "signed"
	DropNegative Negative = "drop"
)

// Options are the settings of ReadGraph. The zero value detects everything.
type Options struct {
	Format Format
	// Directed gives a directed graph. An edge that the file says has no direction becomes
	// two arcs.
	Directed bool
	// Bipartite gives a bipartite graph. In a list of edges, a number in the first column and
	// the same in the second are different vertices.
	Bipartite bool
	Negative  Negative
	// Unweighted ignores all weights, but not their signs if Negative is set.
	Unweighted bool
	Duplicates Duplicates
	// Source, Target and Weight choose columns by name or by number from 1.
	// Weight also chooses an edge attribute.
	Source, Target, Weight string
	// Names chooses the vertex attribute that names the vertices. "id" keeps the ids.
	Names string
	// Header says whether a table has one: "yes" or "no". If empty, the content decides.
	Header string
	// Skip is the number of lines above a table, where the content does not show it.
	Skip int
	// Sheet chooses that of a workbook, by name or by number from 1. If it is empty, the first
	// visible sheet with a header of edges is read, or else the first visible one.
	Sheet string
}

// Check reports the first setting that ReadGraph would reject.
func (o Options) Check() error { return message.WithKind(message.BadOption, o.check()) }

func (o Options) check() error {
	switch o.Duplicates {
	case "", SumDuplicates, MaxDuplicates, RejectDuplicates:
	default:
		return fmt.Errorf("unknown rule for duplicates %q: choose sum, max or error", string(o.Duplicates))
	}
	if o.Negative != "" && o.Negative != KeepNegative && o.Negative != DropNegative {
		return fmt.Errorf("unknown rule for negative weights %q: choose %s or %s", string(o.Negative), KeepNegative, DropNegative)
	}
	if o.Directed && o.Bipartite {
		return message.Errorf(message.Conflict, "%s and %s exclude each other", option.Directed, option.Bipartite)
	}
	if o.Header != "" && o.Header != "yes" && o.Header != "no" {
		return fmt.Errorf("unknown value %q for the header: choose yes or no", o.Header)
	}
	if o.Skip < 0 {
		return fmt.Errorf("cannot skip %d lines", o.Skip)
	}
	// With a rule for negative weights, their signs still count.
	if o.Unweighted && o.Weight != "" && o.Negative == "" {
		return message.Errorf(message.Conflict, "%s and %s contradict each other", option.Weight, option.Unweighted)
	}
	return o.Format.check()
}

// Column is a column of a table, and what it was taken for.
type Column struct {
	// Heading is empty without a header.
	Heading string
	// Role is "source", "target", "both ends", "weight", "time", "row number" or "other".
	Role string
}

// Input is a graph and how it was read.
type Input struct {
	Graph  *graph.Graph
	Format Format
	// Weight names the column or attribute that gave the weights, if one did.
	Weight  string
	Notices []string
	// Messages has the notices as data, of the type modmax.Message.
	Messages []message.Message
	// Columns has one for each column of a table of edges.
	Columns []Column
	// FirstEdges are the first few as the file lists them, from source to target.
	FirstEdges []graph.Edge
	// Directed says that the file gives edges a direction, whether or not Graph keeps it.
	Directed bool
	// Sides has 1 or 2 for each vertex of two-mode data, and is nil otherwise.
	Sides []uint8

	read *network.Network
}

// network returns what is known of the graph. If the caller has put another in place
// of the file's, only what speaks of the vertices can still hold.
func (in *Input) network() *network.Network {
	switch n := in.read; {
	case n == nil || n.Graph.Vertices() != in.Graph.Vertices():
		return &network.Network{Graph: in.Graph}
	case n.Graph != in.Graph:
		return &network.Network{Graph: in.Graph, Ordered: n.Ordered, IDs: n.IDs, NameKey: n.NameKey, VertexAttributes: n.VertexAttributes}
	}
	return in.read
}

// ReadGraph reads all of r. name appears in errors, which are of type *Error if
// the file is at fault, and its extension helps to tell the format. Vertices
// keep the order in which the file declares or first names them.
func ReadGraph(r io.Reader, name string, options Options) (*Input, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	input, err := readGraph(r, name, options)
	if err != nil {
		return nil, locate(name, err)
	}
	return input, nil
}

func readGraph(r io.Reader, name string, options Options) (*Input, error) {
	file, err := source.Load(r, name)
	if err != nil {
		return nil, err
	}
	format, err := chooseFormat(file, options)
	if err != nil {
		return nil, err
	}
	b := network.NewBuilder(file.Size(), options.internal())
	b.Format = string(format.name)
	b.Remark(file.Notices...)
	if err := format.read(file, b); err != nil {
		return nil, err
	}
	noticeIdleOptions(b)
	if options.Sheet != "" && file.Workbook == nil {
		b.NoticeIdle(option.Sheet)
	}
	n, err := b.Finish()
	if err != nil {
		return nil, file.Blame(err)
	}
	return inputOf(n), nil
}

func inputOf(n *network.Network) *Input {
	input := &Input{
		Graph: n.Graph, Format: Format(n.Format), Weight: n.Weight,
		Notices: message.Strings(n.Notices), Messages: n.Notices,
		FirstEdges: n.First, Directed: n.HasArcs(), Sides: slices.Clone(n.Sides), read: n,
	}
	for _, column := range n.Columns {
		input.Columns = append(input.Columns, Column(column))
	}
	return input
}

func (o Options) internal() network.Options {
	settings := network.Options{
		Source: o.Source, Target: o.Target, Weight: o.Weight, Names: o.Names,
		Header: o.Header, Skip: o.Skip, Sheet: o.Sheet,
		Unweighted: o.Unweighted, Duplicates: string(o.Duplicates),
		Directed: o.Directed, Bipartite: o.Bipartite, Negative: string(o.Negative),
	}
	if o.Unweighted && o.Negative != "" {
		settings.Unweighted, settings.SignsOnly = false, true
	}
	if format, asked := o.Format.readable(); asked {
		settings.Format = string(format.name)
	}
	return settings
}

// noticeIdleOptions tells of settings that the file gave nothing to act on.
func noticeIdleOptions(b *network.Builder) {
	isTable := slices.Contains([]Format{EdgeList, Matrix, Biadjacency, AdjacencyList, SIF, XLSX}, Format(b.Format))
	if b.Options.Source+b.Options.Target != "" && b.Columns == nil {
		b.NoticeIdle(option.Source, option.Target)
	}
	if (b.Options.Header != "" || b.Options.Skip > 0) && !isTable {
		b.NoticeIdle(option.Header, option.Skip)
	}
	if b.Options.Names != "" && b.Options.Names != "id" && b.NameKey == "" {
		b.NoticeIdle(option.Names)
	}
}
