package pipe

import (
	"errors"
	"slices"
	"sync"

	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/object"
)

// source is a graph as it was sent. It is read when a command first asks for it, so that a fault in it is an error
// of that command, and then serves every call for which it is kept.
type source struct {
	heading frame
	arrays  [][]byte
	// isComplete is set once the graph is kept, after which it takes no more arrays.
	isComplete bool

	once    sync.Once
	options graphio.Options
	result  *graphio.Input
	origins []object.Cell
	err     error
}

type objectReader = func(object.Object, graphio.Options) (*graphio.Input, []object.Cell, error)

// input returns a copy, whose fields a call may change. The graph in it is immutable.
func (s *source) input(options graphio.Options) (*graphio.Input, error) {
	s.once.Do(func() {
		arrays := s.arrays
		// What the graph does not share is garbage from here on.
		s.arrays = nil
		s.options = options
		var held object.Object
		if held, s.err = decodeObject(s.heading, arrays); s.err == nil {
			s.result, s.origins, s.err = object.Reader.(objectReader)(held, options)
		}
	})
	if options != s.options {
		return nil, errors.New("the kept graph has been read with other options")
	}
	if s.err != nil {
		return nil, s.err
	}
	return new(*s.result), nil
}

// identities is the JSON of the frame I. The package comment has its fields.
type identities struct {
	Vertices int      `json:"vertices"`
	Rows     []int    `json:"rows"`
	Columns  []int    `json:"columns"`
	Sides    []int    `json:"sides"`
	Ends     []int    `json:"ends"`
	Texts    []string `json:"texts"`
}

// identities tells a front end which of its values the vertices are.
func (s *source) identities() identities {
	g := s.result.Graph
	found := identities{Vertices: g.Vertices()}
	hasParts := slices.Contains(s.origins, object.Nowhere)
	for v, at := range s.origins {
		found.Rows = append(found.Rows, at.Row)
		found.Columns = append(found.Columns, at.Column)
		if s.result.Sides != nil {
			found.Sides = append(found.Sides, int(s.result.Sides[v]))
		}
		if hasParts {
			found.Texts = append(found.Texts, g.Name(v))
		}
	}
	for _, role := range []string{"source", "target"} {
		if at := slices.IndexFunc(s.result.Columns, func(c graphio.Column) bool { return c.Role == role }); at >= 0 {
			found.Ends = append(found.Ends, at)
		}
	}
	return found
}
