package xlsx

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/modmax/modmax/graphio/internal/text"
)

// maxToken is far more than a tag needs, or the 32,767 characters of a cell.
const maxToken = 4 << 20

var errLongText = fmt.Errorf("a text or a tag is longer than the limit of %d MiB", maxToken>>20)

// element is one that has just been opened, or closed with this text in it.
type element struct {
	name, parent string
	attributes   []xml.Attr
	closed       bool
	text         string
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e *element) opens(name string) bool  { return !e.closed && e.name == name }
func (e *element) closes(name string) bool { return e.closed && e.name == name }

func isTrue(value string) bool { return value == "1" || value == "true" }

// walk streams the XML of a part.
func (b *book) walk(name string, visit func(*element) error) error {
	part := b.parts[name]
	if part == nil {
		return fmt.Errorf("its part %s is missing", text.Quote(name))
	}
	if part.UncompressedSize64 > uint64(b.bytesLeft) {
		return errTooLarge
	}
	b.bytesLeft -= int64(part.UncompressedSize64)
	r, err := part.Open()
	if err == nil {
		err = errors.Join(walkXML(r, visit), r.Close())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", text.Quote(name), err)
	}
	return nil
}

func walkXML(r io.Reader, visit func(*element) error) error {
	decoder, window := newDecoder(r)
	open := []string{""}
	var content []byte
	var e element
	for {
		window.N = maxToken
		token, err := decoder.RawToken()
		switch {
		case window.N <= 0 || len(content) > maxToken:
			return errLongText
		case len(open) > text.MaxDepth:
			return text.TooDeep(0)
		case errors.Is(err, io.EOF) && len(open) > 1:
			return errors.New("it is cut short")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		switch token := token.(type) {
		case xml.CharData:
			content = append(content, token...)
			continue
		case xml.StartElement:
			e = element{name: token.Name.Local, parent: open[len(open)-1], attributes: token.Attr}
			open = append(open, e.name)
		case xml.EndElement:
			if token.Name.Local != open[len(open)-1] || len(open) == 1 {
				return fmt.Errorf("the element %s is closed, but not open", text.Quote(token.Name.Local))
			}
			open = open[:len(open)-1]
			e = element{name: token.Name.Local, parent: open[len(open)-1], closed: true, text: string(content)}
		default:
			continue
		}
		content = content[:0]
		if err := visit(&e); err != nil {
			return err
		}
	}
}

// newDecoder also returns what bounds its reading, since it holds each token whole.
func newDecoder(r io.Reader) (*xml.Decoder, *io.LimitedReader) {
	buffered := bufio.NewReader(r)
	// An error comes again with the first token.
	head, _ := buffered.Peek(512)
	window := &io.LimitedReader{R: buffered}
	if narrow := text.Narrow(buffered, head); narrow != nil {
		window.R = narrow
	}
	decoder := xml.NewDecoder(window)
	declarations := 0
	decoder.CharsetReader = func(charset string, input io.Reader) (io.Reader, error) {
		declarations++
		declared, err := htmlindex.Get(charset)
		switch {
		case declarations > 1:
			return nil, errors.New("it is declared twice")
		case err != nil || strings.HasPrefix(strings.ToLower(charset), "utf-16"):
			return input, err
		}
		return declared.NewDecoder().Reader(input), nil
	}
	return decoder, window
}
