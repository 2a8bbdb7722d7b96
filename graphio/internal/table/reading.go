package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
)

// reading is one way to take a table for a list of edges.
type reading struct {
	*evidence
	// If the ends are one column, that has both, as Cytoscape writes them.
	ends   pair
	weight int
}

// isLike reports whether two readings give the same graph.
func (r reading) isLike(other reading) bool {
	sameWeight := r.weight == other.weight || !r.hasWeights() && !other.hasWeights()
	return r.ends == other.ends && sameWeight && len(r.body) == len(other.body)
}

func (r reading) hasWeights() bool {
	return r.weight != heading.None && r.column(r.weight).kind != blank
}

// chooseReading returns the only one that is plausible, or an error that offers all.
func (t *table) chooseReading() (reading, error) {
	var readings []reading
	var doubts []string
	var failure error
	frames := t.frames()
	for _, f := range frames {
		more, why, err := t.readingsOf(t.evidence(f))
		if failure == nil {
			failure = err
		}
		more = slices.DeleteFunc(more, func(r reading) bool { return slices.ContainsFunc(readings, r.isLike) })
		if len(readings) > 0 && len(more) > 0 {
			doubts = slices.Insert(doubts, 0, fmt.Sprintf("line %d may be an edge, a header or a title", cmp.Or(readings[0].header.Line, readings[0].body[0].Line)))
		}
		readings, doubts = append(readings, more...), append(doubts, why...)
	}
	if len(readings) == 0 {
		return reading{}, failure
	}
	offers := t.otherFormats(readings[0])
	if len(offers) == 0 && t.Options.Source+t.Options.Target+t.Options.Format == "" {
		if err := readings[0].checkEnds(); err != nil {
			return reading{}, err
		}
	}
	if len(readings) == 1 && len(offers) == 0 {
		return readings[0], nil
	}
	for _, r := range readings {
		offers = append(offers, offer{r.settings(), r.firstEdge()})
	}
	doubts = append(slices.DeleteFunc(doubts, func(doubt string) bool { return doubt == "" }), "no heading names the ends")
	return reading{}, refusal(readings[0].body[0].Line, doubts[0], offers...)
}

func (t *table) readingsOf(e *evidence) (readings []reading, doubts []string, err error) {
	asked := [3]int{}
	for i, name := range []string{t.Options.Source, t.Options.Target, t.Options.Weight} {
		if asked[i], err = e.askedColumn(name); err != nil {
			return nil, nil, err
		}
	}
	source, target, weight := asked[0], asked[1], asked[2]
	var ends choice[pair]
	if joined := e.joinedColumn(); joined != heading.None && source == heading.None && target == heading.None {
		ends = settled(pair{joined, joined})
	} else if t.konectKind() != "" && source == heading.None && target == heading.None || e.hasDictionaries() && e.options.Source+e.options.Target == "" {
		ends = settled(pair{0, 1})
	} else if ends, err = e.ends(source, target, weight); err != nil {
		return nil, nil, err
	} else if p := ends.options[0]; p.source == p.target {
		return nil, nil, text.Faultf(0, "source and target are the same column; set both Options.Source and Options.Target")
	}
	doubts = append(doubts, ends.doubt)
	for _, p := range ends.options {
		weights := settled(weight)
		switch {
		case t.Options.Unweighted:
		case e.hasDictionaries(), t.konectKind() != "" && weight == heading.None && !p.has(2):
			weights = settled(2)
		case weight == heading.None:
			weights = e.weights(p)
		}
		doubts = append(doubts, weights.doubt)
		for _, w := range weights.options {
			readings = append(readings, reading{e, p, w})
		}
	}
	return readings, doubts, nil
}

// askedColumn resolves a column that the user chose, if any.
func (e *evidence) askedColumn(name string) (int, error) {
	if name == "" || name == e.options.Weight && e.hasDictionaries() {
		return heading.None, nil
	}
	at := heading.Asked(e.headings, name)
	if at != heading.None && (len(e.rows) == 0 || e.column(at).kind != blank) {
		return at, nil
	}
	err := text.Faultf(max(e.header.Line, 1), "there is no column %s with values", text.Quote(name))
	if e.headings != nil {
		err = text.WithHint(err, "the header has %s", text.QuoteAll(e.headings))
	}
	return at, err
}

// hasDictionaries finds the attributes of edges as NetworkX writes them.
func (e *evidence) hasDictionaries() bool {
	return e.headings == nil && len(e.body) > 0 && strings.HasPrefix(e.body[0].Field(2), "{")
}

func (e *evidence) hasHeadings() bool { return e.headings != nil || e.header.Fields != nil }

// settings choose this reading and no other.
func (r reading) settings() string {
	settings := strings.Fields(r.frame.settings)
	if r.ends.source != r.ends.target {
		settings = append(settings, "Options.Source", r.argument(r.ends.source), "Options.Target", r.argument(r.ends.target))
	}
	if !r.hasWeights() {
		return strings.Join(append(settings, "Options.Unweighted"), " ")
	}
	return strings.Join(append(settings, "Options.Weight", r.argument(r.weight)), " ")
}

// argument is a column's number, unless another column has that for a heading.
func (r reading) argument(column int) string {
	if number := strconv.Itoa(column + 1); heading.Asked(r.headings, number) == column {
		return number
	}
	return text.Argument(r.column(column).heading)
}

func (r reading) firstEdge() string {
	if len(r.body) == 0 {
		return "no edge"
	}
	row := r.body[0]
	source, target := r.endsOf(row)
	edge := fmt.Sprintf("the first edge joins %s and %s", text.Quote(source), text.Quote(target))
	if weight := row.Field(r.weight); weight != "" {
		return edge + ", with weight " + text.Quote(weight)
	}
	return edge
}

// offer is a reading as the user sees it.
type offer struct{ settings, firstRow string }

// refusal lays the readings before the user, one to a line.
func refusal(line int, doubt string, offers ...offer) error {
	const most = 24
	var message strings.Builder
	fmt.Fprintf(&message, "%s; pass the options of the reading that you mean:", doubt)
	for _, o := range offers[:min(len(offers), most)] {
		fmt.Fprintf(&message, "\n  %s  (%s)", o.settings, o.firstRow)
	}
	if len(offers) > most {
		fmt.Fprintf(&message, "\nand likewise for other columns")
	}
	return text.Faultf(line, "%s", message.String())
}
