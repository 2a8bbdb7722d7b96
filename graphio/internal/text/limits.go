package text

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
