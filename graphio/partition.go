package graphio

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/text"
)

// PartitionOptions are the settings of ReadPartition.
type PartitionOptions struct {
	// Column chooses the labels: a column by name or by number from 1, or an
	// attribute of the vertices.
	Column string
	Layout Layout
	// MissingAlone gives each vertex that the file leaves out a community of its
	// own. Otherwise that is an error.
	MissingAlone bool
}

// Check reports the first setting that ReadPartition would reject.
func (o PartitionOptions) Check() error {
	if !slices.Contains([]Layout{"", Columns, Labels, Communities}, o.Layout) {
		return fmt.Errorf("unknown layout %q: choose %s, %s or %s", string(o.Layout), Columns, Labels, Communities)
	}
	return nil
}

// ReadPartition reads a partition of the input's graph, from rows in any Layout, a
// Pajek partition, JSON, or an attribute in a file of a graph. No vertex may appear
// twice. Errors are as for ReadGraph, and notices are added to the input's.
func (in *Input) ReadPartition(r io.Reader, name string, options PartitionOptions) (p graph.Partition, err error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	file, err := openPartition(r, name, options)
	if err == nil {
		p, err = in.partitionOf(file, options)
	}
	if err != nil {
		return nil, locate(name, err)
	}
	return p, nil
}

// Partition returns the one in an attribute of the input's own vertices.
func (in *Input) Partition(options PartitionOptions) (graph.Partition, error) {
	entries, err := in.attributeEntries(in.names(), options.Column)
	if err != nil {
		return nil, err
	}
	return in.partitionOf(&partitionFile{source: &source{}, entries: entries, named: true}, options)
}

func (in *Input) names() []string {
	names := make([]string, in.Graph.Vertices())
	for v := range names {
		names[v] = in.Graph.Name(v)
	}
	return names
}

// partitionOf tries the vertices' ids if their labels do not fit.
func (in *Input) partitionOf(file *partitionFile, options PartitionOptions) (graph.Partition, error) {
	a := newAssignment(in, in.names(), options)
	err := a.read(file)
	if err != nil && in.ids != nil {
		if byID := newAssignment(in, in.ids, options); byID.read(file) == nil {
			a, err = byID, nil
			a.notice("the partition has the ids of the vertices, not their labels")
		}
	}
	if err != nil {
		return nil, err
	}
	in.Notices = slices.Concat(in.Notices, file.notices, a.notices)
	return a.partition, nil
}

// assignment collects a partition, and checks that it names each vertex once.
type assignment struct {
	input   *Input
	options PartitionOptions
	index   map[string]int32
	// line is where each vertex was assigned, or unassigned.
	line      []int
	partition graph.Partition
	labels    map[string]int
	notices   []string
}

const unassigned = -1

func newAssignment(in *Input, names []string, options PartitionOptions) *assignment {
	n := len(names)
	a := &assignment{
		input: in, options: options, index: make(map[string]int32, n),
		line: slices.Repeat([]int{unassigned}, n), partition: make(graph.Partition, n), labels: map[string]int{},
	}
	for v, name := range names {
		a.index[name] = int32(v)
	}
	return a
}

func (a *assignment) notice(format string, arguments ...any) {
	a.notices = append(a.notices, fmt.Sprintf(format, arguments...))
}

func (a *assignment) read(file *partitionFile) (err error) {
	if file.rows != nil {
		err = readRows(file.rows(a.isVertex), file, a)
	} else {
		err = a.assignAll(file.entries, file.named, file)
	}
	if err != nil {
		return err
	}
	return a.finish(file.lastLine)
}

func (a *assignment) assignAll(entries []entry, named bool, file *partitionFile) error {
	if named {
		for _, e := range entries {
			if err := a.assign(e.line, e.name, e.label); err != nil {
				return err
			}
		}
		return nil
	}
	order, known := a.input.order()
	switch {
	case len(entries) != len(order):
		return text.Faultf(file.lastLine, "there are %d labels, but the graph has %d vertices", len(entries), len(order))
	case !known && !strings.HasPrefix(file.text, a.input.orderComment()):
		return text.Faultf(entries[0].line, "labels alone are ambiguous, since the graph declares no order and its vertices are not "+
			"numbered 0 to n−1 or 1 to n; put each vertex's name before its label")
	}
	for i, e := range entries {
		a.put(e.line, int32(order[i]), e.label)
	}
	a.notice("the partition has labels alone, which follow the order of the vertices")
	return nil
}

// find also tries the other way to encode accents, which macOS prefers.
func (a *assignment) find(name string) (v int32, known bool) {
	if v, known = a.index[name]; !known {
		if v, known = a.index[norm.NFC.String(name)]; !known {
			v, known = a.index[norm.NFD.String(name)]
		}
	}
	return v, known
}

func (a *assignment) isVertex(name string) bool {
	_, known := a.find(name)
	return known
}

func (a *assignment) assign(line int, name, label string) error {
	v, known := a.find(name)
	switch {
	case !known:
		return text.Faultf(line, "unknown vertex %s: it is not in the graph", text.Quote(name))
	case a.line[v] != unassigned:
		return text.Faultf(line, "vertex %s is repeated; it was first on line %d", text.Quote(name), a.line[v])
	}
	a.put(line, v, label)
	return nil
}

func (a *assignment) put(line int, v int32, label string) {
	if _, seen := a.labels[label]; !seen {
		a.labels[label] = len(a.labels)
	}
	a.line[v], a.partition[v] = line, a.labels[label]
}

func (a *assignment) finish(lastLine int) error {
	var missing []string
	for v, line := range a.line {
		if line == unassigned {
			missing, a.partition[v] = append(missing, a.input.Graph.Name(v)), len(a.labels)+len(missing)
		}
	}
	count := plural(len(missing), "vertex", "vertices")
	switch {
	case len(missing) == 0:
	case a.options.MissingAlone && len(a.labels) > 0:
		a.notice("%s missing from the partition, and left alone", count)
	default:
		return text.Faultf(lastLine, "the partition ends here with %s of the graph missing: %s; --missing singleton leaves them alone",
			count, quoteAll(missing))
	}
	a.noticeOddLabels()
	return nil
}

// noticeOddLabels tells of labels such as NA among numbers. They count as a
// community, which may not be what the file means.
func (a *assignment) noticeOddLabels() {
	var odd []string
	for label := range a.labels {
		if value, ok := parseNumber(label); !ok || math.IsNaN(value) || math.IsInf(value, 0) {
			odd = append(odd, label)
		}
	}
	if slices.Sort(odd); len(odd) > 0 && len(odd) < len(a.labels) {
		a.notice("some labels are numbers, but not %s; each is a community", quoteAll(odd))
	}
}
