package xmlscan

import (
	"bufio"
	"io"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Editor copies a file byte for byte, but for changes at the tags where its Scanner stands.
// The markup that it is given must be escaped already.
type Editor struct {
	*Scanner
	// original is a second reading of the file, which lags behind the scanner.
	original *bufio.Reader
	copied   int64
	out      *bufio.Writer
	// indent is the space before the current tag. It is read, but not yet written.
	indent []byte
}

// NewEditor is like New. open gives the file from its beginning.
func NewEditor(out *bufio.Writer, open func() io.Reader, root string) *Editor {
	e := &Editor{Scanner: New(open(), root), original: bufio.NewReaderSize(open(), 1<<16), out: out}
	e.mendEncoding()
	return e
}

// mendEncoding declares what the copy is, whatever the file was.
func (e *Editor) mendEncoding() {
	head, err := e.original.Peek(1 << 10)
	if err != io.EOF {
		e.Fail(err)
	}
	match := text.XMLEncoding.FindSubmatchIndex(head)
	if match != nil && !strings.EqualFold(string(head[match[2]:match[3]]), "UTF-8") {
		e.replace(int64(match[2]), int64(match[3]), "UTF-8")
	}
}

// Finish copies the rest of the file.
func (e *Editor) Finish() error {
	if e.Scanner.Finish() == nil {
		e.copyTo(e.offset + int64(len(e.data)))
	}
	return e.err
}

// InsertBefore puts markup before the element that starts here, with the same indentation.
func (e *Editor) InsertBefore(markup string) {
	e.copyToIndent()
	_, _ = e.out.Write(e.indent)
	_, _ = e.out.WriteString(markup)
}

// Append makes markup the last child of the element that ends here.
func (e *Editor) Append(markup string) {
	if e.selfClosing {
		e.replace(e.to-int64(len("/>")), e.to, ">"+markup+"</"+e.name+">")
		return
	}
	e.copyToIndent()
	if strings.ContainsAny(view(e.indent), "\r\n") {
		markup = "  " + markup
	}
	e.InsertBefore(markup)
}

// Remove leaves out the element that starts here, with its indentation.
func (e *Editor) Remove() {
	e.copyToIndent()
	e.indent = e.indent[:0]
	e.Skip()
	e.pass(e.to, false)
}

// Set gives a value to an attribute of the start tag.
func (e *Editor) Set(name, value string) {
	if a := e.find(name); a != nil {
		e.replace(e.from+int64(a.from), e.from+int64(a.to), value)
		return
	}
	afterName := e.from + int64(1+len(e.name))
	e.replace(afterName, afterName, " "+name+`="`+value+`"`)
}

func (e *Editor) replace(from, to int64, markup string) {
	e.copyTo(from)
	_, _ = e.out.WriteString(markup)
	e.pass(to, false)
}

func (e *Editor) copyTo(offset int64) {
	_, _ = e.out.Write(e.indent)
	e.indent = e.indent[:0]
	e.pass(offset, true)
}

// copyToIndent copies all before the tag but its indentation.
func (e *Editor) copyToIndent() {
	const longestIndent = 1 << 10
	if e.copied >= e.from {
		return
	}
	e.copyTo(e.from - longestIndent)
	last, err := e.original.Peek(int(e.from - e.copied))
	e.Fail(err)
	size := len(strings.TrimRight(view(last), " \t\r\n"))
	_, _ = e.out.Write(last[:size])
	e.indent = append(e.indent, last[size:]...)
	e.pass(e.from, false)
}

// pass moves through the original up to an offset.
func (e *Editor) pass(offset int64, keep bool) {
	for e.copied < offset && e.err == nil {
		part, err := e.original.Peek(int(min(offset-e.copied, int64(e.original.Size()))))
		e.Fail(err)
		if keep {
			_, _ = e.out.Write(part)
		}
		_, _ = e.original.Discard(len(part))
		e.copied += int64(len(part))
	}
}
