package network

import (
	"strconv"

	"github.com/modmax/modmax/graphio/internal/text"
)

// NumberVertices adds vertices named by their numbers from 1, until there are as
// many as the field says.
func (b *Builder) NumberVertices(line int, field string) error {
	n, err := text.ParseCount(line, field, "vertices")
	if err != nil {
		return err
	}
	return b.DeclareVertices(line, n, 1)
}

// DeclareVertices adds vertices until there are n, named by their numbers from first.
func (b *Builder) DeclareVertices(line, n, first int) error {
	if err := b.checkDeclared(line, n); err != nil {
		return err
	}
	b.Ordered = true
	for len(b.Names) < n {
		b.Names = append(b.Names, strconv.Itoa(len(b.Names)+first))
	}
	return nil
}

func (b *Builder) checkDeclared(line, n int) error {
	if limit := min(maxVertices, FreeVertices+b.fileSize); n > limit {
		return text.Faultf(line, "%d vertices are declared, but the limit for a file of this size is %d", n, limit)
	}
	return b.Afford(line, n, len(b.edges))
}

// Numbered resolves a vertex of NumberVertices.
func (b *Builder) Numbered(line int, field string) (int32, error) {
	number, err := strconv.Atoi(field)
	if err != nil || number < 1 || number > len(b.Names) {
		return 0, text.Faultf(line, "expected a vertex from 1 to %d, but found %s", len(b.Names), text.Quote(field))
	}
	return int32(number - 1), nil
}

// NumberedEdge is Edge for vertices of NumberVertices.
func (b *Builder) NumberedEdge(line int, source, target, weight string) error {
	u, err := b.Numbered(line, source)
	if err != nil {
		return err
	}
	v, err := b.Numbered(line, target)
	if err != nil {
		return err
	}
	return b.Edge(line, u, v, weight)
}
