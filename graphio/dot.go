package graphio

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/modmax/modmax/graphio/internal/text"
)

// dotReader walks a syntax tree, which has no lines.
type dotReader struct {
	*document
	content string
	// room is the number of edges that the file may still have. One between subgraphs
	// stands for many.
	room int
}

// dotScope has the default attributes.
type dotScope struct {
	node, edge []property
	depth      int
}

var dotErrorLine = regexp.MustCompile(`^(?:.*line=)?(\d+)`)

func readDOT(file *source, b *builder) error {
	content := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(file.text)
	tree, err := dot.ParseString(content + "\n")
	if err != nil {
		line := 0
		if match := dotErrorLine.FindStringSubmatch(err.Error()); match != nil {
			line, _ = strconv.Atoi(match[1])
		}
		return text.Faultf(line, "this is not valid DOT, or it is cut short: %s", text.Quote(err.Error()))
	}
	if len(tree.Graphs) > 1 {
		b.notice(onlyFirstGraph)
	}
	r := dotReader{newDocument(b), content, freeVertices + len(content)}
	b.directed = tree.Graphs[0].Directed
	if _, err := r.statements(tree.Graphs[0].Stmts, dotScope{}); err != nil {
		return err
	}
	if _, unnamed := b.index[""]; unnamed {
		return text.Faultf(text.LineAt(content, max(0, strings.Index(content, `""`))), "a node has an empty name")
	}
	r.locateFaultyWeight()
	return r.finish()
}

// locateFaultyWeight finds a line for each weight that is sure to be refused.
func (r *dotReader) locateFaultyWeight() {
	for i, link := range r.links {
		for _, p := range link.properties {
			if _, err := new(decimalStyle).parseWeight(0, p.value); err != nil && (p.key == "weight" || p.key == r.options.Weight) {
				spelled := regexp.MustCompile(regexp.QuoteMeta(p.key) + `"?\s*=\s*"?` + regexp.QuoteMeta(p.value))
				if at := spelled.FindStringIndex(r.content); at != nil {
					r.links[i].line = text.LineAt(r.content, at[0])
				}
				return
			}
		}
	}
}

func dotText(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	return strings.NewReplacer(`\"`, `"`, "\\\n", "").Replace(id[1 : len(id)-1])
}

// withAttributes does not change properties.
func withAttributes(properties []property, attributes []*ast.Attr) []property {
	for _, a := range attributes {
		key := dotText(a.Key)
		properties = slices.DeleteFunc(slices.Clone(properties), func(p property) bool { return p.key == key })
		if len(properties) < maxDefaults || key == "weight" {
			properties = append(properties, property{key, dotText(a.Val)})
		}
	}
	return properties
}

// statements returns the vertices that they name.
func (r *dotReader) statements(list []ast.Stmt, scope dotScope) (named []int32, err error) {
	if scope.depth++; scope.depth > text.MaxDepth {
		return nil, text.TooDeep(0)
	}
	for _, statement := range list {
		var more []int32
		switch s := statement.(type) {
		case *ast.AttrStmt:
			switch s.Kind {
			case ast.NodeKind:
				scope.node = withAttributes(scope.node, s.Attrs)
			case ast.EdgeKind:
				scope.edge = withAttributes(scope.edge, s.Attrs)
			}
		case *ast.NodeStmt:
			more, err = r.ends(s.Node, scope)
			for _, p := range withAttributes(nil, s.Attrs) {
				r.setAttribute(more[0], p.key, p.value)
			}
		case *ast.Subgraph:
			more, err = r.ends(s, scope)
		case *ast.EdgeStmt:
			more, err = r.chain(s, scope)
		}
		if err != nil {
			return nil, err
		}
		named = append(named, more...)
	}
	slices.Sort(named)
	return slices.Compact(named), nil
}

func (r *dotReader) ends(vertex ast.Vertex, scope dotScope) ([]int32, error) {
	if subgraph, ok := vertex.(*ast.Subgraph); ok {
		return r.statements(subgraph.Stmts, scope)
	}
	before := len(r.names)
	v := r.vertex(dotText(vertex.(*ast.Node).ID))
	if len(r.names) > before {
		for _, p := range scope.node {
			r.setAttribute(v, p.key, p.value)
		}
	}
	return []int32{v}, nil
}

func (r *dotReader) chain(s *ast.EdgeStmt, scope dotScope) ([]int32, error) {
	properties := withAttributes(scope.edge, s.Attrs)
	sources, err := r.ends(s.From, scope)
	named := slices.Clone(sources)
	for link := s.To; link != nil && err == nil; link = link.To {
		var targets []int32
		targets, err = r.ends(link.Vertex, scope)
		if r.room -= len(sources) * len(targets); r.room < 0 {
			return nil, text.Faultf(0, "the edges between subgraphs are too many for a file of this size")
		}
		for _, u := range sources {
			for _, v := range targets {
				r.addEdge(element{source: r.names[u], target: r.names[v], properties: properties})
			}
		}
		sources, named = targets, append(named, targets...)
	}
	return named, err
}
