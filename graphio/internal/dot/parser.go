// Package dot reads Graphviz's language, as https://graphviz.org/doc/info/lang.html gives it.
package dot

import (
	"cmp"
	"strings"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/element"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// parser builds the graph statement by statement, and keeps no syntax tree.
type parser struct {
	lexer
	*builder
	subgraphs
	// attributes are those of the last statement. weightLine is the line of its weight, or 0.
	attributes element.Properties
	weightLine int
	// held is an identifier whose meaning the next token decides.
	held []byte
	// operands has the vertices of the chains that are being read, one above the other.
	operands []operand
}

// operand is a vertex at one end of an edge statement.
type operand struct {
	vertex int32
	// link is the operator before the first vertex of an end, and 0 for its other vertices.
	link int8
}

const (
	// noVertex stands for a subgraph without any.
	noVertex    = -1
	maxOperands = 4_000_000
)

// Read fills b.
func Read(content string, b *network.Builder) error {
	p := &parser{lexer: lexer{Cursor: cursor.New(strings.NewReader(content))}, builder: newBuilder(b, len(content))}
	p.advance()
	p.readHeader()
	p.readBody(&scope{})
	p.accept(';')
	switch {
	case p.isKeyword("strict") || p.isKeyword("graph") || p.isKeyword("digraph"):
		b.Notice(network.OnlyFirstGraph)
	case p.token != endOfFile:
		p.expected("the end of the file")
	}
	if p.Err() != nil {
		return p.Err()
	}
	return p.finish()
}

func (p *parser) readHeader() {
	if p.isKeyword("strict") {
		p.positions = map[[2]int32]int32{}
		p.advance()
	}
	p.Directed = p.isKeyword("digraph")
	if !p.Directed && !p.isKeyword("graph") {
		p.expected("graph or digraph")
	}
	p.advance()
	p.accept(identifier)
}

func (p *parser) readBody(in *scope) {
	p.expect('{')
	for p.token != '}' && p.token != endOfFile {
		if !p.accept(';') {
			p.readStatement(in)
		}
	}
	p.expect('}')
}

func (p *parser) readStatement(in *scope) {
	base, line := len(p.operands), p.line
	switch {
	case p.isKeyword("node"):
		in.node.set(p.readDefaults())
	case p.isKeyword("edge"):
		in.edge.set(p.readDefaults())
		in.edge.weightLine = cmp.Or(p.weightLine, in.edge.weightLine)
	case p.isKeyword("graph"):
		p.readDefaults()
		p.Omit(graphAttributes)
	case p.token == identifier:
		p.hold()
		if p.accept('=') {
			p.expectIdentifier("a value")
			p.Omit(graphAttributes)
			return
		}
		p.readVertices(in, line, 0)
		if p.atEdge() {
			p.readChain(in, base, line)
			break
		}
		p.readAttributes()
		for _, o := range p.operands[base:] {
			p.fail(p.describeVertex(line, o.vertex, p.attributes.List()))
		}
	default:
		sub := p.readSubgraph(in)
		if p.atEdge() {
			p.pushMembers(sub, 0)
			p.readChain(in, base, line)
			break
		}
		p.readAttributes()
	}
	p.operands = p.operands[:base]
}

const graphAttributes = "attributes of the whole graph"

func (p *parser) atEdge() bool { return p.token == undirectedEdge || p.token == directedEdge }

func (p *parser) expectIdentifier(what string) {
	if !p.accept(identifier) {
		p.expected(what)
	}
}

func (p *parser) hold() {
	p.held = append(p.held[:0], p.spelled...)
	p.expectIdentifier("a name")
}

func (p *parser) readDefaults() []network.Property {
	p.advance()
	if p.token != '[' {
		p.expected("[")
	}
	p.readAttributes()
	return p.attributes.List()
}

func (p *parser) readAttributes() {
	p.attributes.Reset()
	p.weightLine = 0
	for p.accept('[') {
		for p.token == identifier {
			p.hold()
			p.expect('=')
			key := cursor.View(p.held)
			p.attributes.Set(p.Cursor, network.Property{Key: key, Value: p.text()})
			if key == "weight" || key == p.Options.Weight {
				p.weightLine = p.line
			}
			p.expectIdentifier("a value")
			if !p.accept(',') {
				p.accept(';')
			}
		}
		p.expect(']')
	}
}

// readVertices begins with the identifier that is held. Graphviz allows more after commas.
func (p *parser) readVertices(in *scope, line int, link token) {
	for p.Err() == nil {
		v, err := p.mention(line, cursor.View(p.held), in.node.all)
		p.fail(err)
		p.note(in, v)
		p.push(v, link)
		for p.accept(':') {
			p.expectIdentifier("a port")
			p.Omit("ports")
		}
		if !p.accept(',') {
			return
		}
		line, link = p.line, 0
		p.hold()
	}
}

func (p *parser) push(v int32, link token) {
	p.operands = append(p.operands, operand{v, int8(link)})
	if len(p.operands) > maxOperands {
		p.fail(text.Faultf(p.line, "this statement exceeds the limit of %d vertices", maxOperands))
	}
	p.fail(p.Afford(p.line, len(p.Names), p.Edges()))
}

// readChain has the first end among the operands, from base on. No edge can be added before
// the attributes at the end of the statement.
func (p *parser) readChain(in *scope, base, line int) {
	for p.atEdge() {
		link := p.token
		if link == directedEdge && !p.Directed {
			p.fail(text.Faultf(p.line, "this is not valid DOT: -> needs a digraph"))
		}
		p.advance()
		if p.token == identifier {
			at := p.line
			p.hold()
			p.readVertices(in, at, link)
		} else {
			p.pushMembers(p.readSubgraph(in), link)
		}
	}
	p.readAttributes()
	if p.Err() == nil {
		p.fail(p.addChain(cmp.Or(p.weightLine, in.edge.weightLine, line), p.operands[base:], in.edge.all, p.attributes.List()))
	}
}
