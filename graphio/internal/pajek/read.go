// Package pajek reads and writes Pajek's networks, and writes its partitions.
package pajek

import (
	"bufio"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// pajekReader reads the first network of a file, and its partitions.
type pajekReader struct {
	*network.Builder
	// section is the last keyword, and read takes its rows. It is nil where they are
	// skipped.
	section     string
	sectionLine int
	read        func(row delimited.Row) error
	// A matrix or a partition wants so many entries, and has found so many.
	wanted, found int

	labels []string
	// uncounted says that *Vertices had no number.
	hasVertices, uncounted bool
	// firstMode is the number of a matrix's rows in a two-mode network, else 0.
	firstMode int
	// inNetwork is false below the keyword of any other object.
	inNetwork, otherNetwork bool
	partition               string
}

// Read fills b.
func Read(content string, b *network.Builder) error {
	r := &pajekReader{Builder: b, inNetwork: true}
	b.Weight = "the values of the lines"
	for row, err := range delimited.Spaced(content) {
		switch {
		case err != nil:
		case strings.HasPrefix(row.Field(0), "*"):
			err = r.begin(row)
		case r.section == "":
			err = text.Faultf(row.Line, "expected *Vertices, but found %s", text.QuoteAll(row.Fields))
		case r.read != nil:
			err = r.read(row)
		}
		if err != nil {
			return err
		}
		if r.otherNetwork {
			b.Notice("the file has more than one network, and only the first was read")
			break
		}
	}
	if !r.hasVertices {
		return text.Faultf(1, "*Vertices is missing")
	}
	r.labels = append(r.labels, make([]string, len(b.Names)-len(r.labels))...)
	for v, label := range r.labels {
		r.labels[v] = cmp.Or(label, b.Names[v])
	}
	b.Rename(r.labels)
	return text.CheckCount(r.sectionLine, r.wanted, r.found, "entries")
}

func (r *pajekReader) begin(row delimited.Row) error {
	if err := text.CheckCount(r.sectionLine, r.wanted, r.found, "entries"); err != nil {
		return err
	}
	previous := r.section
	r.section, r.sectionLine, r.read, r.wanted, r.found = strings.ToLower(row.Fields[0][1:]), row.Line, nil, 0, 0
	switch r.section {
	case "network":
		r.inNetwork, r.otherNetwork = true, r.hasVertices
	case "partition":
		r.inNetwork, r.partition = false, cmp.Or(strings.TrimSuffix(strings.Join(row.Fields[1:], " "), ".clu"), "partition")
	case "vector", "permutation", "cluster", "hierarchy", "description":
		r.inNetwork = false
	case "vertices":
		if r.inNetwork {
			return r.beginVertices(row)
		}
		if previous == "partition" && r.hasVertices && row.Field(1) == strconv.Itoa(len(r.Names)) {
			r.read, r.wanted = r.class, len(r.Names)
		}
	case "edges", "arcs", "edgeslist", "arcslist", "matrix":
		if !r.hasVertices {
			return text.Faultf(row.Line, "*Vertices must come first")
		}
		r.beginLines()
	default:
		return text.Faultf(row.Line, "unknown keyword %s", text.Quote(row.Fields[0]))
	}
	return nil
}

func (r *pajekReader) beginVertices(row delimited.Row) (err error) {
	if r.otherNetwork = r.hasVertices; r.otherNetwork {
		return nil
	}
	r.hasVertices, r.uncounted, r.read = true, len(row.Fields) == 1, r.vertexRow
	if err := r.NumberVertices(row.Line, cmp.Or(row.Field(1), "0")); err != nil {
		return err
	}
	if r.firstMode, err = text.ParseCount(row.Line, cmp.Or(row.Field(2), "0"), "vertices in the first mode"); r.firstMode > len(r.Names) {
		return text.Faultf(row.Line, "the first mode cannot have more vertices than the network")
	}
	return err
}

func (r *pajekReader) beginLines() {
	if r.read = r.lineRow; r.section == "matrix" {
		r.read, r.wanted = r.matrixRow, cmp.Or(r.firstMode, len(r.Names))*(len(r.Names)-r.firstMode)
	}
}

// reach makes room for vertices that no count has declared.
func (r *pajekReader) reach(line int, fields ...string) error {
	for _, field := range fields {
		if r.uncounted {
			if err := r.NumberVertices(line, field); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *pajekReader) vertexRow(row delimited.Row) error {
	if err := r.reach(row.Line, row.Field(0)); err != nil {
		return err
	}
	v, err := r.Numbered(row.Line, row.Field(0))
	if err != nil {
		return err
	}
	r.labels = append(r.labels, make([]string, len(r.Names)-len(r.labels))...)
	r.labels[v] = text.UnescapeEntities(row.Field(1))
	return nil
}

func (r *pajekReader) lineRow(row delimited.Row) error {
	r.Directed = r.Directed || strings.HasPrefix(r.section, "arcs")
	ends, weight := row.Fields, ""
	if !strings.HasSuffix(r.section, "list") {
		// Drawing parameters may follow in place of a value.
		if ends, weight = []string{row.Field(0), row.Field(1)}, row.Field(2); !text.IsNumber(weight) && len(row.Fields) > 3 {
			weight = ""
		}
	}
	if err := r.reach(row.Line, ends...); err != nil {
		return err
	}
	for _, target := range ends[1:] {
		if err := r.NumberedEdge(row.Line, ends[0], target, weight); err != nil {
			return err
		}
	}
	return nil
}

func (r *pajekReader) matrixRow(row delimited.Row) error {
	columns := len(r.Names) - r.firstMode
	r.Directed, r.Mirrored = r.firstMode == 0, true
	for _, field := range row.Fields {
		if r.found++; r.found > r.wanted {
			continue
		}
		if err := r.Cell(row.Line, int32((r.found-1)/columns), int32(r.firstMode+(r.found-1)%columns), field); err != nil {
			return err
		}
		if r.found == r.wanted {
			r.FinishMatrix()
		}
	}
	return nil
}

func (r *pajekReader) class(row delimited.Row) error {
	for _, field := range row.Fields {
		if r.found++; r.found <= r.wanted {
			r.VertexAttributes.Set(r.found-1, network.Property{Key: r.partition, Value: field})
		}
	}
	return nil
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	order, number := c.Listing()
	network.Printf(out, "*Vertices %d\n", len(order))
	for _, v := range order {
		network.Printf(out, "%d \"%s\"\n", number[v], text.EscapeEntities(c.Graph.Name(v), false))
	}
	network.Printf(out, "*Edges\n")
	network.EachEdge(c.Graph, func(u, v int, weight float64) { network.Printf(out, "%d %d %v\n", number[u], number[v], weight) })
	return nil
}

// WriteClu numbers the communities from 1, as Pajek does. Where the graph has no
// order of its own, a comment lets modmax know the one that it chose.
func WriteClu(out *bufio.Writer, c network.Content) error {
	if _, known := c.Order(); !known {
		network.Printf(out, "%s\n", c.OrderComment())
	}
	order, _ := c.Listing()
	network.Printf(out, "*Vertices %d\n", len(order))
	least := slices.Min(append([]int{0}, c.Partition...))
	for _, v := range order {
		network.Printf(out, "%d\n", c.Partition[v]-least+1)
	}
	return nil
}
