// Package metis reads and writes the adjacency files of METIS.
package metis

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/option"
)

// headerFields is the length of the longest header.
const headerFields = 4

var metisCode = regexp.MustCompile(`^0*[01]{1,3}$`)

// metisReader reads a header, and then a line of neighbours for each vertex.
type metisReader struct {
	*network.Builder
	headerLine, declaredEdges int
	// A line has skipped fields about its vertex, then step for each neighbour.
	skipped, step int
	vertexLines   []int
	// forth and back hold each edge as its lower and its higher end list it.
	forth, back []graph.Edge
}

// Read fills b.
func Read(content string, b *network.Builder) error {
	r := metisReader{Builder: b}
	for number, line := range text.Lines(content) {
		var err error
		switch {
		case strings.HasPrefix(line, "%"), line == "" && len(r.vertexLines) == len(b.Names):
		case r.headerLine == 0:
			err = r.header(number, text.FirstFields(line, headerFields+1))
		case len(r.vertexLines) == len(b.Names):
			err = text.Faultf(number, "%d vertices are declared, but there are more lines", len(b.Names))
		default:
			err = r.vertexLine(number, line)
		}
		if err != nil {
			return err
		}
	}
	if r.headerLine == 0 {
		return text.Faultf(1, "the numbers of vertices and edges are missing")
	}
	return r.check()
}

func (r *metisReader) header(line int, fields []string) (err error) {
	row := delimited.Row{Fields: fields}
	code := "000" + row.Field(2)
	if len(fields) > headerFields || !metisCode.MatchString(code) {
		return text.Faultf(line, "expected vertices, edges and a format code such as 001, but found %s", text.QuoteAll(fields))
	}
	if r.declaredEdges, err = text.ParseCount(line, row.Field(1), "edges"); err != nil {
		return err
	}
	has := func(digit int) int { return int(code[len(code)-digit] - '0') }
	vertexWeights, err := text.ParseCount(line, cmp.Or(row.Field(3), "1"), "vertex weights")
	if err != nil {
		return err
	}
	if r.headerLine, r.step, r.skipped = line, 1+has(1), has(2)*max(vertexWeights, 1)+has(3); r.skipped > 0 {
		r.Notice("the weights of vertices were ignored")
	}
	r.Weight = "the edge weights"
	return r.NumberVertices(line, fields[0])
}

// vertexLine takes the fields one by one, since a list of them is eight times the line.
func (r *metisReader) vertexLine(line int, content string) error {
	u := int32(len(r.vertexLines))
	r.vertexLines = append(r.vertexLines, line)
	count, previous := -r.skipped, ""
	for field := range strings.FieldsSeq(content) {
		count++
		var err error
		switch {
		case count <= 0:
		case r.step == 1:
			err = r.neighbour(line, u, field, "")
		case count%2 == 0:
			err = r.neighbour(line, u, previous, field)
		}
		if err != nil {
			return err
		}
		previous = field
	}
	if count < 0 || count%r.step != 0 {
		return text.Faultf(line, "a weight is missing")
	}
	return nil
}

func (r *metisReader) neighbour(line int, u int32, number, spelledWeight string) error {
	v, err := r.Numbered(line, number)
	if err != nil {
		return err
	}
	weight, err := r.Decimals.ParseWeight(line, cmp.Or(spelledWeight, "1"))
	switch {
	case err != nil:
		return err
	case u > v:
		r.back = append(r.back, graph.Edge{U: v, V: u, Weight: weight})
		return r.Afford(line, len(r.Names), len(r.back))
	case u < v:
		r.forth = append(r.forth, graph.Edge{U: u, V: v, Weight: weight})
	}
	return r.Edge(line, u, v, spelledWeight)
}

func (r *metisReader) check() error {
	// The lines of isolated vertices at the end are often trimmed away.
	if len(r.forth) != len(r.back) || r.Edges() < r.declaredEdges {
		if err := text.CheckCount(r.headerLine, len(r.Names), len(r.vertexLines), "vertices"); err != nil {
			return err
		}
	}
	order := func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V), cmp.Compare(a.Weight, b.Weight))
	}
	slices.SortFunc(r.forth, order)
	slices.SortFunc(r.back, order)
	forth, back := append(r.forth, graph.Edge{U: math.MaxInt32}), append(r.back, graph.Edge{U: math.MaxInt32})
	for i := range min(len(forth), len(back)) {
		if forth[i] == back[i] {
			continue
		}
		from, to := forth[i].U, forth[i].V
		if order(forth[i], back[i]) > 0 {
			from, to = back[i].V, back[i].U
		}
		return text.Faultf(r.vertexLines[from], "vertex %d lists %d, which does not list it back with the same weight", from+1, to+1)
	}
	// Writers count a loop as one edge, a half or none.
	found := min(max(r.declaredEdges, len(r.forth)), r.Edges())
	return text.CheckCount(r.headerLine, r.declaredEdges, found, "edges")
}

// Passes finds a file whose name does not tell. Its counts and its symmetry
// leave little doubt.
func Passes(content string) (bool, error) {
	sample := delimited.Sample(delimited.Spaced(content), delimited.SampledRows)
	if len(sample) < 2 {
		return false, nil
	}
	n, _ := strconv.Atoi(sample[0].Field(0))
	m, _ := strconv.Atoi(sample[0].Field(1))
	if lines := text.LineAt(content, len(content)); n < 2 || m < 1 || lines < n/2 || lines > 2*n+delimited.SampledRows {
		return false, nil
	}
	trial := network.NewBuilder(len(content), network.Options{})
	err := Read(content, trial)
	if !slices.ContainsFunc(sample, func(row delimited.Row) bool { return len(row.Fields) < 2 || len(row.Fields) > 3 }) {
		if err == nil {
			return false, text.Doubtf(sample[0].Line, "this can be read as METIS or as an edge list; "+
				"pass %s or edgelist", option.With(option.Format, "metis"))
		}
		return false, nil
	}
	if _, short := errors.AsType[memory.Shortage](err); short {
		return false, err
	}
	return err == nil || trial.Edges() > 10 && len(sample[1].Fields) != len(sample[0].Fields), nil
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	g, code := c.Graph, ""
	if g.Kind().Directed || g.Kind().Signed {
		return errors.New("METIS files hold neither direction nor signs")
	}
	if g.Loops() > 0 || !g.Integral() {
		return errors.New("METIS files hold neither loops nor fractional weights")
	}
	if network.IsWeighted(g) {
		code = " 1"
	}
	order, number := c.Listing()
	network.Printf(out, "%d %d%s\n", g.Vertices(), g.Edges(), code)
	for _, v := range order {
		var line []byte
		targets, weights := g.Neighbors(v)
		for i, u := range targets {
			if line = fmt.Append(line, " ", number[u]); code != "" {
				line = fmt.Appendf(line, " %.0f", weights[i])
			}
		}
		network.Printf(out, "%s\n", line[min(1, len(line)):])
	}
	return nil
}
