// Package dot reads Graphviz's language.
package dot

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// dotReader walks a syntax tree, which has no lines.
type dotReader struct {
	*network.Document
	content string
	// room is the number of edges that the file may still have. One between subgraphs
	// stands for many.
	room    int
	located bool
}

// dotScope has the default attributes.
type dotScope struct {
	node, edge []network.Property
	depth      int
}

var dotErrorLine = regexp.MustCompile(`^(?:.*line=)?(\d+)`)

// Read fills b.
func Read(content string, b *network.Builder) error {
	content = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content)
	tree, err := dot.ParseString(content + "\n")
	if err != nil {
		line := 0
		if match := dotErrorLine.FindStringSubmatch(err.Error()); match != nil {
			line, _ = strconv.Atoi(match[1])
		}
		return text.Faultf(line, "this is not valid DOT, or it is cut short: %s", text.Quote(err.Error()))
	}
	if len(tree.Graphs) > 1 {
		b.Notice(network.OnlyFirstGraph)
	}
	r := dotReader{network.NewDocument(b), content, network.FreeVertices + len(content), false}
	b.Directed = tree.Graphs[0].Directed
	if _, err := r.statements(tree.Graphs[0].Stmts, dotScope{}); err != nil {
		return err
	}
	if _, unnamed := b.Find(""); unnamed {
		return text.Faultf(text.LineAt(content, max(0, strings.Index(content, `""`))), "a node has an empty name")
	}
	return r.Finish()
}

func dotText(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	return strings.NewReplacer(`\"`, `"`, "\\\n", "").Replace(id[1 : len(id)-1])
}

// withAttributes does not change properties.
func withAttributes(properties []network.Property, attributes []*ast.Attr) []network.Property {
	for _, a := range attributes {
		key := dotText(a.Key)
		properties = slices.DeleteFunc(slices.Clone(properties), func(p network.Property) bool { return p.Key == key })
		if len(properties) < network.MaxDefaults || key == "weight" {
			properties = append(properties, network.Property{Key: key, Value: dotText(a.Val)})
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
				r.VertexAttributes.Set(int(more[0]), p)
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
	before := len(r.Names)
	v := r.Vertex(dotText(vertex.(*ast.Node).ID))
	if len(r.Names) > before {
		for _, p := range scope.node {
			r.VertexAttributes.Set(int(v), p)
		}
	}
	return []int32{v}, nil
}

func (r *dotReader) chain(s *ast.EdgeStmt, scope dotScope) ([]int32, error) {
	properties := withAttributes(scope.edge, s.Attrs)
	line := r.lineOfFaultyWeight(properties)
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
				if err := r.AddEdge(network.Element{Line: line, Source: r.Names[u], Target: r.Names[v], Properties: properties}); err != nil {
					return nil, err
				}
			}
		}
		sources, named = targets, append(named, targets...)
	}
	return named, err
}

// lineOfFaultyWeight finds a line for the first weight that is sure to be refused.
func (r *dotReader) lineOfFaultyWeight(properties []network.Property) int {
	for _, p := range properties {
		if _, err := new(network.DecimalStyle).ParseWeight(0, p.Value); err != nil && !r.located && (p.Key == "weight" || p.Key == r.Options.Weight) {
			r.located = true
			spelled := regexp.MustCompile(regexp.QuoteMeta(p.Key) + `"?\s*=\s*"?` + regexp.QuoteMeta(p.Value))
			if at := spelled.FindStringIndex(r.content); at != nil {
				return text.LineAt(r.content, at[0])
			}
		}
	}
	return 0
}
