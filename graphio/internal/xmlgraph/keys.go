package xmlgraph

import (
	"cmp"
	"math"
	"strings"
	"unsafe"

	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// maxKeys keeps declarations from taking far more memory than the file.
const maxKeys = 100_000

// Key is a declared attribute. Several may share a name, as where NetworkX declares one
// weight for whole numbers and one for fractions.
type Key struct {
	kind network.Kind
	slot *slot
}

// Name is that of the attribute.
func (k Key) Name() string { return k.slot.name }

// slot holds the value that the current element has for a name.
type slot struct {
	name     string
	value    []byte
	kind     network.Kind
	when     Period
	filled   bool
	fallback network.Property
}

// Keys are the attributes of a file's nodes or of its edges.
type Keys struct {
	reader *Reader
	store  *network.Attributes
	byID   map[string]Key
	byName map[string]*slot
	// filled has the slots to be stored, and defaults those with a fallback.
	filled, defaults []*slot
	// late says that a declaration came after the first element.
	used, late bool
}

func newKeys(r *Reader, store *network.Attributes) *Keys {
	return &Keys{reader: r, store: store, byID: map[string]Key{}, byName: map[string]*slot{}}
}

// KindOf takes a type of GraphML or of GEXF.
func KindOf(declared string) network.Kind {
	switch declared {
	case "":
		return network.Untyped
	case "int", "integer", "long", "short", "byte":
		return network.Integer
	case "float", "double", "bigdecimal":
		return network.Real
	case "boolean":
		return network.Boolean
	}
	return network.Text
}

// Named returns a key for an attribute that the format itself defines.
func (k *Keys) Named(name string, kind network.Kind) Key {
	s := k.byName[name]
	if s == nil {
		s = &slot{name: strings.Clone(name)}
		k.byName[s.name] = s
	}
	return Key{kind, s}
}

// Has reports whether an attribute has this name.
func (k *Keys) Has(name string) bool { return k.byName[name] != nil }

// Declare adds a key. Without a name it goes by its id.
func (k *Keys) Declare(id, name string, kind network.Kind) Key {
	k.late = k.late || k.used
	return k.add(id, cmp.Or(name, id), kind)
}

func (k *Keys) add(id, name string, kind network.Kind) Key {
	if max(len(k.byID), len(k.byName)) >= maxKeys {
		k.reader.Fail(text.Faultf(k.reader.Line(), "the file has more than %d different attributes", maxKeys))
	}
	key := k.Named(name, kind)
	k.byID[strings.Clone(id)] = key
	return key
}

// Find takes an id that is not declared for a name.
func (k *Keys) Find(id string) Key {
	if key, known := k.byID[id]; known {
		return key
	}
	return k.add(id, id, network.Untyped)
}

// SetDefault gives a value to the elements that have none.
func (k *Keys) SetDefault(key Key, value string) {
	if value == "" {
		return
	}
	if key.slot.fallback.Value == "" {
		k.defaults = append(k.defaults, key.slot)
	}
	key.slot.fallback = network.Property{Key: key.Name(), Value: strings.Clone(value), Kind: key.kind}
}

func (k *Keys) storeDefaults(owners int) {
	if owners == 0 {
		return
	}
	for _, s := range k.defaults {
		k.store.SetDefault(s.fallback)
	}
}

// Put gives the current element a value that holds at no particular time.
func (k *Keys) Put(key Key, value string) { k.PutAt(key, value, Timeless) }

// PutAt keeps the latest value, and of equals the last. It reports whether that was beyond doubt.
func (k *Keys) PutAt(key Key, value string, when Period) (sure bool) {
	s := key.slot
	if value == "" {
		return true
	}
	sure = !s.filled || when.isKnown() && s.when.isKnown()
	if !s.filled {
		k.filled = append(k.filled, s)
	} else if sure && when.isBefore(s.when) {
		return true
	}
	s.value, s.kind, s.when, s.filled = append(s.value[:0], value...), key.kind, when, true
	return sure
}

// Store moves the current element's values to the owners from first to last.
func (k *Keys) Store(first, last int) {
	for _, s := range k.filled {
		for owner := first; owner <= last; owner++ {
			k.store.Set(owner, network.Property{Key: s.name, Value: unsafe.String(&s.value[0], len(s.value)), Kind: s.kind})
		}
		s.filled = false
	}
	k.filled = k.filled[:0]
}

// Period is when a value holds. A bound that could not be read is NaN.
type Period struct{ Start, End float64 }

// Timeless gives way to any value that has a time.
var Timeless = Period{math.Inf(-1), math.Inf(-1)}

func (p Period) isKnown() bool { return !math.IsNaN(p.Start) && !math.IsNaN(p.End) }

func (p Period) isBefore(q Period) bool { return p.End < q.End || p.End == q.End && p.Start < q.Start }
