// Package suspect finds names and labels that may not mean what they spell.
package suspect

import (
	"fmt"
	"hash/maphash"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/modmax/modmax/graphio/internal/text"
)

// IsMissing reports whether a field is what R, pandas, SQL or a spreadsheet writes
// for no value.
func IsMissing(field string) bool {
	switch field {
	case "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", "None", "NULL", "null", `\N`, "#REF!", "#VALUE!", "#NAME?":
		return true
	}
	return false
}

// R writes 100000 so, and a spreadsheet any long number, with its last digits lost.
var scientific = regexp.MustCompile(`^[0-9](\.[0-9]+)?[eE]\+[0-9]+$`)

// Notices tells of the suspicious ones among distinct names. noun is what one is called,
// and things what they stand for.
func Notices(names []string, noun, things string) (notices []string) {
	var missing, exponents []string
	plain := true
	for _, name := range names {
		if isPlainNumber(name) {
			continue
		}
		plain = false
		if IsMissing(name) {
			missing = append(missing, name)
		} else if strings.Contains(name, "+") && scientific.MatchString(name) {
			exponents = append(exponents, name)
		}
	}
	if plain {
		return nil
	}
	if len(missing) > 0 {
		slices.Sort(missing)
		notices = append(notices, fmt.Sprintf("%s may mean a missing value, but was taken for a %s like any other", text.QuoteAll(missing), noun))
	}
	if len(exponents) > 0 {
		notices = append(notices, fmt.Sprintf("the %s %s is a number in scientific notation, which may have lost digits; it was taken as text",
			noun, text.Quote(exponents[0])))
	}
	return append(notices, twinNotices(names, noun, things)...)
}

func isPlainNumber(name string) bool {
	number, end := text.PlainNumber(name, 0)
	return number >= 0 && end == len(name)
}

// twinNotices gives one example of each way in which two names are nearly the same.
func twinNotices(names []string, noun, things string) (notices []string) {
	var differences []string
	example, count := map[string][2]string{}, map[string]int{}
	for _, pair := range twins(names) {
		how := difference(pair[0], pair[1])
		if count[how]++; count[how] == 1 {
			differences, example[how] = append(differences, how), pair
		}
	}
	for _, how := range differences {
		notice := fmt.Sprintf("the %ss %s and %s differ only in %s, but are different %s",
			noun, text.Quote(example[how][0]), text.Quote(example[how][1]), how, things)
		if more := count[how] - 1; more > 0 {
			notice += fmt.Sprintf("; likewise %s", text.Plural(more, "more pair", "more pairs"))
		}
		notices = append(notices, notice)
	}
	return notices
}

// twins pairs each name with the first that has its essence. Sorted hashes take a tenth
// of the memory of a map.
func twins(names []string) (pairs [][2]string) {
	seed, hashes := maphash.MakeSeed(), make([]uint64, len(names))
	for i, name := range names {
		hashes[i] = maphash.String(seed, essence(name))
	}
	sorted := slices.Clone(hashes)
	slices.Sort(sorted)
	repeated := map[uint64]bool{}
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			repeated[sorted[i]] = true
		}
	}
	first := map[string]string{}
	for i, name := range names {
		if !repeated[hashes[i]] {
			continue
		}
		if other, seen := first[essence(name)]; seen {
			pairs = append(pairs, [2]string{other, name})
		} else {
			first[essence(name)] = name
		}
	}
	return pairs
}

// essence is the same for names that a person would take for one.
func essence(name string) string {
	if whole, ok := WholeNumber(name); ok {
		return whole
	}
	return strings.ToLower(norm.NFKC.String(withPlainSpaces(strings.TrimSuffix(name, "."))))
}

// WholeNumber returns the plain spelling of one such as 2.0, 007 or 1e+05.
func WholeNumber(name string) (plain string, ok bool) {
	// Above this, different numbers would round to one.
	const exact = 1 << 53
	value, ok := text.ParseNumber(name)
	if !ok || value != math.Trunc(value) || math.Abs(value) >= exact || strings.Contains(name, ",") {
		return "", false
	}
	return strconv.FormatInt(int64(value), 10), true
}

func withPlainSpaces(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > unicode.MaxASCII }) {
		return name
	}
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, name)
	return strings.Join(strings.Fields(visible), " ")
}

func difference(x, y string) string {
	_, isNumber := WholeNumber(x)
	switch {
	case isNumber:
		return "how the number is written"
	case strings.ReplaceAll(x, "\u00a0", " ") == strings.ReplaceAll(y, "\u00a0", " "):
		return "a no-break space"
	case withPlainSpaces(x) == withPlainSpaces(y):
		return "spaces or invisible characters"
	case norm.NFC.String(x) == norm.NFC.String(y):
		return "how an accent is encoded"
	case strings.EqualFold(x, y):
		return "case"
	}
	return "a full stop or the form of their letters"
}
