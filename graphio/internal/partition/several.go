package partition

import (
	"math"
	"slices"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

// Vertices returns those that the files name. If they have only labels, the vertices
// are numbered from 0.
func Vertices(files []*File, options Options) []string {
	b, unnamed := network.NewBuilder(0, network.Options{}), 0
	for _, file := range files {
		entries, named := file.guessEntries(options)
		if !named {
			unnamed = max(unnamed, len(entries))
		} else if len(b.Names) == 0 || options.MissingAlone {
			for _, e := range entries {
				b.Vertex(e.name)
			}
		}
	}
	if len(b.Names) == 0 {
		for v := range unnamed {
			b.Vertex(strconv.Itoa(v))
		}
	}
	return b.Names
}

// guessEntries is only to find the vertices. It leaves errors to the real reading.
func (p *File) guessEntries(options Options) (entries []entry, named bool) {
	if p.rows == nil {
		return p.entries, p.named
	}
	rows := p.rows(func(field string) bool { return len(field) > 1 && text.IsNotNumber(field) })
	sample := delimited.Sample(rows, delimited.SampledRows)
	header := slices.IndexFunc(sample[:min(len(sample), table.MaxTitleRows+1)], func(row delimited.Row) bool {
		return heading.Find(row.Fields, communityKeys...) >= 0 && !text.IsNumber(row.Field(1)) ||
			text.IsNotNumber(options.Column) && heading.Asked(row.Fields, options.Column) >= 0
	})
	all := func(width int) bool {
		return !slices.ContainsFunc(sample, func(row delimited.Row) bool { return len(row.Fields) != width })
	}
	hasIndex := len(sample) > 1 && (sample[0].Fields[0] == "" && sample[1].Fields[0] != "" || table.HasRowNames(sample[0].Fields, sample[1:]))
	switch layout := options.Layout; {
	case layout == Labels, layout == "" && all(1):
		entries, _ = listFields(rows, Labels, math.MaxInt)
		return entries, false
	case layout == Communities, layout == "" && header < 0 && !hasIndex && !all(2) && options.Column == "":
		entries, _ = listFields(rows, Communities, math.MaxInt)
		return entries, true
	case header < 0 && len(sample) > 1 && (hasIndex || table.LooksLikeHeader(sample[0], sample[1:])):
		header = 0
	}
	column, headerLine := 0, 0
	if header >= 0 {
		column, headerLine = max(0, heading.Find(sample[header].Fields, vertexKeys...)), sample[header].Line
	}
	for row, err := range rows {
		if err == nil && row.Line > headerLine {
			entries = append(entries, entry{name: table.UnescapeFormula(row.Field(column))})
		}
	}
	return entries, true
}
