package dot

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// defaults are the attributes that new nodes or edges begin with.
type defaults struct {
	// own are those that the subgraph has set, and all has the inherited ones too.
	// Neither list is ever changed in place.
	own, all   []network.Property
	weightLine int
}

func (d *defaults) set(properties []network.Property) {
	copied := make([]network.Property, len(properties))
	for i, p := range properties {
		copied[i] = network.Property{Key: strings.Clone(p.Key), Value: strings.Clone(p.Value)}
	}
	d.own, d.all = overlaid(d.own, copied), overlaid(d.all, copied)
}

func (d *defaults) inherit(from defaults) {
	d.all, d.weightLine = overlaid(from.all, d.own), cmp.Or(d.weightLine, from.weightLine)
}

func overlaid(under, over []network.Property) []network.Property {
	if len(over) == 0 {
		return under
	}
	all := slices.Clone(under)
	for _, p := range over {
		if at := slices.IndexFunc(all, func(q network.Property) bool { return q.Key == p.Key }); at >= 0 {
			all[at] = p
		} else if len(all) < network.MaxDefaults || slices.Contains(heading.Weights, p.Key) {
			all = append(all, p)
		}
	}
	return all
}

// scope is the graph or a subgraph. One with a name may be opened again, and then still has
// its defaults and its vertices.
type scope struct {
	node, edge defaults
	depth      int
	named      map[string]*scope
	// earlier are the stretches of the mentions from the times that it was open before,
	// and last is the latest.
	earlier []stretch
	last    stretch
}

type stretch struct{ start, end int }

// mentionsPerEdge is how many count as one edge against the limits.
const mentionsPerEdge = 4

// subgraphs lists the vertices that they mention, in the order of the file. So the vertices
// of a subgraph and of all within it are one stretch.
type subgraphs struct {
	mentions []int32
	// latest has, for each vertex, the length of mentions after it was last added.
	latest []int
	// scopes counts the times that a named subgraph was opened.
	scopes int
}

func (s *subgraphs) note(in *scope, v int32) {
	if in.depth == 0 {
		return
	}
	for len(s.latest) <= int(v) {
		s.latest = append(s.latest, 0)
	}
	if s.latest[v] <= in.last.start {
		s.mentions = append(s.mentions, v)
		s.latest[v] = len(s.mentions)
	}
}

func (p *parser) readSubgraph(in *scope) *scope {
	var sub *scope
	if p.isKeyword("subgraph") {
		p.advance()
		if p.token == identifier {
			sub = p.openNamed(in, p.text())
			p.advance()
		}
	} else if p.token != '{' {
		p.expected("a name or a subgraph")
	}
	if sub == nil {
		sub = &scope{}
	}
	if in.depth == text.MaxDepth {
		p.fail(text.TooDeep(p.line))
	}
	sub.node.inherit(in.node)
	sub.edge.inherit(in.edge)
	sub.depth, sub.last.start = in.depth+1, len(p.mentions)
	p.readBody(sub)
	sub.last.end = len(p.mentions)
	sub.node.all, sub.edge.all = nil, nil
	p.fail(p.Afford(p.line, len(p.Names), p.Edges()+len(p.mentions)/mentionsPerEdge))
	return sub
}

func (p *parser) openNamed(in *scope, name string) *scope {
	const most = 1_000_000
	p.Omit("subgraphs")
	sub, known := in.named[name]
	if !known {
		if in.named == nil {
			in.named = map[string]*scope{}
		}
		sub = &scope{}
		in.named[strings.Clone(name)] = sub
	}
	if sub.last.end > sub.last.start {
		sub.earlier = append(sub.earlier, sub.last)
	}
	p.scopes++
	if p.scopes > most {
		p.fail(text.Faultf(p.line, "the file exceeds the limit of %d named subgraphs", most))
	}
	return sub
}

// pushMembers makes the vertices of a subgraph one end of an edge statement.
func (p *parser) pushMembers(sub *scope, link token) {
	var members []int32
	for _, part := range append(sub.earlier, sub.last) {
		members = append(members, p.mentions[part.start:part.end]...)
	}
	// The same vertices may be gathered again and again.
	p.fail(p.spend(p.line, len(members)/mentionsPerEdge))
	slices.Sort(members)
	if len(members) == 0 {
		members = []int32{noVertex}
	}
	for _, v := range slices.Compact(members) {
		p.push(v, link)
		link = 0
	}
}
