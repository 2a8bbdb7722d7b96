package delimited

import (
	"math"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

const (
	// SampledRows is how many rows show where a table begins.
	SampledRows = 1000
	// sampledFields bounds the memory of a sample of long rows.
	sampledFields = 1 << 21
)

// Sample returns copies of the first rows, and fewer if they are very long. It leaves
// errors to a full reading.
func Sample(rows Rows, most int) []Row {
	var sample []Row
	fields := 0
	for row, err := range rows {
		if err != nil || len(sample) == most || fields > sampledFields {
			break
		}
		row.Fields = slices.Clone(row.Fields)
		sample, fields = append(sample, row), fields+len(row.Fields)
	}
	return sample
}

// Spread returns runs of rows from all over a large table, in their order but without
// their lines. The first rows of a sorted table say little about the rest.
func (d Dialect) Spread(content string) (sample []Row) {
	const runs, runLength = 128, 24
	step := len(content)/runs + 1
	d.Skip = 0
	for part := content; len(part) > step; {
		part = part[step:]
		// Both ends of the run may cut a line.
		_, run := text.CutLine(part[:min(step, len(part))])
		run = run[:strings.LastIndexAny(run, "\r\n")+1]
		sample = append(sample, Sample(d.Rows(run), runLength)...)
		if len(sample) > 0 && len(sample)*len(sample[0].Fields) > sampledFields {
			break
		}
	}
	return sample
}

// FirstFilledColumn skips the columns at the left that are blank in all rows.
func FirstFilledColumn(rows []Row) int {
	if len(rows) == 0 {
		return 0
	}
	first := math.MaxInt
	for _, row := range rows {
		first = min(first, slices.IndexFunc(row.Fields, func(field string) bool { return field != "" }))
	}
	return first
}

// UsualWidth returns the most common number of fields, and the least of those that tie.
func UsualWidth(rows []Row) int {
	count, usual := map[int]int{}, 0
	for _, row := range rows {
		width := len(row.Fields)
		if count[width]++; count[width] > count[usual] || count[width] == count[usual] && width < usual {
			usual = width
		}
	}
	return usual
}
