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
	// Column chooses the column of the labels, by name or by number from 1.
	Column string
}

// ReadPartition reads a partition of the input's graph: columns of vertex names
// and any labels, or a JSON report. Each vertex must appear exactly once. Errors
// are as for ReadGraph, and notices are added to the input's.
func (in *Input) ReadPartition(r io.Reader, name string, options PartitionOptions) (graph.Partition, error) {
	p, err := in.readPartition(r, name, options)
	if err != nil {
		return nil, locate(name, err)
	}
	return p, nil
}

func (in *Input) readPartition(r io.Reader, name string, options PartitionOptions) (graph.Partition, error) {
	file, err := load(r, name)
	if err != nil {
		return nil, err
	}
	a := newAssignment(in, options)
	read := readPartitionTable
	if opensJSON.MatchString(file.text) {
		read = readPartitionJSON
	}
	if err := read(file, a); err != nil {
		return nil, err
	}
	return a.finish(text.LineAt(file.text, len(strings.TrimRight(file.text, "\r\n"))))
}

// assignment collects a partition, and checks that it names each vertex once.
type assignment struct {
	input   *Input
	options PartitionOptions
	index   map[string]int32
	// line is where each vertex was assigned, or 0.
	line      []int
	partition graph.Partition
	labels    map[string]int
}

func newAssignment(in *Input, options PartitionOptions) *assignment {
	n := in.Graph.Vertices()
	a := &assignment{
		input: in, options: options, index: make(map[string]int32, n),
		line: make([]int, n), partition: make(graph.Partition, n), labels: map[string]int{},
	}
	for v := range n {
		a.index[in.Graph.Name(v)] = int32(v)
	}
	return a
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
	case a.line[v] != 0:
		return text.Faultf(line, "vertex %s is repeated; it was first on line %d", text.Quote(name), a.line[v])
	}
	if _, seen := a.labels[label]; !seen {
		a.labels[label] = len(a.labels)
	}
	a.line[v], a.partition[v] = line, a.labels[label]
	return nil
}

func (a *assignment) finish(lastLine int) (graph.Partition, error) {
	if !slices.Contains(a.line, 0) {
		a.noticeOddLabels()
		return a.partition, nil
	}
	var missing []string
	for v, line := range a.line {
		if line == 0 {
			missing = append(missing, a.input.Graph.Name(v))
		}
	}
	return nil, text.Faultf(lastLine, "the partition ends here with %s of the graph missing: %s",
		plural(len(missing), "vertex", "vertices"), quoteAll(missing))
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
		a.input.Notices = append(a.input.Notices, fmt.Sprintf("some labels are numbers, but not %s; each is a community", quoteAll(odd)))
	}
}
