// Package gml reads and writes the Graph Modelling Language.
package gml

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
)

// gmlScanner reads lists of keys and values, which have the shape of JSON objects.
type gmlScanner struct {
	rest string
	line int
}

// Read fills b.
func Read(file *source.File, b *network.Builder) error {
	content, err := file.Text()
	if err != nil {
		return err
	}
	s := gmlScanner{content, 1}
	root, err := s.list(0)
	if err != nil {
		return err
	}
	net := root.Get("graph", "Graph")
	if net.Kind != jsontree.Object {
		return text.Faultf(1, "there is no graph [ ... ]")
	}
	d := network.NewDocument(b)
	for _, item := range net.Items {
		switch e := gmlElement(item); strings.ToLower(item.Key) {
		case "directed":
			b.Directed = item.Text != "0"
		case "node":
			err = d.AddNode(e)
		case "edge":
			err = d.AddEdge(e)
		}
		if err != nil {
			return err
		}
	}
	for _, item := range root.Items {
		if item.Key == net.Key && item.Line > net.Line {
			b.Notice(network.OnlyFirstGraph)
			break
		}
	}
	return d.Finish("label", "name")
}

func gmlElement(list jsontree.Value) network.Element {
	e := network.Element{Line: list.Line}
	for _, item := range list.Items {
		switch {
		case item.Key == "id":
			e.ID = item.Text
		case item.Key == "source" && list.Key != "node":
			e.Source = item.Text
		case item.Key == "target" && list.Key != "node":
			e.Target = item.Text
		case item.Kind == jsontree.Scalar:
			e.Properties = append(e.Properties, network.Property{Key: item.Key, Value: item.Text})
		}
	}
	return e
}

func (s *gmlScanner) take(length int) string {
	taken := s.rest[:length]
	s.rest = s.rest[length:]
	s.line += text.LineAt(taken, length) - 1
	return taken
}

// token returns a bracket, a word, a string with its quotes, or "" at the end.
func (s *gmlScanner) token() (string, error) {
	for {
		if s.take(len(s.rest) - len(strings.TrimLeft(s.rest, " \t\r\n\x1a"))); !strings.HasPrefix(s.rest, "#") {
			break
		}
		comment, _ := text.CutLine(s.rest)
		s.take(len(comment))
	}
	if strings.HasPrefix(s.rest, `"`) {
		end := strings.IndexByte(s.rest[1:], '"')
		if end < 0 {
			return "", text.Faultf(s.line, "a quotation mark is never closed")
		}
		return s.take(end + 2), nil
	}
	end := strings.IndexAny(s.rest, " \t\r\n[]\"")
	if end < 0 {
		return s.take(len(s.rest)), nil
	}
	return s.take(max(end, 1)), nil
}

func (s *gmlScanner) list(depth int) (jsontree.Value, error) {
	list := jsontree.Value{Kind: jsontree.Object, Line: s.line}
	for depth <= text.MaxDepth {
		key, err := s.token()
		switch {
		case err != nil, key == "" && depth == 0, key == "]" && depth > 0:
			return list, err
		case key == "":
			return list, text.Faultf(s.line, "the file is cut short: the [ of line %d is never closed", list.Line)
		case strings.ContainsAny(key[:1], `[]"+-.0123456789`):
			return list, text.Faultf(s.line, "expected a key, but found %s", text.Quote(key))
		}
		item, err := s.value(key, depth)
		if err != nil {
			return list, err
		}
		list.Items = append(list.Items, item)
	}
	return list, text.TooDeep(s.line)
}

func (s *gmlScanner) value(key string, depth int) (jsontree.Value, error) {
	line := s.line
	token, err := s.token()
	value := jsontree.Value{Kind: jsontree.Scalar, Text: token}
	switch {
	case err != nil:
	case token == "[":
		value, err = s.list(depth + 1)
	case token == "" || token == "]":
		err = text.Faultf(line, "%s has no value", text.Quote(key))
	case token[0] == '"':
		value.Text = text.UnescapeEntities(token[1 : len(token)-1])
	}
	value.Key, value.Line = key, line
	return value, err
}

// Write is a network.Writer.
func Write(out *bufio.Writer, c network.Content) error {
	order, number := c.Listing()
	network.Printf(out, "graph [\n  directed 0\n")
	for _, v := range order {
		network.Printf(out, "  node [\n    id %d\n    label \"%s\"\n", number[v]-1, text.EscapeEntities(c.Graph.Name(v), true))
		if c.Partition != nil {
			network.Printf(out, "    community %d\n", c.Partition[v])
		}
		network.Printf(out, "  ]\n")
	}
	network.EachEdge(c.Graph, func(u, v int, weight float64) {
		network.Printf(out, "  edge [\n    source %d\n    target %d\n    weight %s\n  ]\n", number[u]-1, number[v]-1, gmlReal(weight))
	})
	network.Printf(out, "]\n")
	return nil
}

// gmlReal has the point without which GML takes a number for a whole one.
func gmlReal(x float64) string {
	mantissa, exponent, scientific := strings.Cut(strconv.FormatFloat(x, 'g', -1, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	if scientific {
		return mantissa + "E" + exponent
	}
	return mantissa
}
