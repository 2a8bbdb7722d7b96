package graphio

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Format names a file format. The empty value and "auto" mean that content and
// extension decide.
type Format string

// EdgeList has an edge on each line, in columns that spaces, tabs, commas or
// semicolons divide.
const EdgeList Format = "edgelist"

type graphFormat struct {
	name Format
	read func(file *source, b *builder) error
}

func (f Format) check() error {
	if f == "" || f == "auto" || f == EdgeList {
		return nil
	}
	return fmt.Errorf("unknown format %q: choose auto or %s", string(f), EdgeList)
}

// Some of these would pass for edge lists, and give the wrong graph.
var (
	otherExtensions = []string{".graph", ".metis", ".mtx", ".net", ".paj", ".gml", ".graphml", ".gexf", ".dot", ".col"}
	otherOpenings   = regexp.MustCompile(`(?i)^\s*(<\?xml|%%MatrixMarket|\*vertices|\*network|graph\s*\[|\{\s*"|(di)?graph\s.*\{)`)
)

func chooseFormat(file *source, asked Format) (graphFormat, error) {
	if asked != EdgeList && (slices.Contains(otherExtensions, file.extension) || otherOpenings.MatchString(file.text)) {
		return graphFormat{}, text.Faultf(0, "this does not look like an edge list; if it is one, pass --format %s", EdgeList)
	}
	return graphFormat{EdgeList, readEdgeList}, nil
}
