package ucinet

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/modmax/modmax/graphio/internal/text"
)

// The layouts of the data.
const (
	fullMatrix = "fullmatrix"
	upperHalf  = "upperhalf"
	lowerHalf  = "lowerhalf"
	edgeList   = "edgelist"
	nodeList   = "nodelist"
)

// layouts has their names and abbreviations. A 2 at the end means two-mode.
var layouts = map[string]string{
	"fullmatrix": fullMatrix, "full": fullMatrix, "fm": fullMatrix,
	"upperhalf": upperHalf, "uh": upperHalf, "lowerhalf": lowerHalf, "lh": lowerHalf,
	"edgelist": edgeList, "edgelist1": edgeList, "el1": edgeList, "edgelist2": edgeList, "el2": edgeList,
	"nodelist": nodeList, "nodelist1": nodeList, "nl1": nodeList, "nodelist2": nodeList, "nl2": nodeList,
}

// readHeader stops after "data:".
func (r *reader) readHeader() error {
	if !r.accept("dl") {
		return text.Faultf(r.line, "a DL file begins with the word DL")
	}
	for r.more() {
		var err error
		switch word := r.keyword(); word {
		case "data":
			return nil
		case "n":
			err = r.count("vertices", &r.rows.declared, &r.columns.declared)
		case "nr":
			r.givesSides = true
			err = r.count("rows", &r.rows.declared)
		case "nc":
			err = r.count("columns", &r.columns.declared)
		case "nm":
			err = r.count("matrices", &r.matrices)
		case "format":
			err = r.readLayout()
		case "diagonal":
			r.noDiagonal = r.accept("absent") || r.accept("no")
			if !r.noDiagonal && !r.accept("present") && !r.accept("yes") {
				err = text.Faultf(r.line, "the diagonal must be present or absent")
			}
		case "embedded":
			r.rows.embedded, r.columns.embedded = true, true
		case "labels":
			err = r.readLabels(r.rows, r.columns)
		case "row", "col", "column", "matrix", "level":
			err = r.readLabelsOf(word)
		case "datafile":
			err = text.Faultf(r.line, "the data are in another file; put them below a line \"data:\" in this one")
		default:
			err = text.Faultf(r.line, "expected a keyword of DL such as \"data:\", but found %s; a label with spaces needs quotes", text.Quote(word))
		}
		if err != nil {
			return err
		}
	}
	return text.Faultf(r.line, "the line \"data:\" is missing")
}

func (r *reader) count(what string, targets ...*int) error {
	word := r.next()
	count, err := text.ParseCount(r.line, word, what)
	if err != nil {
		return err
	}
	for _, target := range targets {
		*target = count
	}
	return r.b.Afford(r.line, count, 0)
}

func (r *reader) readLayout() error {
	name := r.keyword()
	if slices.Contains([]string{"full", "upper", "lower", "edge", "node"}, name) {
		for _, ending := range []string{"matrix", "half", "list", "list1", "list2"} {
			if r.accept(ending) {
				name += ending
			}
		}
	}
	r.layout, r.twoMode = layouts[name], strings.HasSuffix(name, "2")
	if r.layout == "" {
		return text.Faultf(r.line, "the DL format %s cannot be read; export the data as fullmatrix or edgelist1", text.Quote(name))
	}
	return nil
}

func (r *reader) readLabelsOf(what string) error {
	if !r.accept("labels") {
		return text.Faultf(r.line, "expected \"labels:\" after %s", text.Quote(what))
	}
	switch what {
	case "row":
		return r.readLabels(r.rows)
	case "col", "column":
		return r.readLabels(r.columns)
	}
	for r.more() && !r.atKeyword() {
		if label := r.next(); r.firstMatrix == "" {
			r.firstMatrix = label
		}
	}
	return nil
}

var keywordPhrase = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(data\s*:|((row|col|column|matrix|level)\s+)?labels[\s=]*(:|embedded)|(n[rcm]?|format|diagonal)\s*=)`)
})

func (r *reader) atKeyword() bool {
	const longest = 64
	return keywordPhrase().MatchString(r.rest[:min(len(r.rest), longest)])
}

func (r *reader) readLabels(axes ...*axis) error {
	if r.accept("embedded") {
		for _, a := range axes {
			a.embedded = true
		}
		return nil
	}
	for r.more() && !r.atKeyword() && !axes[0].isFull() {
		label := r.next()
		for _, a := range axes {
			if err := a.add(r.line, label); err != nil {
				return err
			}
		}
	}
	return nil
}
