package xmlscan

import (
	"cmp"
	"strings"
)

// Foreign is what Children yields for an element of another namespace than the root's. An
// extension may have a <node> of its own, which is not the format's.
const Foreign = "(foreign)"

// namespaces has the declarations of the open elements.
type namespaces struct {
	// uri is by prefix, with its colon. The default namespace has the prefix "".
	uri  map[string]string
	root string
	// hidden has what each declaration replaced, to be put back when its element ends.
	hidden []binding
}

type binding struct {
	prefix, uri string
	// depth is that of the element whose declaration hides this one.
	depth int
}

// declareNamespaces follows the attributes of the element that has just opened.
func (s *Scanner) declareNamespaces() {
	n := &s.namespaces
	depth := len(s.ends)
	for _, a := range s.attributes {
		if a.name != "xmlns" && !strings.HasPrefix(a.name, "xmlns:") {
			continue
		}
		prefix := ""
		if a.name != "xmlns" {
			prefix = a.local + ":"
		}
		n.hidden = append(n.hidden, binding{prefix, n.uri[prefix], depth})
		n.uri[prefix] = strings.Clone(a.value)
	}
	if depth == 1 {
		n.root = strings.Clone(s.namespace())
	}
}

// leave undoes the declarations of the element that ends at a depth.
func (n *namespaces) leave(depth int) {
	for len(n.hidden) > 0 && n.hidden[len(n.hidden)-1].depth == depth {
		last := n.hidden[len(n.hidden)-1]
		n.hidden = n.hidden[:len(n.hidden)-1]
		if last.uri == "" {
			delete(n.uri, last.prefix)
		} else {
			n.uri[last.prefix] = last.uri
		}
	}
}

// namespace lets a prefix that was never declared stand for a namespace of its own.
func (s *Scanner) namespace() string {
	prefix := s.Prefix()
	return cmp.Or(s.namespaces.uri[prefix], prefix)
}

// NativeName is Name, or Foreign. An element without a namespace counts as the format's own,
// since careless writers put a prefix on the root alone.
func (s *Scanner) NativeName() string {
	if namespace := s.namespace(); namespace != "" && namespace != s.namespaces.root {
		return Foreign
	}
	return s.Name()
}
