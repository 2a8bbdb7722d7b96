package xlsx

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
)

// numbers gives each whole number of a sheet one spelling, so that it is one vertex.
// Zeros that pad it are kept, since 007 is how people know an id, and as a weight it is
// still 7. They never round a value.
type numbers struct {
	cells []place
	// plain marks the columns that have a whole number without a padding format.
	plain map[int32]bool
	// unusual has a spelling for each number that has one beside the shortest.
	unusual map[string]string
}

type place struct{ row, column int32 }

// shortest returns a whole number without padding or ".0", and "" for any other number.
func shortest(spelled string) string {
	digits, fraction, _ := strings.Cut(spelled, ".")
	if digits == "" || strings.Trim(digits, "0123456789") != "" || strings.Trim(fraction, "0") != "" {
		return ""
	}
	return digits[min(len(digits)-len(strings.TrimLeft(digits, "0")), len(digits)-1):]
}

// spell takes a number as it is stored, and the width to which it is padded.
func (n *numbers) spell(row, column int, stored string, digits int) string {
	number := shortest(stored)
	if number == "" {
		return stored
	}
	if n.plain == nil {
		n.plain, n.unusual = map[int32]bool{}, map[string]string{}
	}
	n.cells = append(n.cells, place{int32(row), int32(column)})
	if digits < 2 {
		n.plain[int32(column)] = true
	}
	spelled := stored
	if len(number) < digits {
		spelled = strings.Repeat("0", digits-len(number)) + number
	}
	if spelled != number {
		n.unusual[number] = spelled
	}
	return spelled
}

// unify settles the numbers that are spelled in several ways: as in a column that is
// padded throughout, or else in the shortest way.
func (n *numbers) unify(rows []delimited.Row) (notices []string) {
	if len(n.unusual) == 0 {
		return nil
	}
	disputed, inPadded := map[string]bool{}, map[string]string{}
	for _, at := range n.cells {
		field := rows[at.row].Fields[at.column]
		number := shortest(field)
		other, has := n.unusual[number]
		if has && other != field {
			disputed[number] = true
			if notices == nil {
				notices = append(notices, fmt.Sprintf("cells with the same number are read alike, though shown in different ways, as %s and %s are", other, field))
			}
		}
		if has && !n.plain[at.column] && inPadded[number] == "" {
			inPadded[number] = field
		}
	}
	for _, at := range n.cells {
		field := &rows[at.row].Fields[at.column]
		if number := shortest(*field); disputed[number] {
			*field = cmp.Or(inPadded[number], number)
		}
	}
	return notices
}
