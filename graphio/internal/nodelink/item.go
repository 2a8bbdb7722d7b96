package nodelink

import (
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/element"
	"github.com/modmax/modmax/graphio/internal/jsonscan"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/internal/option"
)

// item is a node or an edge. The three levels are its own members, those that Cytoscape
// and graphology keep under "data" and "attributes", and those that the JSON Graph Format
// keeps under "metadata".
type item struct {
	own, inner, metadata element.Properties
	// hasData says that inner is Cytoscape's, which holds the id too.
	hasData bool
	list    []network.Property
}

func (it *item) reset() {
	it.own.Reset()
	it.inner.Reset()
	it.metadata.Reset()
	it.hasData = false
}

// take removes the first property with one of the keys.
func (it *item) take(keys ...string) (p network.Property, found bool) {
	for _, key := range keys {
		if p, found = it.own.Take(key); found {
			return p, true
		}
		if p, found = it.inner.Take(key); found {
			return p, true
		}
	}
	return p, false
}

// takeID lets graphology's key outrank an attribute named id.
func (it *item) takeID() (p network.Property, found bool) {
	if _, hasID := it.own.Get("id"); !hasID && !it.hasData {
		if p, found = it.own.Take("key"); found {
			return p, true
		}
	}
	return it.take("id", "key")
}

// takeDirection removes what an edge says of its own direction.
func (it *item) takeDirection() (directed, stated bool) {
	for _, key := range [...]string{"directed", "undirected"} {
		if p, _ := it.own.Get(key); p.Kind == network.Boolean {
			it.own.Take(key)
			return (p.Value == "true") == (key == "directed"), true
		}
	}
	return false, false
}

// properties lists what has not been taken. Of two with one key, the later counts.
func (it *item) properties() []network.Property {
	it.list = append(it.list[:0], it.metadata.List()...)
	it.list = append(it.list, it.own.List()...)
	it.list = append(it.list, it.inner.List()...)
	return it.list
}

// readMembers reads the object ahead into one level of the item.
func (r *reader) readMembers(level *element.Properties) {
	s, isOwn := r.scanner, level == &r.item.own
	for s.Enter(); s.More(); {
		switch key := s.Key(); {
		case key == "" || s.Kind() == jsonscan.Null:
		case s.Kind().IsScalar():
			r.readValue(level, key)
		case isOwn && s.Kind() == jsonscan.Object && (key == "data" || key == "attributes"):
			r.item.hasData = key == "data"
			r.readMembers(&r.item.inner)
		case isOwn && s.Kind() == jsonscan.Object && key == "metadata":
			r.readMembers(&r.item.metadata)
		case slices.Contains(referenceKeys, key), r.isWeight(key):
			r.readValue(level, strings.Clone(key))
		case key == "position":
			r.Omit("positions")
		default:
			r.Omit("attributes that are lists or objects")
		}
	}
}

// referenceKeys may have a tuple for a value, or a whole node, as after a layout by D3.
var referenceKeys = []string{"id", "key", "source", "target", "from", "to"}

// isWeight keeps a weight that is no number from being skipped like other nested values.
func (r *reader) isWeight(key string) bool {
	return r.inLinks && !r.Options.Unweighted && (key == r.Options.Weight || r.Options.Weight == "" && key == "weight")
}

func (r *reader) readValue(level *element.Properties, key string) {
	s := r.scanner
	p := network.Property{Key: key, Kind: network.Text}
	switch kind := s.Kind(); {
	case kind.IsNested() && r.isWeight(key):
		s.Failf("the weight is a list or an object, not a number; %s ignores it", option.Unweighted)
	case kind == jsonscan.Boolean:
		p.Value, p.Kind = s.Scalar(), network.Boolean
	case kind == jsonscan.Number:
		p.Value = s.Scalar()
		p.Kind = element.NumberKind(p.Value)
	default:
		p.Value = Name(s)
	}
	level.Set(s.Cursor, p)
}

var nameKeys = []string{"id", "key", "name", "label"}

// Name takes the value ahead as the name of a vertex, which is valid until the scanner
// moves. It spells a list as Python spells the tuple that it was.
func Name(s *jsonscan.Scanner) string {
	switch s.Kind() {
	case jsonscan.Object:
		name, best := "", len(nameKeys)
		for s.Enter(); s.More(); {
			if rank := slices.Index(nameKeys[:best], s.Key()); rank >= 0 {
				name, best = strings.Clone(Name(s)), rank
			}
		}
		return name
	case jsonscan.List:
		tuple := []byte("(")
		separator := ""
		for s.Enter(); s.More(); separator = ", " {
			tuple = append(append(tuple, separator...), Name(s)...)
			if len(tuple) > maxTuple {
				s.Failf("this list is too long to be the name of a vertex")
			}
		}
		return cursor.View(append(tuple, ')'))
	}
	return s.Scalar()
}

const maxTuple = 1 << 20
