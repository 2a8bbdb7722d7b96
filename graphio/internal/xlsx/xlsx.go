// Package xlsx reads the values in the cells of Excel workbooks.
package xlsx

import (
	"archive/zip"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
)

// Sheet is a worksheet without its blank rows.
type Sheet struct {
	Name string
	Rows []delimited.Row

	// number is its place among all sheets of the workbook, from 1.
	number  int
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

// partName is the same for all ways to spell the name of a part.
func partName(member string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(member, `\`, "/"), "/"))
}
