package pajek

import (
	"cmp"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// vertexRow reads a number, a label, coordinates and drawing parameters.
func (r *pajekReader) vertexRow(row delimited.Row) error {
	if err := r.reach(row.Line, row.Field(0)); err != nil {
		return err
	}
	v, err := r.Numbered(row.Line, row.Field(0))
	if err != nil {
		return err
	}
	r.labels = append(r.labels, make([]string, len(r.Names)-len(r.labels))...)
	r.labels[v] = row.Field(1)
	if !r.verbatim {
		r.labels[v] = text.UnescapeEntities(r.labels[v])
	}
	rest := row.Fields[min(2, len(row.Fields)):]
	for _, axis := range []string{"x", "y", "z"} {
		if len(rest) == 0 || !text.IsNumber(rest[0]) {
			break
		}
		r.VertexAttributes.SetDrawn(int(v), network.Property{Key: axis, Value: rest[0], Kind: network.Real})
		rest = rest[1:]
	}
	if len(rest) > 0 {
		r.Omit("the shapes and styles of vertices")
	}
	return nil
}

// nameVertices takes the labels for names, unless the user wants others.
func (r *pajekReader) nameVertices() error {
	if r.firstMode > 0 && r.firstMode < len(r.Names) {
		r.SplitSides(r.firstMode)
	}
	labels := append(r.labels, make([]string, len(r.Names)-len(r.labels))...)
	for v, label := range labels {
		labels[v] = cmp.Or(label, r.Names[v])
	}
	asked := r.Options.Names
	if (asked == "" || heading.Is(asked, network.LabelKey)) && r.Rename(r.apartBySide(labels)) {
		return nil
	}
	// The labels are kept, but as no data among which a partition is sought.
	if !slices.Equal(labels, r.Names) {
		for v, label := range labels {
			r.VertexAttributes.SetDrawn(v, network.Property{Key: network.LabelKey, Value: label, Kind: network.Text})
		}
	}
	if asked == "" {
		return nil
	}
	return r.ChooseNames()
}

// apartBySide tells two vertices of one label apart if they lie on different sides.
func (r *pajekReader) apartBySide(labels []string) []string {
	if r.Sides == nil || !text.AllDistinct(labels[:r.firstMode]) || !text.AllDistinct(labels[r.firstMode:]) {
		return labels
	}
	numbers := r.Names
	r.Names = labels
	r.NameSides(network.RowSide, network.ColumnSide)
	labels, r.Names = r.Names, numbers
	return labels
}
