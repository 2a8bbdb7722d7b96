package text

import "strings"

const (
	// MaxDepth is how deep lists and elements may be nested.
	MaxDepth = 200
	// JSON and XML are often written on one line.
	maxLine = 1 << 30
)

// TooDeep is the fault of exceeding MaxDepth.
func TooDeep(line int) error { return Faultf(line, "values are nested more than %d deep", MaxDepth) }

// CheckLines reports a line that is too long.
func CheckLines(s string) error {
	if len(s) <= maxLine {
		return nil
	}
	for number, line := range Lines(s) {
		if len(line) > maxLine {
			return Faultf(number, "this line is longer than the limit of %d MiB", maxLine>>20)
		}
	}
	return nil
}

// FirstFields is strings.Fields for a line of which only the beginning matters. All
// fields of a long one could take more memory than there is.
func FirstFields(line string, most int) []string {
	fields := make([]string, 0, most)
	for field := range strings.FieldsSeq(line) {
		if len(fields) == most {
			break
		}
		fields = append(fields, field)
	}
	return fields
}
