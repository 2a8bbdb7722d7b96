package partition

import (
	"slices"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

// These rules are for the data frames and series of pandas and R. Their first column is an
// index without a heading.

// scanpy and Seurat name a column after the method, and often its resolution.
var clusteringKey = lazy.Regexp(
	`^(leiden|louvain|infomap|walktrap|seuratclusters|\w*snnres\d|communities$|clusters$|modules$)`)

func clusteringColumns(headings []string) (columns []int) {
	for column, h := range headings {
		if clusteringKey().MatchString(heading.Key(h)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// isDefaultHeader finds one above an index, or pandas' 0 and 1 above names.
func isDefaultHeader(row delimited.Row, below []delimited.Row, a *assignment) bool {
	aboveIndex := row.Fields[0] == "" && below[0].Fields[0] != ""
	return aboveIndex || slices.Equal(row.Fields, []string{"0", "1"}) && text.IsNotNumber(below[0].Fields[0]) && !a.isVertex("0")
}

// soleOtherColumn returns the only one beside the vertices and an index.
func soleOtherColumn(headings []string, first, vertex int) int {
	var others []int
	for column := first; column < len(headings); column++ {
		if column != vertex && (column > first || headings[column] != "" || len(headings) == first+2) {
			others = append(others, column)
		}
	}
	if len(others) != 1 {
		return heading.None
	}
	return others[0]
}

// fitsTheGraph is false for an index that only counts the rows of the whole graph: R's from
// 1 where the vertices begin with 0, or either where they have names.
func fitsTheGraph(rows delimited.Rows, layout partitionColumns, a *assignment) bool {
	count, first, strangers := 0, 0, 0
	for row, err := range rows {
		if err != nil || row.Line <= layout.headerLine {
			continue
		}
		index := row.Field(layout.vertex)
		if count == 0 && index == "1" {
			first = 1
		}
		if index != strconv.Itoa(first+count) {
			return true
		}
		if count++; !a.isVertex(index) {
			strangers++
		}
	}
	_, ordered := a.input.Order()
	return strangers == 0 || count != len(a.partition) || !ordered
}

func readIndexedRows(rows delimited.Rows, layout partitionColumns, a *assignment) error {
	var entries []entry
	for row, err := range rows {
		switch {
		case err != nil:
			return err
		case row.Line <= layout.headerLine:
		case row.Field(layout.label) == "":
			return text.Faultf(row.Line, "this row has no community")
		default:
			entries = append(entries, entry{line: row.Line, label: row.Field(layout.label)})
		}
	}
	return a.assignAll(entries, false, &File{})
}
