// Package xlsx reads the values in the cells of Excel workbooks.
package xlsx

import (
	"archive/zip"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/text"
)

// headerRows is how far down a sheet its header may stand.
const headerRows = 11

// Sheet is a worksheet without its blank rows.
type Sheet struct {
	Name string
	Rows []delimited.Row

	hidden  bool
	notices []string
}

// All yields the rows.
func (s Sheet) All(yield func(delimited.Row, error) bool) {
	for _, row := range s.Rows {
		if !yield(row, nil) {
			return
		}
	}
}

// IsWorkbook reports whether a zip archive with these members is one.
func IsWorkbook(members []string) bool {
	return slices.ContainsFunc(members, func(name string) bool { return partName(name) == "[content_types].xml" })
}

// Open returns the sheets that have content. limit bounds the unpacked size.
func Open(archive *zip.Reader, limit int64) ([]Sheet, error) {
	sheets, err := newBook(archive, limit).read()
	switch {
	case err != nil:
		return nil, fmt.Errorf("this zip file cannot be read as an xlsx workbook: %w", err)
	case sheets == nil:
		return nil, errors.New("the workbook is empty")
	}
	return sheets, nil
}

// Choose takes the first that suits, or else the first of all. It passes over hidden
// sheets, unless no other has content.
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
		visible, hidden = sheets, nil
	}
	chosen = visible[max(0, slices.IndexFunc(visible, func(s Sheet) bool {
		return slices.ContainsFunc(s.Rows[:min(len(s.Rows), headerRows)], suits)
	}))]
	if len(visible) > 1 {
		notices = append(notices, fmt.Sprintf("of %d sheets, only %s was read", len(visible), text.Quote(chosen.Name)))
	}
	if chosen.hidden {
		notices = append(notices, fmt.Sprintf("the sheet %s is hidden, but was read since the visible ones are blank", text.Quote(chosen.Name)))
	}
	if hidden != nil {
		notices = append(notices, fmt.Sprintf("%s passed over: %s", text.Plural(len(hidden), "hidden sheet was", "hidden sheets were"), text.QuoteAll(hidden)))
	}
	return chosen, append(notices, chosen.notices...)
}

// partName is the same for all ways to spell the name of a part.
func partName(member string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(member, `\`, "/"), "/"))
}
