// Package xmltree parses XML into elements that know their lines.
package xmltree

import (
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// Element has its names without namespaces.
type Element struct {
	Name       string
	Line       int
	Attributes []xml.Attr
	Children   []*Element
	text       []byte
}

// Get returns the value of an attribute, or "".
func (e *Element) Get(name string) string {
	for _, attribute := range e.Attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// Text returns the content of an element that has no children.
func (e *Element) Text() string { return string(e.text) }

// All yields the elements at the end of a path of names below e.
func (e *Element) All(path ...string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) { e.walk(path, yield) }
}

func (e *Element) walk(path []string, yield func(*Element) bool) bool {
	if len(path) == 0 {
		return yield(e)
	}
	for _, child := range e.Children {
		if child.Name == path[0] && !child.walk(path[1:], yield) {
			return false
		}
	}
	return true
}

// Parse returns the root, which must have the given name. It expands no entities
// that the file defines.
func Parse(content, root string) (*Element, error) {
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*Element{{}}
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, text.Faultf(syntax.Line, "this is not valid XML: %s", strings.Replace(syntax.Msg, "unexpected EOF", "it is cut short", 1))
		} else if err != nil {
			return nil, text.Faultf(line, "%v", err)
		}
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			if len(open) > text.MaxDepth {
				return nil, text.TooDeep(line)
			}
			child := &Element{Name: token.Name.Local, Line: line, Attributes: token.Attr}
			parent.Children, parent.text, open = append(parent.Children, child), nil, append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if parent.Children == nil {
				parent.text = append(parent.text, token...)
			}
		}
	}
	if roots := open[0].Children; len(roots) == 1 && roots[0].Name == root {
		return roots[0], nil
	}
	return nil, text.Faultf(1, "expected one <%s> element", root)
}
