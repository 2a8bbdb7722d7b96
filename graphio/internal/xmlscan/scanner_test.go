package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/modmax/modmax/graphio/internal/text"
)

// ours lists each start tag with its line, its attributes and the text that follows it.
func ours(content string, window int) (events []string, err error) {
	s := newSized(iotest.HalfReader(strings.NewReader(content)), "r", window)
	for name := range s.Descendants() {
		event := fmt.Sprint(s.Line(), " ", name)
		for _, a := range s.attributes {
			event += fmt.Sprintf(" %s=%q", a.local, a.value)
		}
		characters, _ := s.Text()
		events = append(events, event+" "+characters)
	}
	return events, s.Finish()
}

// theirs is the same by encoding/xml.
func theirs(content string) (events []string, err error) {
	decoder, inText := xml.NewDecoder(strings.NewReader(content)), false
	for {
		line := text.LineAt(content, int(decoder.InputOffset()))
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return events[min(1, len(events)):], nil
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			event := fmt.Sprint(line, " ", token.Name.Local)
			for _, a := range token.Attr {
				event += fmt.Sprintf(" %s=%q", a.Name.Local, a.Value)
			}
			events, inText = append(events, event+" "), true
		case xml.EndElement:
			inText = false
		case xml.CharData:
			if inText {
				events[len(events)-1] += string(token)
			}
		}
	}
}

func randomElement(random *rand.Rand, name string, depth int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	characters := func() (s string) {
		for range random.IntN(5) {
			s += pick("a", "é", "名", "\ufffd", " ", "\n", "\r\n", "\r", "\t", "&amp;", "&lt;", "&#65;", "&#x1F600;", "&#13;", " >", "]", "-", "?", "/", "=")
		}
		return s
	}
	tag := "<" + name
	for i := range random.IntN(3) {
		tag += pick(" ", "\r\n", "\t") + fmt.Sprint(pick("k", "y:k"), i, pick("=", " = ")) + fmt.Sprintf(pick(`"%s'"`, `'"%s'`, `"%s"`), characters())
	}
	if depth == 0 || name != "r" && random.IntN(4) == 0 {
		return tag + pick("/>", " />")
	}
	tag += ">"
	for range random.IntN(5) {
		tag += pick(characters(), "<!-- <a> - \r-->", "<![CDATA[<&\r\n]]]>", "<?pi a?b?>", randomElement(random, pick("a", "y:b", "c.d-é"), depth-1))
	}
	return tag + "</" + name + pick(">", "\n>")
}

func randomFile(random *rand.Rand) string {
	prologs := []string{"", "<?xml version='1.0'?>\r", "<!DOCTYPE r [<!ENTITY e '>]'><!-- ' -->]>\n<!-- c -->"}
	return prologs[random.IntN(len(prologs))] + randomElement(random, "r", 3)
}

func TestAgreesWithEncodingXML(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		content := randomFile(random)
		want, err := theirs(content)
		if err != nil {
			t.Fatalf("%q: %v", content, err)
		}
		if got, err := ours(content, 1+random.IntN(80)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%q gives %q, %v and not %q", content, got, err, want)
		}
	}
}

func TestDamageThatEncodingXMLFindsIsFound(t *testing.T) {
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 2))
		content := randomElement(random, "r", 2)
		at, marks := random.IntN(len(content)), []string{"", "<", ">", "&", `"`, "/", "\x01", " ", "!"}
		damaged := content[:at] + marks[random.IntN(len(marks))] + content[at+1:]
		got, err := ours(damaged, 16)
		want, theirErr := theirs(damaged)
		if err == nil && utf8.ValidString(damaged) && (theirErr != nil || !slices.Equal(got, want)) {
			t.Fatalf("%q gives %q and not %q, %v", damaged, got, want, theirErr)
		}
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	for seed := range uint64(40) {
		content := randomFile(rand.New(rand.NewPCG(seed, 3)))
		for size := strings.Index(content, "<r") + 1; size < len(content); size++ {
			_, err := ours(content[:size], 64)
			fault, _ := errors.AsType[*text.Fault](err)
			if fault == nil || !strings.Contains(fault.Cause, "cut short") || fault.Line != text.LineAt(content[:size], size) {
				t.Fatalf("%q gives %#v", content[:size], fault)
			}
		}
	}
}

func TestFaultsHaveTheirLines(t *testing.T) {
	var many strings.Builder
	for i := range maxAttributes + 1 {
		fmt.Fprintf(&many, " a%d=''", i)
	}
	for third, cause := range map[string]string{
		"</a>": "closed by </a>", "<a b='' b=''/>": "repeated", "<a b=c/>": "quotes", "<a b/>": "quotes", "<a b=''c=''/>": "a space",
		"<a b='<'/>": "holds a <", "&e;": "no others are expanded", "R&D" + strings.Repeat(" ", 40): "&amp;", "&#0;": "U+0000",
		"&#xD800;": "U+D800", "\uffff": "U+FFFF", "]]>": "]]>", "<!-- -- -->": "comment", "<1/>": "a name", "</r>x": "outside",
		"</r><r>": "another element", "</r></r>": "closes no", "<!DOCTYPE r>": "<!", "</r x>": "more than a name", "<? ?>": "a name",
		strings.Repeat("<a>", text.MaxDepth): "nested", "<a" + many.String() + "/>": "attributes",
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			_, err := ours("<!DOCTYPE r [<!ENTITY e 'x'>]><r>"+end+end+third+end+"</r>", 7)
			if fault, _ := errors.AsType[*text.Fault](err); fault == nil || fault.Line != 3 || !strings.Contains(fault.Cause, cause) {
				t.Errorf("%.30q gives %#v", third, fault)
			}
		}
	}
}

func TestHugePiecesAreRefused(t *testing.T) {
	huge := strings.Repeat("x", maxPiece+1<<17)
	for _, content := range []string{"<r><a b='" + huge + huge + "'/></r>", "<r><a>" + huge + "</a></r>"} {
		if _, err := ours(content, 1<<16); err == nil || !strings.Contains(err.Error(), "longer than the limit") {
			t.Errorf("got %v", err)
		}
	}
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	long := strings.Repeat("x", 1<<20)
	content := "<r>" + strings.Repeat("<a b='&lt;'>c&amp;<d/></a>", 50_000) + "<!--" + long + "-->" + long + "<![CDATA[" + long + "]]></r>"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	s, size := New(strings.NewReader(content), "r"), 0
	for range s.Children() {
		size += len(s.Get("b"))
		characters, _ := s.Text()
		size += len(characters)
	}
	err := s.Finish()
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || size != 150_000 || used > 100_000 {
		t.Errorf("got %v and %d characters with %d bytes", err, size, used)
	}
}

func FuzzScanner(f *testing.F) {
	for seed := range uint64(5) {
		f.Add(randomFile(rand.New(rand.NewPCG(seed, 4))))
	}
	f.Fuzz(func(t *testing.T, content string) {
		small, smallErr := ours(content, 1)
		large, largeErr := ours(content, 1<<12)
		if (smallErr == nil) != (largeErr == nil) || smallErr == nil && !slices.Equal(small, large) {
			t.Fatalf("the size of the window matters: %q, %v and %q, %v", small, smallErr, large, largeErr)
		}
	})
}
