// Package heuristics finds partitions of high modularity, with no proof.
package heuristics

import (
	"cmp"
	"context"
	"fmt"

	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics/internal/core"
	"github.com/modmax/modmax/internal/resolution"
)

// Method names a heuristic. The empty value means Auto.
type Method string

// The methods.
const (
	// Auto is the best search that modmax has. What it does may change.
	Auto Method = "auto"
	// CNM is the greedy agglomeration of Clauset, Newman and Moore (2004).
	CNM Method = "cnm"
	// Leiden is the method of Traag, Waltman and van Eck (2019).
	Leiden Method = "leiden"
)

// search returns labels below the number of vertices, also when it is cut short.
type search func(e *core.Engine, g *core.Graph, options *Options) []int32

var methods = []struct {
	name Method
	run  search
}{
	{Auto, auto}, {CNM, cnm}, {Leiden, leiden},
}

func (m Method) search() (search, error) {
	var names []string
	for _, method := range methods {
		if method.name == cmp.Or(m, Auto) {
			return method.run, nil
		}
		names = append(names, string(method.name))
	}
	return nil, fmt.Errorf("unknown method %q: choose one of %s", string(m), strings.Join(names, ", "))
}

// Options are the settings of Detect. The zero value is ready to use.
type Options struct {
	Method Method
	// Resolution is γ; 0 means 1.
	Resolution float64
	Seed       uint64
	// Threads is the number of cores to use; 0 means all. It does not affect the
	// result.
	Threads int
}

// Check reports the first setting that Detect would reject.
func (o Options) Check() error {
	if _, err := o.Method.search(); err != nil {
		return err
	}
	if o.Threads < 0 {
		return fmt.Errorf("the number of threads cannot be %d", o.Threads)
	}
	_, err := resolution.OrDefault(o.Resolution)
	return err
}

// Result is a partition that a heuristic found.
type Result struct {
	// Partition is numbered as by graph.Partition.Canonical.
	Partition  graph.Partition
	Modularity float64
	// CutShort says that the context ended before the method did.
	CutShort bool
}

// Detect runs a heuristic until it ends or ctx does, and returns its best
// partition either way. Unless it is cut short, the same input and seed give the
// same result. Isolated vertices get communities of their own.
func Detect(ctx context.Context, g *graph.Graph, options Options) (*Result, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	run, _ := options.Method.search()
	gamma := cmp.Or(options.Resolution, 1)
	partition := graph.Singletons(g.Vertices())
	if g.Edges() > 0 {
		labels := run(core.NewEngine(ctx, options.Seed, 0, options.Threads), core.NewGraph(g, gamma), &options)
		for v, c := range labels {
			partition[v] = int(c)
		}
	}
	result := &Result{Partition: partition.Canonical(), CutShort: ctx.Err() != nil}
	var err error
	result.Modularity, err = g.Modularity(result.Partition, gamma)
	return result, err
}
