package graphio

import (
	"io"
	"slices"
	"strconv"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/table"
)

// ReadPartitions reads partitions of the same vertices without their graph. Those
// are the ones that the files name; files that have only labels follow the numeric
// order of the others. The input has them as a graph without edges.
func ReadPartitions(readers []io.Reader, names []string, options PartitionOptions) (*Input, []graph.Partition, error) {
	if err := options.Check(); err != nil {
		return nil, nil, err
	}
	files, b := make([]*partitionFile, len(readers)), newBuilder(&source{}, Options{})
	unnamed := 0
	for i, r := range readers {
		var err error
		if files[i], err = openPartition(r, names[i], options); err != nil {
			return nil, nil, locate(names[i], err)
		}
		entries, named := files[i].guessEntries(options)
		if !named {
			unnamed = max(unnamed, len(entries))
		} else if len(b.names) == 0 || options.MissingAlone {
			for _, e := range entries {
				b.vertex(e.name)
			}
		}
	}
	if len(b.names) == 0 {
		for v := range unnamed {
			b.vertex(strconv.Itoa(v))
		}
	}
	g, err := graph.NewNamed(b.names, nil)
	in, partitions := &Input{Graph: g}, make([]graph.Partition, len(files))
	for i := 0; i < len(files) && err == nil; i++ {
		if partitions[i], err = in.partitionOf(files[i], options); err != nil {
			err = locate(names[i], withHint(err, "--graph tells the vertices beyond doubt"))
		}
	}
	return in, partitions, err
}

// guessEntries is only to find the vertices. It leaves errors to the real reading.
func (p *partitionFile) guessEntries(options PartitionOptions) (entries []entry, named bool) {
	if p.rows == nil {
		return p.entries, p.named
	}
	rows := p.rows(func(field string) bool { return len(field) > 1 && isNotNumber(field) })
	sample := table.Sample(rows, sampledRows)
	header := slices.IndexFunc(sample[:min(len(sample), maxTitleRows+1)], func(row table.Row) bool {
		return findHeading(row.Fields, communityKeys...) >= 0 && !isNumber(row.Field(1)) ||
			isNotNumber(options.Column) && askedColumn(row.Fields, options.Column) >= 0
	})
	all := func(width int) bool {
		return !slices.ContainsFunc(sample, func(row table.Row) bool { return len(row.Fields) != width })
	}
	switch layout := options.Layout; {
	case layout == Labels, layout == "" && all(1):
		entries, _ = listFields(rows, Labels)
		return entries, false
	case layout == Communities, layout == "" && header < 0 && !all(2) && options.Column == "":
		entries, _ = listFields(rows, Communities)
		return entries, true
	case header < 0 && len(sample) > 1 && looksLikeHeader(sample[0], sample[1:]):
		header = 0
	}
	column, headerLine := 0, 0
	if header >= 0 {
		column, headerLine = max(0, findHeading(sample[header].Fields, vertexKeys...)), sample[header].Line
	}
	for row, err := range rows {
		if err == nil && row.Line > headerLine {
			entries = append(entries, entry{name: unescapeFormula(row.Field(column))})
		}
	}
	return entries, true
}
