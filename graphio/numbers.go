package graphio

import (
	"strconv"

	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	maxVertices = 200_000_000
	maxEdges    = 1_000_000_000
	// A file may declare this many vertices beyond one for each of its bytes.
	freeVertices = 1_000_000
)

func spacedRows(content string) table.Rows {
	return table.Dialect{Delimiter: table.Spaces}.Rows(content)
}

// parseCount names what the field counts in its error.
func parseCount(line int, field, what string) (int, error) {
	count, err := strconv.ParseUint(field, 10, 62)
	if err != nil {
		return 0, text.Faultf(line, "expected the number of %s, but found %s", what, text.Quote(field))
	}
	return int(count), nil
}

// numberVertices adds vertices named by their numbers from 1, until there are as
// many as the field says.
func (b *builder) numberVertices(line int, field string) error {
	n, err := parseCount(line, field, "vertices")
	if err != nil {
		return err
	}
	if limit := min(maxVertices, freeVertices+b.fileSize); n > limit {
		return text.Faultf(line, "%d vertices are declared, but the limit for a file of this size is %d", n, limit)
	}
	for b.input.ordered = true; len(b.names) < n; {
		b.names = append(b.names, strconv.Itoa(len(b.names)+1))
	}
	return nil
}

// numbered resolves a vertex of numberVertices.
func (b *builder) numbered(line int, field string) (int32, error) {
	number, err := strconv.Atoi(field)
	if err != nil || number < 1 || number > len(b.names) {
		return 0, text.Faultf(line, "expected a vertex from 1 to %d, but found %s", len(b.names), text.Quote(field))
	}
	return int32(number - 1), nil
}

func (b *builder) numberedEdge(line int, source, target, weight string) error {
	u, err := b.numbered(line, source)
	if err != nil {
		return err
	}
	v, err := b.numbered(line, target)
	if err != nil {
		return err
	}
	return b.edge(line, u, v, weight)
}

// checkCount tells a file that is cut short from a smaller graph.
func checkCount(line, declared, found int, what string) error {
	switch {
	case found < declared:
		return text.Faultf(line, "%d %s are declared, but only %d follow; the file may be cut short", declared, what, found)
	case found > declared:
		return text.Faultf(line, "%d %s are declared, but %d follow", declared, what, found)
	}
	return nil
}
