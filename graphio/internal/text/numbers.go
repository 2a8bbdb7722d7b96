package text

import (
	"errors"
	"strconv"
	"strings"
)

// ParseNumber accepts decimal notation only, with a point or a comma.
func ParseNumber(field string) (float64, bool) {
	if number, end := PlainNumber(field, 0); number >= 0 && end == len(field) {
		return float64(number), true
	}
	// A failure of ParseFloat allocates, and most names fail at their first byte.
	if field == "" || strings.IndexByte("0123456789+-.,nNiI\xe2", field[0]) < 0 || strings.ContainsAny(field, "_xX") {
		return 0, false
	}
	field = strings.Replace(strings.Replace(field, ",", ".", 1), "−", "-", 1)
	value, err := strconv.ParseFloat(field, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// IsNumber reports whether ParseNumber accepts a field.
func IsNumber(field string) bool {
	_, ok := ParseNumber(field)
	return ok
}

// IsNotNumber is false for a blank field too.
func IsNotNumber(field string) bool { return field != "" && !IsNumber(field) }

// MaxDigits is the length of the longest plain number. Nine digits fit in 32 bits.
const MaxDigits = 9

// PlainNumber reads the digits from start on. It returns -1 unless they are the only
// way to spell their number.
func PlainNumber(s string, start int) (number int32, end int) {
	for end = start; end < len(s) && s[end]-'0' <= 9; end++ {
		number = 10*number + int32(s[end]-'0')
	}
	if digits := end - start; digits == 0 || digits > MaxDigits || digits > 1 && s[start] == '0' {
		return -1, end
	}
	return number, end
}

// ParseCount names what the field counts in its error.
func ParseCount(line int, field, what string) (int, error) {
	count, err := strconv.ParseUint(field, 10, 62)
	if err != nil {
		return 0, Faultf(line, "expected the number of %s, but found %s", what, Quote(field))
	}
	return int(count), nil
}

// CheckCount tells a file that is cut short from a smaller graph.
func CheckCount(line, declared, found int, what string) error {
	switch {
	case found < declared:
		return Faultf(line, "%d %s are declared, but only %d follow; the file may be cut short", declared, what, found)
	case found > declared:
		return Faultf(line, "%d %s are declared, but %d follow", declared, what, found)
	}
	return nil
}
