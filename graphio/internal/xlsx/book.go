package xlsx

import (
	"archive/zip"
	"errors"
	"path"
	"strconv"
	"strings"

	"github.com/modmax/modmax/internal/lazy"
	"github.com/modmax/modmax/internal/memory"
)

const (
	// maxCells counts the blank cells to the left of a value too.
	maxCells = 50_000_000
	// stringBytes is the size of a string beside its text.
	stringBytes = 16
	// recordBytes is about the cost of a small record in a list or a map.
	recordBytes = 100
)

var errTooLarge = errors.New("it is too large")

// book has what the sheets of a workbook share.
type book struct {
	parts   map[string]*zip.File
	strings []string
	styles  []style
	// from1904 says that dates count from that year.
	from1904 bool

	bytesLeft, cellsLeft int64
	meter                memory.Meter
}

func newBook(archive *zip.Reader, limit int64) *book {
	b := &book{parts: map[string]*zip.File{}, bytesLeft: limit, cellsLeft: min(limit/stringBytes, maxCells)}
	for _, member := range archive.File {
		b.parts[partName(member.Name)] = member
	}
	return b
}

// link leads from one part to another.
type link struct{ id, kind, target string }

// links returns those of a part, or of the whole archive for "".
func (b *book) links(part string) (links []link, err error) {
	folder, name := path.Split(part)
	err = b.walk(folder+"_rels/"+name+".rels", func(e *element) error {
		if !e.opens("Relationship") {
			return nil
		}
		target := e.attribute("Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		l := link{e.attribute("Id"), e.attribute("Type"), partName(target)}
		links = append(links, l)
		return b.meter.Add(recordBytes + len(l.id) + len(l.kind) + len(l.target))
	})
	return links, err
}

func (l link) leadsTo(kind string) bool { return strings.HasSuffix(l.kind, "/"+kind) }

func (b *book) mainPart() string {
	// Some writers leave the usual place unsaid.
	links, _ := b.links("")
	for _, l := range links {
		if l.leadsTo("officeDocument") {
			return l.target
		}
	}
	return "xl/workbook.xml"
}

func (b *book) read() (sheets []Sheet, err error) {
	main := b.mainPart()
	worksheets, err := b.readShared(main)
	if err != nil {
		return nil, err
	}
	type listing struct{ name, id, state string }
	var listed []listing
	err = b.walk(main, func(e *element) error {
		switch {
		case e.opens("workbookPr") && e.parent == "workbook":
			b.from1904 = isTrue(e.attribute("date1904"))
		case e.opens("sheet"):
			l := listing{e.attribute("name"), e.attribute("id"), e.attribute("state")}
			listed = append(listed, l)
			return b.meter.Add(recordBytes + len(l.name) + len(l.id) + len(l.state))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, l := range listed {
		part, hasCells := worksheets[l.id]
		if !hasCells {
			continue
		}
		sheet, err := b.readSheet(part)
		if err != nil {
			return nil, err
		}
		sheet.Name, sheet.hidden = l.name, l.state != "" && l.state != "visible"
		sheet.number = i + 1
		if len(sheet.Rows) > 0 {
			sheets = append(sheets, sheet)
		}
	}
	return sheets, nil
}

// readShared reads the strings and styles, and returns the parts of the worksheets by id.
func (b *book) readShared(main string) (worksheets map[string]string, err error) {
	links, err := b.links(main)
	worksheets = map[string]string{}
	for i := 0; i < len(links) && err == nil; i++ {
		switch l := links[i]; {
		case l.leadsTo("worksheet"):
			worksheets[l.id] = l.target
		case b.parts[l.target] == nil:
		case l.leadsTo("sharedStrings"):
			err = b.readStrings(l.target)
		case l.leadsTo("styles"):
			err = b.readStyles(l.target)
		}
	}
	return worksheets, err
}

func (b *book) readStrings(part string) error {
	var rich richText
	return b.walk(part, func(e *element) error {
		if !e.closes("si") {
			return rich.add(e)
		}
		s := rich.take()
		b.strings = append(b.strings, s)
		return b.meter.Add(3*stringBytes + len(s))
	})
}

// richText joins the runs of a string, without its phonetic guides.
type richText struct{ content []byte }

func (r *richText) add(e *element) error {
	if e.closes("t") && e.parent != "rPh" {
		r.content = append(r.content, e.text...)
	}
	if len(r.content) > maxToken {
		return errLongText
	}
	return nil
}

func (r *richText) take() string {
	s := unescape(string(r.content))
	r.content = r.content[:0]
	return s
}

var escape = lazy.Regexp(`_x[0-9a-fA-F]{4}_`)

// unescape reads the characters that XML cannot hold, such as _x000D_.
func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escape().ReplaceAllStringFunc(s, func(spelled string) string {
		code, _ := strconv.ParseUint(spelled[2:6], 16, 16)
		return string(rune(code))
	})
}
