package partition

import (
	"slices"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/option"
)

// Layout is the shape of a partition in rows. The empty value means that the
// content decides.
type Layout string

// The layouts.
const (
	// Columns has a vertex and its label in each row.
	Columns Layout = "columns"
	// Labels has only the labels, in the order of the vertices.
	Labels Layout = "labels"
	// Communities has the vertices of one community in each row.
	Communities Layout = "communities"
)

// shape counts what tells the layouts apart.
type shape struct {
	rows, fields, pairs int
	// strangers are the fields that name no vertex, and repeats those that name one
	// again.
	strangers, repeats int
	firstLine          int
}

func measureShape(rows delimited.Rows, a *assignment) (s shape, err error) {
	seen := make([]bool, len(a.partition))
	for row, err := range rows {
		if err != nil {
			return s, err
		}
		if s.rows++; s.rows == 1 {
			s.firstLine = row.Line
		}
		if s.fields += len(row.Fields); len(row.Fields) == 2 {
			s.pairs++
		}
		for _, field := range row.Fields {
			if v, known := a.find(field); !known {
				s.strangers++
			} else if seen[v] {
				s.repeats++
			} else {
				seen[v] = true
			}
		}
	}
	return s, nil
}

func chooseLayout(rows delimited.Rows, a *assignment) (Layout, error) {
	if a.options.Layout != "" {
		return a.options.Layout, nil
	}
	s, err := measureShape(rows, a)
	n, distinct := len(a.partition), s.strangers+s.repeats == 0
	switch {
	case err != nil || s.rows == 0 || a.options.Column != "" || a.options.Partial && s.pairs == s.rows:
		return Columns, err
	case distinct && s.fields == n:
		return Communities, nil
	case s.fields == s.rows && s.rows > 1, s.rows == 1 && s.fields == n && n > 2:
		return Labels, nil
	case distinct && s.pairs == s.rows && a.options.MissingAlone:
		return "", text.Doubtf(s.firstLine, "each line can be a vertex and its label, or a community of two; "+
			"pass %s or %s", option.With(option.Layout, string(Columns)), Communities)
	case 2*s.pairs <= s.rows && 10*(s.strangers+s.repeats) <= s.fields:
		return Communities, nil
	}
	return Columns, nil
}

func readRows(rows delimited.Rows, file *File, a *assignment) error {
	layout, err := chooseLayout(rows, a)
	if err != nil {
		return err
	}
	if layout == Columns {
		return readLabelledRows(rows, a)
	}
	// Beyond this, even a heading leaves too many.
	most := len(a.partition) + 2
	entries, err := listFields(rows, layout, most)
	if err != nil {
		return err
	}
	if layout == Labels && len(entries) >= most {
		return text.Faultf(entries[len(a.partition)].line, "there are more labels than the graph's %d vertices", len(a.partition))
	}
	return a.assignAll(entries, layout == Communities, file)
}

// listFields makes an entry of every field, and stops at the row that takes them above
// most. A heading above labels is dropped.
func listFields(rows delimited.Rows, layout Layout, most int) (entries []entry, err error) {
	for row, err := range rows {
		if err != nil {
			return nil, err
		}
		if len(entries) > most {
			break
		}
		for _, field := range row.Fields {
			if layout == Labels {
				entries = append(entries, entry{line: row.Line, label: field})
			} else if field != "" {
				entries = append(entries, entry{row.Line, field, strconv.Itoa(row.Line)})
			}
		}
	}
	if layout == Labels && len(entries) > 1 && text.IsNotNumber(entries[0].label) {
		first, rest := entries[0].label, entries[1:]
		isText := func(e entry) bool { return text.IsNotNumber(e.label) }
		if heading.Find([]string{first}, communityKeys...) == 0 || !slices.ContainsFunc(rest, isText) {
			return rest, nil
		}
	}
	return entries, nil
}
