package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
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
}

// offer is one reading: the settings that choose it, and what it makes of the first row.
type offer struct{ settings, firstRow string }

// refusal asks for one of a few readings.
func refusal(line int, doubt string, offers ...offer) error {
	return question{line: line, doubt: doubt, offers: offers}.err()
}

// askForEnds is the refusal of a table whose ends are unknown.
func (e *evidence) askForEnds(doubt string, offers ...offer) error {
	return question{e.firstLine(), doubt, e.filled(), offers}.err()
}

func (q question) err() error {
	if q.columns == nil && q.offers == nil {
		return text.Faultf(q.line, "%s, and no column has values", q.doubt)
	}
	var message strings.Builder
	message.WriteString(q.doubt + "; ")
	if q.columns != nil {
		message.WriteString("pass Options.Source and Options.Target, and Options.Weight or Options.Unweighted, " +
			"to choose among the columns:")
		for _, c := range q.columns {
			message.WriteString("\n  " + c.preview())
		}
	}
	if q.columns != nil && q.offers != nil {
		message.WriteString("\nor ")
	}
	if q.offers != nil {
		message.WriteString("pass the options of the reading that you mean:")
	}
	for _, o := range q.offers {
		fmt.Fprintf(&message, "\n  %s  (%s)", o.settings, o.firstRow)
	}
	return text.Faultf(q.line, "%s", message.String())
}

// preview has the column's number, its heading and its first few different values.
func (c *column) preview() string {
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
	return name + ": " + text.QuoteFirst(values, shownValues)
}
