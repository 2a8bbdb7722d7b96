package graphio

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/text"
)

// gmlScanner reads lists of keys and values, which have the shape of JSON objects.
type gmlScanner struct {
	rest string
	line int
}

func readGML(file *source, b *builder) error {
	s := gmlScanner{file.text, 1}
	root, err := s.list(0)
	if err != nil {
		return err
	}
	network := root.Get("graph", "Graph")
	if network.Kind != jsontree.Object {
		return text.Faultf(1, "there is no graph [ ... ]")
	}
	d := newDocument(b)
	for _, item := range network.Items {
		switch e := gmlElement(item); strings.ToLower(item.Key) {
		case "directed":
			b.directed = item.Text != "0"
		case "node":
			err = d.addNode(e)
		case "edge":
			d.addEdge(e)
		}
		if err != nil {
			return err
		}
	}
	for _, item := range root.Items {
		if item.Key == network.Key && item.Line > network.Line {
			b.notice(onlyFirstGraph)
			break
		}
	}
	return d.finish("label", "name")
}

const onlyFirstGraph = "the file has more than one graph, and only the first was read"

func gmlElement(list jsontree.Value) element {
	e := element{line: list.Line}
	for _, item := range list.Items {
		switch {
		case item.Key == "id":
			e.id = item.Text
		case item.Key == "source" && list.Key != "node":
			e.source = item.Text
		case item.Key == "target" && list.Key != "node":
			e.target = item.Text
		case item.Kind == jsontree.Scalar:
			e.properties = append(e.properties, property{item.Key, item.Text})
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
		value.Text = unescapeEntities(token[1 : len(token)-1])
	}
	value.Key, value.Line = key, line
	return value, err
}

func writeGML(out *bufio.Writer, c content) error {
	order, number := c.listing()
	printf(out, "graph [\n  directed 0\n")
	for _, v := range order {
		printf(out, "  node [\n    id %d\n    label \"%s\"\n", number[v]-1, escapeEntities(c.Graph.Name(v), true))
		if c.partition != nil {
			printf(out, "    community %d\n", c.partition[v])
		}
		printf(out, "  ]\n")
	}
	eachEdge(c.Graph, func(u, v int, weight float64) {
		printf(out, "  edge [\n    source %d\n    target %d\n    weight %s\n  ]\n", number[u]-1, number[v]-1, gmlReal(weight))
	})
	printf(out, "]\n")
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
