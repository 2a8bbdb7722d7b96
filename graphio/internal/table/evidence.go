package table

import (
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
)

// evidence is a sample of the rows below a frame, by column.
type evidence struct {
	frame
	options network.Options
	held    *heldTable
	rows    []delimited.Row
	// complete says that the sample has every row.
	complete bool
	// width is the number of fields that a row should have.
	width    int
	spaced   bool
	konect   bool
	columns  map[int]*column
	overlaps map[pair]overlap
}

func (t *table) evidence(f frame) *evidence {
	e := &evidence{
		frame:    f,
		options:  t.Options,
		held:     t.held,
		complete: t.complete,
		width:    max(len(f.headings), delimited.UsualWidth(f.body)),
		spaced:   t.dialect.Delimiter == delimited.Spaces,
		konect:   t.konectKind() != "",
		columns:  map[int]*column{},
		overlaps: map[pair]overlap{},
	}
	repeatsHeader := func(row delimited.Row) bool { return t.held == nil && slices.Equal(row.Fields, f.header.Fields) }
	e.rows = slices.DeleteFunc(slices.Concat(f.body, t.spread), repeatsHeader)
	return e
}

func (e *evidence) column(index int) *column {
	if e.columns[index] == nil {
		e.columns[index] = profile(index, delimited.Row{Fields: e.headings}.Field(index), e.rows)
	}
	return e.columns[index]
}

// filled returns the columns that have values.
func (e *evidence) filled() (columns []*column) {
	for index := range min(e.width, maxColumns) {
		if c := e.column(index); c.kind != blank {
			columns = append(columns, c)
		}
	}
	return columns
}

// overlap is what two columns have in common. The ends of a one-mode graph share most
// names, and seldom have the same in one row.
type overlap struct {
	// names counts the values of either column, and shared those of both.
	names, shared int
	// share is from 0 to 1.
	share float64
	// loops counts the rows with one value twice, and pairs the different rows.
	loops, pairs int
	// repeats counts the rows that have the two values of an earlier one, in any order.
	repeats int
}

// flaws are what a simple graph does not have.
func (o overlap) flaws() int { return o.loops + o.repeats }

func (e *evidence) overlap(p pair) overlap {
	if o, known := e.overlaps[p]; known {
		return o
	}
	x, y := e.column(p.source), e.column(p.target)
	var o overlap
	for value := range x.count {
		if y.count[value] > 0 {
			o.shared++
		}
	}
	o.names = len(x.count) + len(y.count) - o.shared
	o.share = float64(o.shared) / float64(max(o.names, 1))
	pairs := make(map[[2]string]bool, len(x.values))
	for i, value := range x.values {
		if pairs[[2]string{value, y.values[i]}] || pairs[[2]string{y.values[i], value}] {
			o.repeats++
		}
		pairs[[2]string{value, y.values[i]}] = true
		if value == y.values[i] && value != "" {
			o.loops++
		}
	}
	o.pairs = len(pairs)
	// A sample of a large graph meets few names twice.
	switch {
	case e.complete:
	case x.kind == whole && y.kind == whole:
		o.share = max(o.share, min(shareWithin(x, y), shareWithin(y, x)))
	case x.kind == word && y.kind == word && o.shared-o.loops >= 5:
		o.share = max(o.share, 0.5)
	}
	e.overlaps[p] = o
	return o
}

// shareWithin returns the share of x's numbers that lie in the range of y's.
func shareWithin(x, y *column) float64 {
	within := 0
	for _, number := range x.numbers {
		if number >= y.least && number <= y.greatest {
			within++
		}
	}
	return float64(within) / float64(len(x.numbers))
}

// sharesNames reports whether two columns have more in common than an accident. Small
// whole numbers meet by chance, and words do not.
func (e *evidence) sharesNames(p pair) bool {
	o := e.overlap(p)
	if 2*o.loops > len(e.rows) || e.hasCounter(p) {
		return false
	}
	if e.column(p.source).kind == word && e.column(p.target).kind == word {
		return o.shared > 0 && (o.share >= 0.05 || o.shared >= 3)
	}
	return o.share >= 0.2
}

// hasCounter reports whether one of two columns numbers the rows. In a narrow table it may
// as well run through the vertices of a path or a tree.
func (e *evidence) hasCounter(p pair) bool {
	return e.width >= 4 && len(e.rows) >= manyRows && (e.column(p.source).countsUp() || e.column(p.target).countsUp())
}

// hasFewLoops allows for the loops of a real graph.
func (e *evidence) hasFewLoops(p pair) bool { return 20*e.overlap(p).loops <= len(e.rows) }

// isNumbered reports whether the two columns have each number from 0 or 1 on, as the
// vertices of many graphs do. A few vertices may have no edge.
func (e *evidence) isNumbered(p pair) bool {
	x, y := e.column(p.source), e.column(p.target)
	least, greatest := min(x.least, y.least), max(x.greatest, y.greatest)
	return x.kind == whole && y.kind == whole && least <= 1 && float64(e.overlap(p).names) >= 0.9*(greatest-least+1)
}

// expectedFlaws is how many loops and repeated pairs two columns would have if they were
// independent. With p and q the shares of a value in each, r rows have r·Σpq loops, and two
// rows are the same pair with probability about Σp²·Σq² + (Σpq)².
func (e *evidence) expectedFlaws(p pair) float64 {
	rows := float64(len(e.rows))
	product := func(x, y *column) float64 {
		sum := 0
		for value, count := range x.count {
			sum += count * y.count[value]
		}
		return float64(sum) / (rows * rows)
	}
	x, y := e.column(p.source), e.column(p.target)
	loop := product(x, y)
	return rows*loop + rows*(rows-1)/2*(product(x, x)*product(y, y)+loop*loop)
}

// isSortedBy reports whether the rows are in the order of two numeric columns, and the
// second has a part in that.
func (e *evidence) isSortedBy(p pair) bool {
	x, y := e.column(p.source), e.column(p.target)
	if !x.neverFalls() || len(y.numbers) != len(x.numbers) {
		return false
	}
	ties := 0
	for i := 1; i < len(x.numbers); i++ {
		if x.numbers[i] != x.numbers[i-1] {
			continue
		}
		if ties++; y.numbers[i] <= y.numbers[i-1] {
			return false
		}
	}
	return ties >= fewRows
}

// isIndex reports whether heading and values agree that a column has the rows' numbers or
// names. pandas and R leave its heading blank. Two blank headings above names that recur
// are an index of pairs, which are the ends.
func (e *evidence) isIndex(c *column) bool {
	headings := e.headings
	if headings == nil {
		headings = e.header.Fields
	}
	if c.index == 0 && len(headings) > 1 && headings[0] == "" {
		return !c.hasGaps() && (headings[1] != "" || c.isKey() || c.kind != word)
	}
	return c.isKey() && heading.Is(c.heading, rowNumberKeys...)
}
