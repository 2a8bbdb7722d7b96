package network

import (
	"slices"
	"strconv"
)

// The names of the sides of a matrix.
const (
	RowSide    = "row"
	ColumnSide = "column"
)

// DeclareSides adds the vertices of a rectangular matrix without labels: its rows and
// then its columns, each numbered from first.
func (b *Builder) DeclareSides(line, rows, columns, first int) error {
	if err := b.checkDeclared(line, rows+columns); err != nil {
		return err
	}
	for _, count := range []int{rows, columns} {
		for i := range count {
			b.Names = append(b.Names, strconv.Itoa(first+i))
		}
	}
	b.Ordered = true
	b.SplitSides(rows)
	b.NameSides(RowSide, ColumnSide)
	return nil
}

// SplitSides puts so many vertices on the first side, and the rest on the second.
func (b *Builder) SplitSides(onFirst int) {
	b.Sides = slices.Repeat([]uint8{2}, len(b.Names))
	for v := range onFirst {
		b.Sides[v] = 1
	}
}

// NameSides keeps the sides distinct: if they share a name, each name gets that of its
// side in front, as in "row:1".
func (b *Builder) NameSides(first, second string) {
	onFirst := map[string]bool{}
	for v, name := range b.Names {
		if b.Sides[v] == 1 {
			onFirst[name] = true
		}
	}
	shared := false
	for v, name := range b.Names {
		shared = shared || b.Sides[v] == 2 && onFirst[name]
	}
	if !shared {
		return
	}
	prefix := [...]string{1: first + ":", 2: second + ":"}
	for v, name := range b.Names {
		b.Names[v] = prefix[b.Sides[v]] + name
	}
	b.Notice("the two sides have names in common, so each name begins with its side: %q or %q", prefix[1], prefix[2])
}
