package table

import (
	"fmt"
	"slices"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/option"
)

const (
	// More offers than mostOffers are harder to choose from than the columns themselves.
	mostOffers = 8
	// shownValues is enough to recognise a column by.
	shownValues = 3
)

// question is the refusal of a table that could be read in several ways.
type question struct {
	line  int
	doubt string
	// columns is set if the user must name the ends among them.
	columns []*column
	offers  []offer
	// held is set for a table in memory.
	held *heldTable
}

// offer is one reading: the settings that choose it, and what it makes of the first row.
type offer struct {
	settings message.Settings
	firstRow string
}

func asFormat(format string) message.Settings {
	return message.Settings{option.With(option.Format, format)}
}

func asHeader(answer string) message.Settings {
	return message.Settings{option.With(option.Header, answer)}
}

// beginningAt skips what stands above a row, and says whether that row is a header.
func beginningAt(row delimited.Row, isHeader string) message.Settings {
	return append(message.Settings{option.With(option.Skip, row.Line-1)}, asHeader(isHeader)...)
}

// refusal asks for one of a few readings.
func refusal(line int, doubt string, offers ...offer) error {
	return question{line: line, doubt: doubt, offers: offers}.err()
}

// askForEnds is the refusal of a table whose ends are unknown.
func (e *evidence) askForEnds(doubt string, offers ...offer) error {
	return question{e.firstLine(), doubt, e.filled(), offers, e.held}.err()
}

func (q question) err() error {
	if q.columns == nil && q.offers == nil {
		return text.Faultf(q.line, "%s, and no column has values", q.doubt)
	}
	var advice message.Message
	add := func(format string, arguments ...any) {
		advice.Parts = append(advice.Parts, message.New(message.Ambiguous, format, arguments...).Parts...)
	}
	if q.columns != nil {
		add("pass %s and %s, and %s or %s, to choose among the columns:",
			option.Source, option.Target, option.Weight, option.Unweighted)
		for _, c := range q.columns {
			add("\n  %s", c.preview(q.held))
		}
	}
	if q.columns != nil && q.offers != nil {
		add("\nor ")
	}
	if q.offers != nil {
		add("pass the options of the reading that you mean:")
	}
	for _, o := range q.offers {
		add("\n  %s  (%s)", o.settings, o.firstRow)
	}
	return text.Doubtf(q.line, "%s; %s", q.doubt, advice)
}

// preview has the column's number, its heading and its first few different values.
func (c *column) preview(held *heldTable) string {
	var values []string
	for _, value := range c.values {
		if value != "" && len(values) <= shownValues && !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	name := fmt.Sprint(c.index + 1)
	if c.heading != "" {
		name += " " + text.Quote(c.heading)
	}
	if own := held.headingOf(c.index); own != "" {
		// Such a column cannot be chosen by its number.
		name = text.Quote(own)
	}
	return name + ": " + text.QuoteFirst(values, shownValues)
}
