package xlsx

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/text"
)

// headerRows is how far down a sheet its header may stand.
const headerRows = 11

// Choose takes the first sheet with a row that suits, or else the first of all. It passes
// over hidden sheets, unless no other has content.
func Choose(sheets []Sheet, suits func(delimited.Row) bool) (chosen Sheet, notices []string) {
	var visible []Sheet
	var hidden []string
	for _, s := range sheets {
		if s.hidden {
			hidden = append(hidden, s.Name)
		} else {
			visible = append(visible, s)
		}
	}
	if visible == nil {
		visible = sheets
		hidden = nil
	}
	chosen = visible[max(0, slices.IndexFunc(visible, func(s Sheet) bool {
		return slices.ContainsFunc(s.Rows[:min(len(s.Rows), headerRows)], suits)
	}))]
	name := text.Quote(chosen.Name)
	if len(visible) > 1 {
		notices = append(notices, fmt.Sprintf("of %d sheets, only %s was read", len(visible), name))
	}
	if chosen.hidden {
		notices = append(notices,
			fmt.Sprintf("the sheet %s is hidden, but was read since the visible ones are blank", name))
	}
	if hidden != nil {
		count := text.Plural(len(hidden), "hidden sheet was", "hidden sheets were")
		notices = append(notices, fmt.Sprintf("%s passed over: %s", count, text.QuoteAll(hidden)))
	}
	return chosen, append(notices, chosen.notices...)
}

// Find takes the sheet that the user chose, by name or else by number from 1. As in Excel, the
// case of a name does not matter.
func Find(sheets []Sheet, asked string) (found Sheet, notices []string, err error) {
	at := slices.IndexFunc(sheets, func(s Sheet) bool { return strings.EqualFold(s.Name, asked) })
	if at < 0 {
		at = slices.IndexFunc(sheets, func(s Sheet) bool { return strconv.Itoa(s.number) == asked })
	}
	if at < 0 {
		return Sheet{}, nil, fmt.Errorf("there is no sheet %s with content; the workbook has %s",
			text.Quote(asked), text.QuoteEach(Names(sheets)))
	}
	return sheets[at], sheets[at].notices, nil
}

// Names returns those of the sheets.
func Names(sheets []Sheet) (names []string) {
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return names
}
