// Package pajek reads and writes Pajek's networks, and writes its partitions.
package pajek

import (
	"cmp"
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
	// verbatim says that the labels have no entities.
	verbatim bool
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
	r := &pajekReader{Builder: b, inNetwork: true, verbatim: strings.HasPrefix(content, verbatimComment)}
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
			b.Omit("further networks")
			break
		}
	}
	if !r.hasVertices {
		return text.Faultf(1, "*Vertices is missing")
	}
	if err := text.CheckCount(r.sectionLine, r.wanted, r.found, "entries"); err != nil {
		return err
	}
	return r.nameVertices()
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
		r.Omit("the section *" + r.section)
	case "vertices":
		if r.inNetwork {
			return r.beginVertices(row)
		}
		if previous == "partition" && r.hasVertices && row.Field(1) == strconv.Itoa(len(r.Names)) {
			r.read, r.wanted = r.class, len(r.Names)
		}
	case "bipartite":
		return r.beginBipartite(row)
	case "states", "multilayer", "multiplex", "intra", "inter":
		return text.Faultf(row.Line, "%s begins Infomap's layers or states, which cannot be read; "+
			"save the graph as an edge list", text.Quote(row.Fields[0]))
	case "edges", "links", "arcs", "edgeslist", "arcslist", "matrix":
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

// beginBipartite reads Infomap's heading for two-mode edges, which gives the first vertex of
// the second side. Infomap needs no *Vertices above it.
func (r *pajekReader) beginBipartite(row delimited.Row) error {
	if !r.hasVertices {
		r.hasVertices = true
		r.uncounted = true
	}
	start, err := strconv.Atoi(row.Field(1))
	if err != nil || start < 2 || !r.uncounted && start > len(r.Names) {
		return text.Faultf(row.Line, "expected the first vertex of the second side after Infomap's *Bipartite, "+
			"but found %s", text.Quote(row.Field(1)))
	}
	r.firstMode = start - 1
	r.read = r.lineRow
	return r.reach(row.Line, row.Field(1))
}

func (r *pajekReader) beginLines() {
	switch r.section {
	case "edges", "links", "arcs":
		r.read = r.lineRow
	case "edgeslist", "arcslist":
		r.read = r.listRow
	default:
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

// direct gives the edge that was added last a direction or none. The first one sets the rule.
func (r *pajekReader) direct(isArc bool) {
	if r.Edges() == 1 {
		r.Directed = isArc
	} else if isArc != r.Directed {
		r.SetDirection(isArc)
	}
}

func (r *pajekReader) addLine(line int, source, target, weight string) error {
	if err := r.reach(line, source, target); err != nil {
		return err
	}
	if err := r.NumberedEdge(line, source, target, weight); err != nil {
		return err
	}
	r.direct(strings.HasPrefix(r.section, "arcs"))
	return nil
}

func (r *pajekReader) lineRow(row delimited.Row) error {
	weight := row.Field(2)
	if len(row.Fields) > 3 {
		r.Omit("the labels and styles of lines")
		// Drawing parameters may follow in place of a value.
		if !text.IsNumber(weight) {
			weight = ""
		}
	}
	return r.addLine(row.Line, row.Field(0), row.Field(1), weight)
}

// listRow ignores the sign of a number, as igraph does.
func (r *pajekReader) listRow(row delimited.Row) error {
	source := strings.TrimPrefix(row.Fields[0], "-")
	if err := r.reach(row.Line, source); err != nil {
		return err
	}
	for _, target := range row.Fields[1:] {
		if err := r.addLine(row.Line, source, strings.TrimPrefix(target, "-"), ""); err != nil {
			return err
		}
	}
	return nil
}

func (r *pajekReader) matrixRow(row delimited.Row) error {
	columns := len(r.Names) - r.firstMode
	r.Mirrored = true
	for _, field := range row.Fields {
		if r.found++; r.found > r.wanted {
			continue
		}
		before := r.Edges()
		if err := r.Cell(row.Line, int32((r.found-1)/columns), int32(r.firstMode+(r.found-1)%columns), field); err != nil {
			return err
		}
		if r.Edges() > before {
			r.direct(r.firstMode == 0)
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
