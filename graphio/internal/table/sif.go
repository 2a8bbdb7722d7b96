package table

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// ReadSIF fills b from Cytoscape's simple interaction format: a vertex, a relation and its
// partners on each line, or a vertex alone. Spaces divide them unless the file has a tab.
func ReadSIF(content string, b *network.Builder) error {
	b.Directed = b.Options.Directed
	tabbed := strings.Contains(content, "\t")
	for number, line := range text.Lines(content) {
		if line == "" || number <= b.Options.Skip {
			continue
		}
		if err := readInteractions(b, number, line, tabbed); err != nil {
			return err
		}
	}
	return nil
}

func readInteractions(b *network.Builder, number int, line string, tabbed bool) error {
	fields := strings.FieldsSeq(line)
	if tabbed {
		fields = strings.SplitSeq(line, "\t")
	}
	var source int32
	relation, count := "", 0
	for field := range fields {
		if field = strings.TrimSpace(field); field == "" {
			continue
		}
		switch count++; count {
		case 1:
			source = b.Vertex(field)
		case 2:
			relation = field
		default:
			if err := b.Edge(number, source, b.Vertex(field), ""); err != nil {
				return err
			}
			b.EdgeAttributes.Set(b.Edges()-1, network.Property{Key: "interaction", Value: relation, Kind: network.Text})
		}
	}
	if count == 2 {
		return text.Faultf(number, "expected a vertex, a relation and another vertex, but this line has only %s", text.Quote(line))
	}
	return b.Afford(number, len(b.Names), b.Edges())
}
