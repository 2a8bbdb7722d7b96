// Package text turns the bytes of a file into a UTF-8 string, and locates faults
// in it.
package text

import (
	"bytes"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

var xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

// Decode takes over content. guessed says that it was not Unicode and has been
// read as Windows-1252.
func Decode(content []byte) (decoded string, guessed bool, err error) {
	if wide, unit := wideEncoding(content); wide != nil {
		if len(content)%unit != 0 {
			return "", false, Faultf(0, "the file ends in the middle of a character")
		}
		if content, err = wide.NewDecoder().Bytes(content); err != nil {
			return "", false, err
		}
	}
	// A copy would double the memory that a large file needs.
	decoded = unsafe.String(unsafe.SliceData(content), len(content))
	if at := strings.IndexByte(decoded, 0); at >= 0 {
		return "", false, Faultf(LineAt(decoded, at), "this is not text: it holds a zero byte")
	}
	if utf8.ValidString(decoded) {
		// Files that were joined have marks inside too.
		return strings.ReplaceAll(strings.TrimPrefix(decoded, byteOrderMark), "\n"+byteOrderMark, "\n"), false, nil
	}
	if match := xmlEncoding.FindStringSubmatch(decoded); match != nil {
		if declared, unknown := htmlindex.Get(match[1]); unknown == nil && declared != unicode.UTF8 {
			decoded, err = declared.NewDecoder().String(decoded)
			return decoded, false, err
		}
	}
	if at, mixed := firstInvalid(decoded); mixed {
		return "", false, Faultf(LineAt(decoded, at), "the file is UTF-8, but this line is not; save it in one encoding")
	}
	decoded, err = charmap.Windows1252.NewDecoder().String(decoded)
	return decoded, true, err
}

// firstInvalid also reports whether most other non-ASCII characters are UTF-8.
// The same name could then be spelled in two ways.
func firstInvalid(s string) (at int, mixed bool) {
	balance := 0
	at = -1
	for i, r := range s {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)):
			balance--
			if at < 0 {
				at = i
			}
		case r >= utf8.RuneSelf:
			balance++
		}
	}
	return at, balance >= 0
}

func wideEncoding(content []byte) (wide encoding.Encoding, unit int) {
	starts := func(prefix string) bool { return bytes.HasPrefix(content, []byte(prefix)) }
	var zeros [2]int
	sample := content[:min(len(content), 512)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosAt := func(parity int) bool { return zeros[parity] > len(sample)/4 && zeros[1-parity] <= len(sample)/32 }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe") || zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff") || zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

// LineAt returns the number of the line that holds a byte offset.
func LineAt(s string, offset int) int {
	before := s[:min(offset, len(s))]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}

// CutLine splits off the first line, which may end in LF, CRLF or CR.
func CutLine(s string) (line, rest string) {
	for i := range len(s) {
		if c := s[i]; c == '\n' || c == '\r' {
			if strings.HasPrefix(s[i:], "\r\n") {
				return s[:i], s[i+2:]
			}
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}

// FromLine drops the lines above the one with this number.
func FromLine(s string, number int) string {
	for range number - 1 {
		_, s = CutLine(s)
	}
	return s
}

// Lines yields each line with its number, without surrounding space.
func Lines(s string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, s; rest != ""; number++ {
			var line string
			if line, rest = CutLine(rest); !yield(number, Trim(line)) {
				return
			}
		}
	}
}

// Trim also drops the end-of-file character of DOS.
func Trim(s string) string { return strings.TrimSpace(strings.TrimSuffix(s, "\x1a")) }
