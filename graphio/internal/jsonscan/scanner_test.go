package jsonscan

import (
	"encoding/json"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/modmax/modmax/graphio/internal/text"
)

// decode gives what encoding/json gives with UseNumber.
func decode(s *Scanner) any {
	switch s.Kind() {
	case List:
		items := []any{}
		for s.Enter(); s.More(); {
			items = append(items, decode(s))
		}
		return items
	case Object:
		members := map[string]any{}
		for s.Enter(); s.More(); {
			key := strings.Clone(s.Key())
			members[key] = decode(s)
		}
		return members
	case Number:
		return json.Number(strings.Clone(s.Scalar()))
	case Boolean:
		return s.Scalar() == "true"
	case String:
		return strings.Clone(s.Scalar())
	}
	return nil
}

func compare(t *testing.T, content string) {
	if strings.Contains(content, "NaN") || strings.Contains(content, "Infinity") || !utf8.ValidString(content) ||
		strings.Count(content, "[")+strings.Count(content, "{") > text.MaxDepth {
		return
	}
	valid := json.Valid([]byte(content))
	if _, err := Survey(strings.NewReader(content), func(string) bool { return true }); valid != (err == nil) {
		t.Fatalf("%q: skipping gives %v", content, err)
	}
	// Single bytes put the end of the buffer at every place.
	s := New(iotest.OneByteReader(strings.NewReader(content)))
	got := decode(s)
	if err := s.Finish(); valid != (err == nil) {
		t.Fatalf("%q: reading gives %v", content, err)
	}
	var want any
	oracle := json.NewDecoder(strings.NewReader(content))
	oracle.UseNumber()
	if valid && (oracle.Decode(&want) != nil || !reflect.DeepEqual(got, want)) {
		t.Fatalf("%q: got %#v, want %#v", content, got, want)
	}
}

const sample = `{"a": [0, -1.5e+3, 2E7, true, false, null, {}, []],
"\u00e9\n": {"b": "\ud83d\ude00 \ud83d\ud83d\ude00 \ude00 \ud83d\t \"\\\/ é"}}`

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	const alphabet = "{}[],:\"\\ \n01.eE-+ud8"
	random := rand.New(rand.NewPCG(1, 2))
	compare(t, sample)
	for range 3000 {
		at, mark := random.IntN(len(sample)), string(alphabet[random.IntN(len(alphabet))])
		compare(t, sample[:at]+mark[:random.IntN(2)]+sample[at+random.IntN(2):])
	}
}

func FuzzScanner(f *testing.F) {
	f.Add(sample)
	f.Fuzz(compare)
}

func TestACutIsReportedInItsLine(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		content := strings.ReplaceAll(sample, ",", ","+lineEnd)
		for end := range len(content) {
			fault, _ := errors.AsType[*text.Fault](New(iotest.OneByteReader(strings.NewReader(content[:end]))).Finish())
			if fault == nil || fault.Cause != "the JSON is cut short" || fault.Line != text.LineAt(content, end) {
				t.Fatalf("%q: got %+v", content[:end], fault)
			}
		}
	}
}

func TestAFailureOfTheSourceIsNotHidden(t *testing.T) {
	for _, content := range []string{`[1, "a`, `[1]`} {
		if err := New(io.MultiReader(strings.NewReader(content), iotest.ErrReader(io.ErrClosedPipe))).Finish(); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%q: got %v", content, err)
		}
	}
}
