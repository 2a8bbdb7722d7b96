package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/numpy"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/object"
	"github.com/modmax/modmax/internal/option"
)

func init() { object.Reader = readObject }

// graphObject is the format of the edges of a graph object.
const graphObject Format = "arrays"

// readObject is ReadGraph for what a front end holds in memory. It also returns the cell that names each vertex, if
// cells do. The input may share the object's arrays.
func readObject(o object.Object, options Options) (*Input, []object.Cell, error) {
	if err := cmp.Or(options.Check(), options.checkForObject(o)); err != nil {
		return nil, nil, err
	}
	if input := adoptMatrix(o, options); input != nil {
		return input, nil, nil
	}
	// No size of a file limits what an object may declare.
	b := network.NewBuilder(math.MaxInt32, options.internal())
	b.Held = &network.Held{IsTable: o.Table != nil, IsGraph: o.Graph != nil, Names: o.Names}
	noun, err := fill(b, o)
	var n *network.Network
	if err == nil {
		n, err = b.Finish()
	}
	if fault, has := errors.AsType[*text.Fault](err); has && fault.Line > 0 {
		noun += ", " + b.Place(fault.Line)
	}
	if err != nil {
		return nil, nil, message.WithKind(message.BadInput, fmt.Errorf("the %s: %w", noun, err))
	}
	input := inputOf(n)
	if o.Graph != nil {
		// Its list of edges has parallel ones, which a file would merge by another rule.
		input.read = nil
	}
	return input, b.Held.Origins, nil
}

// fill also returns what the object is called in an error.
func fill(b *network.Builder, o object.Object) (noun string, err error) {
	switch {
	case o.Table != nil:
		return "table", table.ReadColumns(o.Table, b)
	case o.Matrix != nil:
		return "matrix", numpy.ReadMatrix(o.Matrix, b)
	}
	b.Format = string(graphObject)
	return "graph", b.AddGraph(o.Graph)
}

// checkForObject refuses an option that the shape of the object would leave without effect.
func (o Options) checkForObject(held object.Object) error {
	format := Format(o.internal().Format)
	isMatrix := format == Matrix || format == Biadjacency
	mayListEdges := held.Table != nil || held.Matrix != nil && held.Matrix.Dense
	fits := format == "" || isMatrix && held.Graph == nil || format == EdgeList && mayListEdges ||
		format == AdjacencyList && held.Table != nil
	choosesColumns := mayListEdges && !isMatrix && format != AdjacencyList
	for _, given := range []struct {
		setting message.Setting
		isIdle  bool
	}{
		{option.With(option.Format, string(o.Format)), !fits},
		{option.Header, o.Header != ""},
		{option.Skip, o.Skip != 0},
		{option.Sheet, o.Sheet != ""},
		{option.Names, o.Names != ""},
		{option.Source, o.Source != "" && !choosesColumns},
		{option.Target, o.Target != "" && !choosesColumns},
		{option.Weight, o.Weight != "" && (!choosesColumns || held.Table == nil && format == "" && o.Source == "")},
		{option.Duplicates, o.Duplicates != "" && held.Graph != nil},
	} {
		if given.isIdle {
			return message.Errorf(message.Inapplicable, "%s does not apply to this kind of graph", given.setting)
		}
	}
	return nil
}

// adoptMatrix spares a large matrix the builder, if that would change nothing: it is symmetric, without loops, and has
// only positive entries. It returns nil for any other object.
func adoptMatrix(o object.Object, options Options) *Input {
	m := o.Matrix
	if m == nil || m.Rows != m.Columns || len(m.Column) == 0 || o.Names != nil {
		return nil
	}
	settings := options.internal()
	isPlain := !options.Directed && !options.Bipartite && options.Negative != KeepNegative
	if !isPlain || options.Source+options.Target != "" || settings.Format != "" && settings.Format != table.Matrix {
		return nil
	}
	entries := m.Entries
	if options.Unweighted {
		if slices.ContainsFunc(entries, func(entry float64) bool { return !(entry > 0) }) {
			return nil
		}
		entries = nil
	}
	g, err := graph.FromRows(m.Start, m.Column, entries)
	if err != nil {
		return nil
	}
	input := &Input{Graph: g, Format: Matrix}
	if entries != nil {
		input.Weight = network.MatrixEntries
	}
	return input
}
