package text

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ByteOrderMark may open a file.
const ByteOrderMark = "\ufeff"

// Narrow turns UTF-16 and UTF-32 into UTF-8. It returns nil if head, which is how r
// begins, is neither.
func Narrow(r io.Reader, head []byte) io.Reader {
	wide, unit := wideEncoding(head)
	if wide == nil {
		return nil
	}
	return wide.NewDecoder().Reader(&wholeUnits{Reader: r, unit: unit})
}

type wholeUnits struct {
	io.Reader
	unit, excess int
}

func (w *wholeUnits) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	w.excess = (w.excess + n) % w.unit
	if errors.Is(err, io.EOF) && w.excess != 0 {
		return n, Faultf(0, "the file ends in the middle of a character")
	}
	return n, err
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

// Survey gathers the evidence for the encoding of a text, piece by piece.
type Survey struct {
	size int
	// sound counts the characters beyond ASCII in runs that are UTF-8, and unsound the
	// bytes of the other runs. foreign counts those of them that no Western word has.
	sound, unsound, foreign int
	// These are offsets, plus 1.
	firstZero, firstUnsound int
}

// Add takes the next piece, which must not end within a character of UTF-8.
func (s *Survey) Add(piece string) {
	if at := strings.IndexByte(piece, 0); at >= 0 && s.firstZero == 0 {
		s.firstZero = s.size + at + 1
	}
	if utf8.ValidString(piece) {
		s.sound += countMultibyte(piece)
	} else {
		s.addRuns(piece)
	}
	s.size += len(piece)
}

// countMultibyte is quick for ASCII, as most large files are.
func countMultibyte(piece string) (count int) {
	for len(piece) >= 8 {
		if p := piece[:8]; p[0]|p[1]|p[2]|p[3]|p[4]|p[5]|p[6]|p[7] >= utf8.RuneSelf {
			break
		}
		piece = piece[8:]
	}
	for i := range len(piece) {
		if piece[i] >= 0xc0 {
			count++
		}
	}
	return count
}

// addRuns judges whole runs of bytes beyond ASCII, since parts of a word in a Chinese
// code page are often UTF-8 by chance.
func (s *Survey) addRuns(piece string) {
	for start := 0; start < len(piece); start++ {
		end := start
		for end < len(piece) && piece[end] >= utf8.RuneSelf {
			end++
		}
		if end == start {
			continue
		}
		if run := piece[start:end]; utf8.ValidString(run) {
			s.sound += utf8.RuneCountInString(run)
		} else {
			if s.unsound == 0 {
				s.firstUnsound = s.size + start + 1
			}
			s.unsound += len(run)
			if isForeign(piece, start, end) {
				s.foreign += len(run)
			}
		}
		start = end
	}
}

// rareInWords has the bytes that in Windows-1252 are nothing, or signs that seldom stand
// before a letter. They are common first bytes in Shift JIS, Big5, GBK and EUC.
const rareInWords = "\x81\x82\x83\x86\x87\x88\x89\x8b\x8d\x8f\x90\x98\x9b\x9d" +
	"\xa2\xa4\xa5\xa6\xa8\xa9\xaa\xac\xaf\xb1\xb2\xb3\xb6\xb8\xb9\xbc\xbd\xbe"

// isForeign reports whether a run of bytes beyond ASCII is unlike the accents of Western
// words, which come in ones and twos among plain letters.
func isForeign(piece string, start, end int) bool {
	letterAt := func(i int) bool { return i >= 0 && i < len(piece) && piece[i]|0x20 >= 'a' && piece[i]|0x20 <= 'z' }
	length := end - start
	switch {
	case length >= 4, length >= 2 && !letterAt(start-1) && !letterAt(end):
		return true
	case length == 1 && (end == len(piece) || piece[end] < '@'):
		return false
	}
	return strings.IndexByte(rareInWords, piece[start]) >= 0
}

// XMLEncoding finds the name of the encoding in an XML declaration.
var XMLEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)`)

// namedEncoding also takes the spellings that Python writes, such as latin-1 and iso8859_2.
// It returns nil for a name that it does not know.
func namedEncoding(name string) encoding.Encoding {
	hyphenated := strings.ReplaceAll(name, "_", "-")
	for _, spelling := range []string{name, hyphenated, strings.ReplaceAll(hyphenated, "-", "")} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found
		}
	}
	return nil
}

// Encoding returns nil for UTF-8. guessed says that the text declares nothing, and is
// taken for Windows-1252. head is how it begins, and lineAt locates an offset.
func (s *Survey) Encoding(head string, lineAt func(offset int) int) (found encoding.Encoding, guessed bool, err error) {
	if s.firstZero > 0 {
		return nil, false, Faultf(lineAt(s.firstZero-1), "this is not text: it holds a zero byte")
	}
	if s.unsound == 0 {
		return nil, false, nil
	}
	if match := XMLEncoding.FindStringSubmatch(head); match != nil {
		declared := namedEncoding(match[1])
		if declared == nil {
			return nil, false, Faultf(1, "the file declares the unknown encoding %s; save it as UTF-8", Quote(match[1]))
		}
		if declared != unicode.UTF8 {
			return declared, false, nil
		}
	}
	switch {
	case s.sound >= s.unsound:
		// The same name could be spelled in two ways.
		return nil, false, Faultf(lineAt(s.firstUnsound-1), "the file is UTF-8, but this line is not; save it in one encoding")
	case 3*s.foreign >= s.unsound:
		return nil, false, Faultf(lineAt(s.firstUnsound-1),
			"the file is not UTF-8, and seems to be in a code page such as GBK, Shift JIS or Windows-1251; save it as UTF-8")
	}
	return charmap.Windows1252, true, nil
}

// DropMarks takes byte-order marks off the lines of a piece of text. Files that were
// joined have them inside too.
func DropMarks(piece string, opensLine bool) string {
	if opensLine {
		piece = strings.TrimPrefix(piece, ByteOrderMark)
	}
	if !strings.Contains(piece, ByteOrderMark) {
		return piece
	}
	return strings.ReplaceAll(piece, "\n"+ByteOrderMark, "\n")
}
