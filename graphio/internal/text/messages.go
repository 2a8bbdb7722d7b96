package text

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/modmax/modmax/internal/message"
)

// Fault is a cause for rejecting a file. Line is 0 if no one line is to blame.
type Fault struct {
	Line  int
	Cause string
	// data has the cause with its kind and its options.
	data error
}

func (f *Fault) Error() string { return f.Cause }

// Unwrap returns the cause as a message.Error.
func (f *Fault) Unwrap() error { return f.data }

// Faultf returns a Fault. The arguments are as for message.New.
func Faultf(line int, format string, arguments ...any) error {
	return faultOf(line, message.Errorf(message.BadInput, format, arguments...))
}

// Doubtf is Faultf for a file that is sound, but can be read in several ways.
func Doubtf(line int, format string, arguments ...any) error {
	return faultOf(line, message.Errorf(message.Ambiguous, format, arguments...))
}

func faultOf(line int, cause error) error { return &Fault{line, cause.Error(), cause} }

// WithHint adds advice to an error, if there is one.
func WithHint(err error, hint string, arguments ...any) error {
	if err == nil {
		return nil
	}
	separator := "; "
	if strings.Contains(err.Error(), "\n") {
		// The hint is no part of the last item of a list.
		separator = "\n"
	}
	kind := cmp.Or(message.Of(err).Kind, message.BadInput)
	return message.Errorf(kind, "%w%s%s", err, separator, message.New(kind, hint, arguments...))
}

// Quote shows a user's text in a message: escaped, and shortened if it is long.
func Quote(s string) string {
	const longest = 60
	if utf8.RuneCountInString(s) > longest {
		return fmt.Sprintf("%.*q...", longest, s)
	}
	return strconv.Quote(s)
}

// QuoteAll shows the first few of the names.
func QuoteAll(names []string) string {
	const most = 8
	return QuoteFirst(names, most)
}

// QuoteEach shows names among which the user must choose. Only an absurdly long list is cut.
func QuoteEach(names []string) string {
	const most = 100
	return QuoteFirst(names, most)
}

// QuoteFirst shows so many of the names, and dots if there are more.
func QuoteFirst(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}

// Plural puts a count before the words that suit it.
func Plural(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", count, many)
}

// AllDistinct reports whether no field occurs twice.
func AllDistinct(fields []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(fields)))) == len(fields)
}
