package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

// ReadMatrix fills b from an adjacency matrix, or from a table whose rows and columns are
// the two sides of a graph.
func ReadMatrix(content string, b *network.Builder) error {
	return ofText(content, nil, b).readMatrix()
}

// matrixShape has a label for each row and each column, given or counted from 0.
type matrixShape struct {
	matrixLayout
	rows, columns []string
	lastLine      int
	// totals says that the rows have one more entry than there are columns, their sum.
	totals bool
}

func (t *table) readMatrix() error {
	shape, err := t.measureMatrix(t.matrixLayout())
	if err != nil || len(shape.rows) == 0 {
		return err
	}
	t.dropTotals(&shape)
	if shape.hasWideMargin() {
		t.Notice("the entries of the matrix begin in column %d, and column %d names the vertices",
			shape.margin+1, shape.labelColumn+1)
	}
	t.Weight, t.Ordered = network.MatrixEntries, true
	twoMode, err := t.hasTwoModes(shape)
	if err != nil {
		return err
	}
	var rowVertex, columnVertex []int32
	if twoMode {
		rowVertex, columnVertex = t.declareSides(shape)
	} else {
		rowVertex, columnVertex = t.declareVertices(shape)
	}
	if t.held != nil {
		t.setMatrixOrigins(shape, rowVertex, columnVertex)
		return t.readHeldEntries(shape, rowVertex, columnVertex)
	}
	return t.readEntries(shape, rowVertex, columnVertex)
}

func (t *table) measureMatrix(l matrixLayout) (matrixShape, error) {
	shape := matrixShape{matrixLayout: l, columns: l.labels}
	if len(l.body) == 0 {
		return shape, nil
	}
	for i := 0; l.labels == nil && i < len(l.entries(l.body[0])); i++ {
		shape.columns = append(shape.columns, strconv.Itoa(i))
	}
	if slices.Contains(shape.columns, "") || !text.AllDistinct(shape.columns) {
		return shape, text.Faultf(l.headerLine, "a column of this matrix has no label, or a label is repeated")
	}
	seen := map[string]bool{}
	for row, err := range t.rowsForLabels(l.margin) {
		if err != nil {
			return shape, err
		}
		if row.Line < l.body[0].Line {
			continue
		}
		label := strconv.Itoa(len(shape.rows))
		if l.rowLabels {
			if label = l.rowLabel(row); label == "" || seen[label] {
				return shape, text.Faultf(row.Line, "this row of the matrix has no label of its own; "+
					"if the file is an edge list, pass %s", asFormat(EdgeList))
			}
			seen[label] = true
		}
		shape.rows, shape.lastLine = append(shape.rows, label), row.Line
		if err := t.Afford(row.Line, len(shape.rows)+len(shape.columns), 0); err != nil {
			return shape, err
		}
	}
	return shape, nil
}

// hasTwoModes reports whether rows and columns are different things.
func (t *table) hasTwoModes(s matrixShape) (bool, error) {
	square, shared := len(s.rows) == len(s.columns), sharedLabels(s.rows, s.columns)
	numbered := isNumbering(s.rows) || isNumbering(s.columns)
	likeAdjacency := len(s.rows) > 1 && (s.isSymmetric() || s.hasBlankDiagonal())
	mayBeOneMode := s.isSymmetric() ||
		likeAdjacency && (s.hasWideMargin() || slices.EqualFunc(s.rows, s.columns, areSpelledAlike))
	switch {
	case t.Options.Format == Biadjacency, t.Options.Bipartite && (!square || shared == 0 && (!numbered || !likeAdjacency)):
		return true, nil
	case square && (shared == len(s.rows) || t.Options.Format == Matrix && (numbered || shared == 0)):
		return false, nil
	case square && (areSpelledByR(s.rows, s.columns) || numbered && likeAdjacency):
		return false, nil
	case square && (numbered || shared == 0 && mayBeOneMode):
		return false, refusal(s.body[0].Line, "the rows of this square table do not have the labels of its columns",
			matrixOffer(Matrix, s.body[0]), matrixOffer(Biadjacency, s.body[0]))
	case len(s.rows) < len(s.columns) && (numbered && (likeAdjacency || len(s.rows) == 1) || !numbered && shared == len(s.rows)):
		return false, text.Faultf(s.lastLine, "the matrix has %d columns, but ends after %d rows; "+
			"if it is whole, and its rows and columns are two sides, pass %s",
			len(s.columns), len(s.rows), asFormat(Biadjacency))
	case shared > 0 && (!isNumbering(s.rows) || !isNumbering(s.columns)):
		stranger := s.rows[max(0, slices.IndexFunc(s.rows, func(label string) bool { return !slices.Contains(s.columns, label) }))]
		return false, text.Faultf(max(s.headerLine, 1), "the rows of this matrix have some labels of its columns, "+
			"but not %s; if they are two sides, pass %s",
			text.Quote(stranger), asFormat(Biadjacency))
	}
	return true, nil
}

func sharedLabels(rows, columns []string) (shared int) {
	isColumn := make(map[string]bool, len(columns))
	for _, label := range columns {
		isColumn[label] = true
	}
	for _, label := range rows {
		if isColumn[label] {
			shared++
		}
	}
	return shared
}

// areSpelledAlike finds "Ann" and "ANN", or 1 and 1.0.
func areSpelledAlike(x, y string) bool {
	return strings.EqualFold(strings.TrimSuffix(x, ".0"), strings.TrimSuffix(y, ".0"))
}

var notInRNames = lazy.Regexp(`[^\pL\pN._]`)

// areSpelledByR finds headings that read.csv has turned into names of variables: Anna.B
// for "Anna B", and X7 for 7.
func areSpelledByR(rows, columns []string) bool {
	return slices.EqualFunc(rows, columns, func(row, column string) bool {
		spelled := notInRNames().ReplaceAllString(row, ".")
		return column == spelled || column == "X"+spelled
	})
}

func (t *table) declareSides(s matrixShape) (rowVertex, columnVertex []int32) {
	for _, label := range s.rows {
		rowVertex = append(rowVertex, t.VertexOn(1, label))
	}
	for _, label := range s.columns {
		columnVertex = append(columnVertex, t.VertexOn(2, label))
	}
	t.Directed = t.Options.Directed
	t.NameSides(network.RowSide, network.ColumnSide)
	if t.Format == Matrix {
		t.Format = Biadjacency
	}
	return rowVertex, columnVertex
}

// declareVertices matches rows to columns by their labels if those agree, and by their
// places otherwise.
func (t *table) declareVertices(s matrixShape) (rowVertex, columnVertex []int32) {
	t.Directed, t.Mirrored = true, true
	byLabel := s.rowLabels && sharedLabels(s.rows, s.columns) == len(s.rows)
	names := s.columns
	if s.rowLabels && !byLabel {
		if !isNumbering(s.rows) || isNumbering(s.columns) {
			names = s.rows
		}
		t.Notice("the rows of the matrix do not have the labels of its columns, and were taken to follow their order")
	}
	for _, name := range names {
		columnVertex = append(columnVertex, t.Vertex(name))
	}
	if !byLabel {
		return columnVertex, columnVertex
	}
	for _, label := range s.rows {
		rowVertex = append(rowVertex, t.Vertex(label))
	}
	return rowVertex, columnVertex
}

func (t *table) readEntries(s matrixShape, rowVertex, columnVertex []int32) error {
	// Where blanks stand for zeros, rows may end early.
	blanks := s.rowLabels && slices.ContainsFunc(s.body[:max(1, len(s.body)-1)], func(row delimited.Row) bool {
		return slices.Contains(s.entries(row), "") || row.Line == s.body[0].Line && len(s.entries(row)) != len(s.columns)
	})
	count := 0
	for row, err := range t.rows {
		if err != nil {
			return err
		}
		if row.Line < s.body[0].Line || row.Line > s.lastLine {
			continue
		}
		u, entries := rowVertex[count], s.entries(row)
		if s.totals && len(entries) == len(s.columns)+1 {
			entries = entries[:len(s.columns)]
		}
		count++
		// pandas leaves NaN blank, and the last row then ends before its diagonal.
		lacksDiagonal := len(entries) == len(s.columns)-1 && u == columnVertex[len(entries)] && s.body[0].Field(s.margin) == ""
		if len(entries) > len(s.columns) || len(entries) < len(s.columns) && !blanks && !lacksDiagonal {
			return text.Faultf(row.Line, "the matrix has %d columns, but this row has %d entries", len(s.columns), len(entries))
		}
		for column, field := range entries {
			if err := t.readEntry(row.Line, u, columnVertex[column], field); err != nil {
				return err
			}
		}
	}
	t.FinishMatrix()
	return nil
}

func (t *table) readEntry(line int, u, v int32, field string) error {
	if u != v && isUnknown(field) {
		t.MissingEntry()
		return nil
	}
	return t.Cell(line, u, v, field)
}
