// Package xlsx reads the cells of Excel workbooks.
package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/text"
)

// headerRows is how far down a sheet its header may stand.
const headerRows = 11

// maxCells counts the blank cells to the left of a value too.
const maxCells = 50_000_000

// Sheet is a worksheet without its blank rows.
type Sheet struct {
	Name string
	Rows []delimited.Row
}

// All yields the rows.
func (s Sheet) All(yield func(delimited.Row, error) bool) {
	for _, row := range s.Rows {
		if !yield(row, nil) {
			return
		}
	}
}

// Open returns the sheets that have content.
func Open(content []byte, limit int64) (sheets []Sheet, err error) {
	defer func() {
		// The library panics on some damaged files.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			err = fmt.Errorf("this zip file cannot be read as an xlsx workbook: %w", err)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := checkParts(book); err != nil {
		return nil, err
	}
	for _, name := range book.GetSheetList() {
		rows, err := readSheet(book, name, min(limit/16, maxCells))
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 {
			sheets = append(sheets, Sheet{name, rows})
		}
	}
	if sheets == nil {
		return nil, errors.New("it has no cells")
	}
	return sheets, nil
}

// checkParts finds XML that is damaged. The library would take a sheet that is cut
// short for a shorter one.
func checkParts(book *excelize.File) (err error) {
	book.Pkg.Range(func(key, value any) bool {
		name, _ := key.(string)
		if content, _ := value.([]byte); strings.HasPrefix(name, "xl/") && strings.HasSuffix(name, ".xml") {
			decoder := xml.NewDecoder(bytes.NewReader(content))
			for decoder.CharsetReader = book.CharsetReader; err == nil; {
				_, err = decoder.Token()
			}
			if err = fmt.Errorf("%s: %w", text.Quote(name), err); errors.Is(err, io.EOF) {
				err = nil
			}
		}
		return err == nil
	})
	return err
}

// A number that is shown as a date or with leading zeros is meant as text.
var shownAsText = regexp.MustCompile(`^0[0-9]+$|[0-9][/:][0-9]|[0-9a-z]-[0-9A-Z]`)

func readSheet(book *excelize.File, name string, cells int64) ([]delimited.Row, error) {
	stored, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	shown, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	var rows []delimited.Row
	for line := 1; stored.Next() && shown.Next(); line++ {
		fields, err := stored.Columns(excelize.Options{RawCellValue: true})
		display, displayErr := shown.Columns()
		if err := errors.Join(err, displayErr); err != nil {
			return nil, err
		}
		if cells -= int64(len(fields)); cells < 0 || line > excelize.TotalRows {
			return nil, errors.New("it is too large")
		}
		for i := range fields {
			if i < len(display) && shownAsText.MatchString(display[i]) {
				fields[i] = display[i]
			}
			fields[i] = strings.TrimSpace(fields[i])
		}
		if row := (delimited.Row{Line: line, Fields: fields}).Trimmed(); len(row.Fields) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, errors.Join(stored.Error(), stored.Close(), shown.Close())
}

// Choose takes the first that suits, or else the first of all.
func Choose(sheets []Sheet, suits func(delimited.Row) bool) (chosen Sheet, notices []string) {
	chosen = sheets[max(0, slices.IndexFunc(sheets, func(s Sheet) bool {
		return slices.ContainsFunc(s.Rows[:min(len(s.Rows), headerRows)], suits)
	}))]
	if len(sheets) > 1 {
		notices = append(notices, fmt.Sprintf("of %d sheets, only %s was read", len(sheets), text.Quote(chosen.Name)))
	}
	return chosen, notices
}

// IsWorkbook reports whether a zip archive with these members is one.
func IsWorkbook(members []string) bool { return slices.Contains(members, "[Content_Types].xml") }
