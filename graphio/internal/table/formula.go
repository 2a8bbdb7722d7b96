package table

import "strings"

// looksLikeFormula reports whether a spreadsheet would run a cell, or the cell
// would be taken for one that is escaped already.
func looksLikeFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "' ")
	if cell == "" || strings.IndexByte("=+-@\t\r", cell[0]) < 0 {
		return false
	}
	isNegativeNumber := cell[0] == '-' && strings.Trim(cell[1:], "0123456789.") == ""
	return !isNegativeNumber
}

// escapeFormula adds the apostrophe that keeps a cell text.
func EscapeFormula(cell string) string {
	if looksLikeFormula(cell) {
		return "'" + cell
	}
	return cell
}

func UnescapeFormula(cell string) string {
	if strings.HasPrefix(cell, "'") && looksLikeFormula(cell) {
		return cell[1:]
	}
	return cell
}
