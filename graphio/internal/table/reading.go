package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/option"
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

const noNamedEnds = "no heading names the ends"

// chooseReading returns the only one that is plausible, or an error that asks for it.
func (t *table) chooseReading() (reading, error) {
	var readings []reading
	var formats []offer
	var doubt string
	var failure error
	frames := t.frames()
	for _, f := range frames {
		e := t.evidence(f)
		ends, err := e.ends()
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		customary := reading{e, ends.options[0], heading.None}
		if formats == nil {
			formats = t.otherFormats(customary)
		}
		if len(ends.options) > 1 && len(e.filled()) >= wideTable {
			return reading{}, e.askForEnds(ends.doubt, append(formats, e.likeliest(ends.options)...)...)
		}
		more := e.readings(ends)
		isKnown := func(r reading) bool { return slices.ContainsFunc(readings, r.isLike) }
		more.options = slices.DeleteFunc(more.options, isKnown)
		if len(readings) > 0 && len(more.options) > 0 {
			doubt = fmt.Sprintf("line %d may be an edge, a header or a title", readings[0].firstLine())
		}
		doubt = cmp.Or(doubt, more.doubt)
		readings = append(readings, more.options...)
	}
	switch {
	case len(readings) == 0:
		return reading{}, failure
	case len(readings) == 1 && formats == nil:
		return readings[0], readings[0].checkEnds()
	case len(readings) > mostOffers && len(frames) == 1:
		return reading{}, readings[0].askForEnds(doubt, formats...)
	}
	choices := append(formats, offers(readings)...)
	return reading{}, refusal(readings[0].firstLine(), cmp.Or(doubt, noNamedEnds), choices...)
}

// readings has one for each choice of weights with each choice of ends.
func (e *evidence) readings(ends choice[pair]) choice[reading] {
	all := choice[reading]{doubt: ends.doubt}
	for _, p := range ends.options {
		weights := e.weights(p)
		all.doubt = cmp.Or(all.doubt, weights.doubt)
		for _, weight := range weights.options {
			all.options = append(all.options, reading{e, p, weight})
		}
	}
	return all
}

// likeliest offers the two columns that share the most names. That is help only in a table
// that surely has no header, where the numbers of one column look like those of any other.
func (e *evidence) likeliest(pairs []pair) []offer {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return !e.sharesNames(p) })
	if len(pairs) == 0 || e.hasHeadings() || e.settings != nil {
		return nil
	}
	best := slices.MaxFunc(pairs, func(p, q pair) int { return cmp.Compare(e.strength(p), e.strength(q)) })
	if readings := e.readings(settled(best)).options; len(readings) <= mostOffers {
		return offers(readings)
	}
	return nil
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
	line := max(e.header.Line, 1)
	if e.held != nil {
		line = 0
	}
	err := text.Faultf(line, "there is no column %s with values", text.Quote(name))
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

func (r reading) headingsNameEnds() bool {
	return namesEnds(r.headings) || slices.Contains(pairedEnds(r.headings), r.ends)
}

// settings choose this reading and no other.
func (r reading) settings() message.Settings {
	settings := slices.Clone(r.frame.settings)
	if r.ends.source != r.ends.target {
		settings = append(settings, r.choose(option.Source, r.ends.source), r.choose(option.Target, r.ends.target))
	}
	if !r.hasWeights() {
		return append(settings, option.Unweighted)
	}
	return append(settings, r.choose(option.Weight, r.weight))
}

// choose gives a role to a column by its number, unless another column has that for a heading. In memory, a
// column goes by its heading.
func (e *evidence) choose(role message.Setting, column int) message.Setting {
	if name := e.held.headingOf(column); name != "" {
		return option.With(role, name)
	}
	if heading.Asked(e.headings, strconv.Itoa(column+1)) == column {
		return option.With(role, column+1)
	}
	return option.With(role, e.column(column).heading)
}

func offers(readings []reading) (list []offer) {
	for _, r := range readings {
		var row delimited.Row
		if len(r.body) > 0 {
			row = r.body[0]
		}
		source, target := r.endsOf(row)
		edge := fmt.Sprintf("the first edge joins %s and %s", text.Quote(source), text.Quote(target))
		if weight := row.Field(r.weight); weight != "" {
			edge += ", with weight " + text.Quote(weight)
		}
		list = append(list, offer{r.settings(), edge})
	}
	return list
}
