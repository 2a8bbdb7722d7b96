package table

import (
	"fmt"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// cells is a census of the sampled entries.
type cells struct {
	total, zeros int
	binary       bool
	// thin counts the columns, of the first two, that have as many zeros as no end has.
	thin int
}

// census reports false if entries are words. One alone is a fault that reading will name.
func (l matrixLayout) census() (c cells, numeric bool) {
	const mostRows = 200
	rows, columns := l.body[:min(len(l.body), mostRows)], l.columns()
	c.binary, c.total = true, len(rows)*columns
	var zerosIn [2]int
	words := 0
	for i, row := range rows {
		for column := range columns {
			field := row.Field(l.margin + column)
			if isLabel(field) {
				words++
				continue
			}
			value := l.entry(i, column)
			c.binary = c.binary && (value == 0 || value == 1)
			if value == 0 {
				c.zeros++
			}
			if value == 0 && column < len(zerosIn) {
				zerosIn[column]++
			}
		}
	}
	for _, zeros := range zerosIn {
		if 5*zeros >= len(rows) {
			c.thin++
		}
	}
	return c, words == 0 || words == 1 && len(rows) >= fewRows && columns >= 3
}

// looksLikeMatrix also accepts a table that is too wide or too short to be read as
// one, since it would be misread as an edge list.
func (t *table) looksLikeMatrix() (bool, error) {
	if len(t.head) < 2 || t.complete && len(t.head) > 3 && delimited.UsualWidth(t.head) == 2 && len(t.head[0].Fields) == 2 {
		return false, nil
	}
	l := t.matrixLayout()
	if len(l.body) < 2 && !l.isLabelledAlike() || l.columns() < 2 || namesEnds(append([]string{l.corner}, l.labels...)) {
		return false, nil
	}
	inner := l.withoutTotals()
	if inner.isLabelledAlike() && inner.columns() >= wideTable && len(l.body[0].Fields) > wideTable {
		return true, nil
	}
	c, numeric := l.census()
	switch {
	case !numeric, l.labels == nil && l.isRagged(), !c.binary && l.listsPicks():
		return false, nil
	case l.rowLabels:
		return l.isLabelledMatrix(c) || inner.isLabelledMatrix(c), nil
	}
	return t.isUnlabelledMatrix(l, c)
}

func (l matrixLayout) isRagged() bool {
	return 2*len(slices.DeleteFunc(slices.Clone(l.body), func(row delimited.Row) bool { return len(row.Fields) == len(l.body[0].Fields) })) > len(l.body)/2
}

// listsPicks finds numbers of vertices under headings such as pick1 and pick2. Unlike the
// entries of a matrix, they fill each row from the left.
func (l matrixLayout) listsPicks() bool {
	hasGap := func(row delimited.Row) bool {
		entries := l.entries(row)
		end := slices.IndexFunc(entries, func(field string) bool { return field == "" || isUnknown(field) })
		return end >= 0 && slices.ContainsFunc(entries[end:], text.IsNumber) || slices.Contains(entries, "0")
	}
	headings := l.labels
	if l.rowLabels {
		headings = append([]string{l.corner}, headings...)
	}
	return numbersPicks(headings) && all(l.body, 0, text.IsNumber) && !slices.ContainsFunc(l.body, hasGap)
}

// isLabelledAlike reports whether the rows have labels of the columns, each once.
func (l matrixLayout) isLabelledAlike() bool {
	rowLabels := l.sampledRowLabels()
	return l.rowLabels && text.AllDistinct(l.labels) && text.AllDistinct(rowLabels) &&
		sharedLabels(rowLabels, l.labels) == len(rowLabels)
}

func (l matrixLayout) isLabelledMatrix(c cells) bool {
	rowLabels := l.sampledRowLabels()
	inWords, square := slices.ContainsFunc(rowLabels, isLabel), len(l.body) == l.columns()
	switch {
	case !text.AllDistinct(rowLabels):
		return false
	case l.labels == nil:
		return l.columns() >= 3 && (square && l.isSymmetric() || c.thin == 2)
	case l.isLabelledAlike() && (square || inWords):
		return inWords || c.zeros >= len(l.body) || l.isSymmetric()
	case weightColumn(l.labels, noEnds) != heading.None && l.columns() <= wideTable && (!c.binary || c.zeros == 0):
		return false
	case square && l.columns() >= 3 && l.isSymmetric(), c.binary && c.zeros > 0:
		return true
	}
	return c.thin == 2 && (inWords || l.columns() >= wideTable) || inWords && l.corner == "" && len(pairedEnds(l.labels)) == 0
}

func (t *table) isUnlabelledMatrix(l matrixLayout, c cells) (bool, error) {
	columns := l.columns()
	// The head of a large table has only its first rows.
	square := len(l.body) == columns || !t.complete && len(l.body) < columns
	regular := square && (l.isSymmetric() || l.hasBlankDiagonal())
	switch {
	case columns < 3:
		return false, nil
	case columns == 3 && l.labels == nil:
		if square && (l.hasBlankDiagonal() || l.isSymmetric() && l.hasUnitDiagonal()) {
			return false, matrixOrEdges(l.body[0])
		}
		return false, nil
	case regular, c.binary && c.zeros > 0 && len(l.body) >= 3, columns >= wideTable && c.thin == 2 && 3*c.zeros > c.total:
		return true, nil
	case square && columns > 2*wideTable, square && columns >= wideTable && c.zeros >= columns:
		return true, nil
	case square && columns >= wideTable && l.labels == nil:
		return false, matrixOrEdges(l.body[0])
	}
	return false, nil
}

func matrixOrEdges(first delimited.Row) error {
	return refusal(first.Line, "this can be read as a matrix or as an edge list",
		matrixOffer(Matrix, first), offer{asFormat(EdgeList), "the first row is one edge"})
}

func matrixOffer(format string, first delimited.Row) offer {
	kind := map[string]string{Matrix: "rows and columns are the same vertices", Biadjacency: "rows and columns are two sides"}[format]
	return offer{asFormat(format), fmt.Sprintf("%s, and the first row has %s", kind, text.QuoteAll(first.Fields))}
}

// From this width on, a table has more than two ends and a weight.
const wideTable = 4

// otherFormats offers what else a table may be that was taken for a list of edges.
func (t *table) otherFormats(r reading) (offers []offer) {
	if o := t.Options; o.Format != "" && o.Format != workbook || o.Source+o.Target+o.Weight != "" || t.konectKind() != "" {
		return nil
	}
	if r.mayBeTwoModeMatrix() {
		offers = append(offers, matrixOffer(Biadjacency, r.body[0]))
	}
	if l, found := r.mayHaveWideMargin(); found {
		if len(l.body) == len(l.labels) {
			offers = append(offers, matrixOffer(Matrix, r.body[0]))
		}
		offers = append(offers, matrixOffer(Biadjacency, r.body[0]))
	}
	if r.mayListNeighbours() {
		settings := append(asFormat(AdjacencyList), asHeader(withHeader)...)
		if len(r.titles) > 0 {
			settings = append(settings, option.With(option.Skip, r.header.Line-1))
		}
		offers = append(offers, listOffer(settings, listStyle{padded: true}.split(r.body[0])))
	}
	return offers
}

// mayBeTwoModeMatrix finds numbers alone, perhaps beside a label for each row, of which no
// two columns look like ends.
func (r reading) mayBeTwoModeMatrix() bool {
	if r.width < 3 || len(r.rows) < 2 || namesEnds(r.headings) || weightColumn(r.headings, noEnds) != heading.None {
		return false
	}
	columns := r.filled()
	if len(columns) < 3 || slices.ContainsFunc(columns[1:], func(c *column) bool { return !c.isNumeric() || c.isSurelyTime() }) {
		return false
	}
	if first := columns[0]; first.kind == word {
		return first.isKey() && r.hasHeadings() && !r.isConvincing(r.ends)
	}
	x, y := r.column(r.ends.source), r.column(r.ends.target)
	isFlat := func(c *column) bool { return c.kind == fraction || c.isSparse() }
	return isFlat(x) && isFlat(y) && len(r.rows) >= fewRows && (len(columns) > 3 || x.kind == fraction || max(x.greatest, y.greatest, columns[2].greatest) == 1 && columns[2].least == 0)
}

// mayHaveWideMargin finds columns of labels, such as a family and a species, before sparse entries.
func (r reading) mayHaveWideMargin() (l matrixLayout, found bool) {
	sparse := slices.DeleteFunc(r.filled(), func(c *column) bool { return !c.isSparse() })
	if len(sparse) < 3 || r.header.Fields == nil || r.headingsNameEnds() || r.sharesNames(r.ends) {
		return l, false
	}
	if weightColumn(r.headings, noEnds) != heading.None {
		return l, false
	}
	return withWideMargin(r.header, r.body, true)
}
