package source

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/testkit"
)

// A line has an odd length in UTF-8, so blocks end at all places in it.
const (
	markupLine  = "<a b='éx€'/>\r\n"
	markupLines = 20 * blockSize / len(markupLine)
)

func TestMarkupStreamsAgainAndAgain(t *testing.T) {
	want := strings.Repeat(markupLine, markupLines)
	for name, stored := range map[string]string{
		"UTF-8":        want,
		"joined":       strings.Repeat(text.ByteOrderMark+markupLine, markupLines),
		"UTF-16":       testkit.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(want)),
		"Windows-1252": testkit.Must(charmap.Windows1252.NewEncoder().String(want)),
	} {
		file := testkit.Must(Load(iotest.HalfReader(strings.NewReader(stored)), "g"))
		for range 2 {
			if string(testkit.Must(io.ReadAll(file.Open()))) != want || file.Size() != len(want) || file.Head() != want[:headSize] {
				t.Errorf("%s: the text differs", name)
			}
		}
		if file.text != "" {
			t.Errorf("%s: the text is held whole", name)
		}
		if testkit.Must(file.Text()) != want {
			t.Errorf("%s: the whole text differs", name)
		}
	}
}

func TestFaultsInLaterBlocksHaveTheirLines(t *testing.T) {
	for _, bad := range []string{"\x00", "\xe9"} {
		_, err := Load(strings.NewReader(strings.Repeat(markupLine, markupLines)+bad), "g")
		if fault, ok := errors.AsType[*text.Fault](err); !ok || fault.Line != markupLines+1 {
			t.Errorf("%q: got %#v", bad, err)
		}
	}
}
